//! The order in which the cut passes the gates.

use std::ops::Range;

use crate::engine::structural::literal::Lit;
use crate::engine::structural::network::Network;
use crate::lists::Lists;
use crate::tuning::TUNING;

const UNPLACED: u32 = u32::MAX;

pub(super) struct Schedule {
    /// In topological order.
    pub(super) gates: Vec<u32>,
    /// By gate.
    pub(super) positions: Vec<u32>,
    /// By node: the last position at which it is made or read; an input, if only by way of products.
    pub(super) last_uses: Vec<u32>,
    /// By position: the nodes that have their last use there.
    pub(super) endings: Lists<u32>,
    /// By node: whether it is a gate that is a product of inputs. Decoders share such gates in ways
    /// that no order of variables suits, so they are made anew from the inputs whenever they are read.
    pub(super) is_product: Vec<bool>,
    /// By node below the gates: the planes of its input, which join and leave the cut together.
    pub(super) planes: Vec<Range<usize>>,
}

impl Schedule {
    /// Inputs join as late as the network's order allows, and gates as early as they can. A gate that
    /// waited would keep its fanins on the cut, and with them the history of the rows between.
    pub(super) fn of(network: &Network) -> Self {
        let (nodes, is_product) = (network.node_count(), products(network));
        let planes = planes_of_inputs(network);
        let with_siblings = |node: usize| planes.get(node).cloned().unwrap_or(node..node + 1);
        let fanins = |gate: usize| network.fanins[gate].map(Lit::node);
        let (mut gates, mut positions) = (Vec::new(), vec![UNPLACED; nodes]);
        let (mut last_uses, mut has_joined) = (vec![0; nodes], vec![false; nodes]);
        has_joined[0] = true;
        let mut pending = Vec::new();
        for next in network.first_gate..nodes {
            pending.push(next);
            while let Some(gate) = pending.pop() {
                let is_ready = gate == next || fanins(gate).iter().all(|&it| has_joined[it]);
                if positions[gate] != UNPLACED || !is_ready {
                    continue;
                }
                positions[gate] = gates.len() as u32;
                gates.push(gate as u32);
                for node in fanins(gate).into_iter().chain([gate]).flat_map(with_siblings) {
                    last_uses[node] = positions[gate];
                    if !std::mem::replace(&mut has_joined[node], true) {
                        pending.extend(network.fanouts(node).iter().map(|fanout| fanout.node()));
                    }
                }
            }
        }
        let mut needed_until = last_uses.clone();
        for product in (0..nodes).rev().filter(|&node| is_product[node]) {
            for factor in fanins(product).into_iter().flat_map(with_siblings) {
                needed_until[factor] = needed_until[factor].max(needed_until[product]);
            }
        }
        last_uses[..network.first_gate].copy_from_slice(&needed_until[..network.first_gate]);
        let endings = (0..nodes).map(|node| (last_uses[node] as usize, node as u32));
        let endings = Lists::of(gates.len().max(1), endings);
        Self { gates, positions, last_uses, endings, is_product, planes }
    }
}

fn planes_of_inputs(network: &Network) -> Vec<Range<usize>> {
    let mut planes = Vec::with_capacity(network.first_gate);
    let counts = network.circuit.input_radices().iter().map(|radix| radix.planes());
    // The constant comes first.
    for count in [1].into_iter().chain(counts) {
        planes.extend(std::iter::repeat_n(planes.len()..planes.len() + count, count));
    }
    planes
}

fn products(network: &Network) -> Vec<bool> {
    // A node that is no product counts as having too many.
    let (mut factors, most) = (vec![1; network.first_gate], TUNING.image.factors);
    for fanins in &network.fanins[network.first_gate..] {
        let is_factor = |it: Lit| it.node() < network.first_gate || !it.is_negated();
        let [a, b] = fanins.map(|it| if is_factor(it) { factors[it.node()] } else { most });
        factors.push((a + b).min(most + 1));
    }
    factors.into_iter().map(|count| (2..=most).contains(&count)).collect()
}
