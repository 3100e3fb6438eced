//! Orders of the inputs that tend to keep decision diagrams small.
//!
//! No one heuristic suits every circuit, so several are offered and tried on a small budget.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::cone::Cone;
use crate::circuit::{Circuit, Net};
use crate::tuning::TUNING;

/// Distinct orders of all the inputs of a circuit.
pub(crate) fn input_orders(circuit: &Circuit) -> Vec<Vec<usize>> {
    let mut orders = candidates(&Cone::whole(circuit));
    for order in &mut orders {
        let mut is_listed = vec![false; circuit.input_count()];
        order.iter().for_each(|&input| is_listed[input] = true);
        order.extend((0..circuit.input_count()).filter(|&input| !is_listed[input]));
    }
    orders
}

/// Distinct orders of the inputs of `cone`. The declared order is first, as its cubes are the
/// easiest to read.
pub(super) fn candidates(cone: &Cone) -> Vec<Vec<usize>> {
    let circuit = cone.circuit;
    let levels = circuit.levels();
    let mut roots: Vec<_> = cone.watched.iter().map(|&line| circuit.line_net(line)).collect();
    roots.sort_by_key(|root| Reverse(levels[root.index()]));
    // A line that reaches no output is in the cone all the same.
    roots.extend(cone.unreached.last());

    let declared: Vec<_> = cone.inputs().collect();
    let mut orders = vec![declared.clone()];
    orders
        .extend([false, true].map(|interleave| depth_first(circuit, &roots, &levels, interleave)));
    if declared.len() * circuit.net_count() <= TUNING.calculus.ordering_operations {
        orders.push(by_weight(circuit, &roots));
    }
    let mut distinct = Vec::new();
    for mut order in orders {
        order.retain(|input| declared.binary_search(input).is_ok());
        // What only the guard of a fault reads may lie behind no root.
        let met: FxHashSet<_> = order.iter().copied().collect();
        order.extend(declared.iter().filter(|input| !met.contains(input)));
        let order: Vec<_> = order.into_iter().map(Net::index).collect();
        if !distinct.contains(&order) {
            distinct.push(order);
        }
    }
    distinct
}

/// Inputs as a depth-first walk meets them, deepest fanin first (Malik and others, 1988).
///
/// With `interleave`, a new input goes right behind the input that the walk met last, wherever that
/// stands, so that later outputs mix their inputs with related ones (Fujii and others, 1993).
fn depth_first(circuit: &Circuit, roots: &[Net], levels: &[u32], interleave: bool) -> Vec<Net> {
    // A linked list: slot 0 holds the first input, and slot `n + 1` the one behind input `n`.
    let mut behind = vec![None; circuit.input_count() + 1];
    let mut slot = 0;
    // For each net that was walked, the slot at which its walk ended.
    let mut ends = vec![None; circuit.net_count()];
    let mut pending: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
    while let Some((net, is_left)) = pending.pop() {
        if let Some(end) = ends[net.index()] {
            slot = if interleave { end } else { slot };
        } else if is_left {
            ends[net.index()] = Some(slot);
        } else if circuit.is_input(net) {
            behind[net.index() + 1] = behind[slot].replace(net);
            slot = net.index() + 1;
            ends[net.index()] = Some(slot);
        } else {
            pending.push((net, true));
            let first = pending.len();
            pending.extend(circuit.fanins(net).iter().rev().map(|&fanin| (fanin, false)));
            pending[first..].sort_by_key(|(fanin, _)| levels[fanin.index()]);
        }
    }
    std::iter::successors(behind[0], |input| behind[input.index() + 1]).collect()
}

/// Each root's weight is shared out evenly towards the inputs. The heaviest input comes next and is
/// taken out of the circuit, which favours its neighbours (Minato and others, 1990).
fn by_weight(circuit: &Circuit, roots: &[Net]) -> Vec<Net> {
    let mut is_open: Vec<_> = circuit.nets().map(|net| circuit.is_input(net)).collect();
    let mut weights = vec![0.0_f64; circuit.net_count()];
    let (mut order, mut roots) = (Vec::new(), roots);
    loop {
        for gate in circuit.gates() {
            is_open[gate.index()] = circuit.fanins(gate).iter().any(|net| is_open[net.index()]);
        }
        let Some(first_open) = roots.iter().position(|root| is_open[root.index()]) else {
            return order;
        };
        roots = &roots[first_open..];
        weights.fill(0.0);
        weights[roots[0].index()] = 1.0;
        for gate in circuit.gates().rev() {
            let open = circuit.fanins(gate).iter().filter(|net| is_open[net.index()]);
            let share = weights[gate.index()] / open.clone().count() as f64;
            open.for_each(|net| weights[net.index()] += share);
        }
        let open = circuit.inputs().rev().filter(|input| is_open[input.index()]);
        let heaviest = open.max_by(|a, b| weights[a.index()].total_cmp(&weights[b.index()]));
        let heaviest = heaviest.expect("an open root has an open input");
        is_open[heaviest.index()] = false;
        order.push(heaviest);
    }
}
