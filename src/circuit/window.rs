//! A few neighbouring gates, taken as a circuit of their own.

use super::{Circuit, Fanout, Line, Net};
use crate::logic::Radix;

/// Of a net with more fanouts, none joins a window only because its inputs are there.
const MOST_FANOUTS: usize = 64;

/// Gates that read only each other and the inputs. Both lists are ascending.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub(crate) inputs: Vec<Net>,
    pub(crate) gates: Vec<Net>,
}

impl Window {
    /// Grows back from `seed`, always by the gate that adds the fewest vectors, and takes in the
    /// gates that need no further input. None if the seed alone has too many vectors.
    pub(crate) fn around(
        circuit: &Circuit,
        seed: Net,
        most_vectors: usize,
        most_gates: usize,
    ) -> Option<Self> {
        let mut window = Self { inputs: Vec::new(), gates: Vec::new() };
        let mut next = seed;
        loop {
            let inputs = window.inputs_with(circuit, next);
            if vector_count(circuit, &inputs) > most_vectors || window.gates.len() >= most_gates {
                break;
            }
            window.inputs = inputs;
            insert(&mut window.gates, next);
            window.take_in_readers(circuit, most_gates);
            let driven = window.inputs.iter().rev().filter(|&&net| !circuit.is_input(net));
            let price = |&&gate: &&Net| vector_count(circuit, &window.inputs_with(circuit, gate));
            let Some(&cheapest) = driven.min_by_key(price) else { break };
            next = cheapest;
        }
        (!window.gates.is_empty()).then_some(window)
    }

    pub(crate) fn contains(&self, net: Net) -> bool {
        self.inputs.binary_search(&net).is_ok() || self.has_gate(net)
    }

    fn has_gate(&self, net: Net) -> bool {
        self.gates.binary_search(&net).is_ok()
    }

    /// The inputs, and then the gates.
    pub(crate) fn nets(&self) -> impl Iterator<Item = Net> + Clone {
        self.inputs.iter().chain(&self.gates).copied()
    }

    /// The stems of its nets, and the branches to its gates.
    pub(crate) fn lines(&self, circuit: &Circuit) -> Vec<Line> {
        let pins = self.gates.iter().flat_map(|&gate| circuit.pin_lines(gate)).copied();
        self.nets().map(Line::stem).chain(pins.filter(|&pin| circuit.is_branch(pin))).collect()
    }

    /// Whether an output, or a gate outside, reads one of its nets.
    pub(crate) fn is_read_outside(&self, circuit: &Circuit, net: Net) -> bool {
        let is_inside = |fanout: &Fanout| fanout.gate().is_some_and(|gate| self.has_gate(gate));
        !circuit.fanouts(net).iter().all(is_inside)
    }

    fn inputs_with(&self, circuit: &Circuit, gate: Net) -> Vec<Net> {
        let mut inputs = self.inputs.clone();
        inputs.retain(|&net| net != gate);
        inputs.extend(circuit.fanins(gate).iter().filter(|&&net| !self.has_gate(net)));
        inputs.sort_unstable();
        inputs.dedup();
        inputs
    }

    fn take_in_readers(&mut self, circuit: &Circuit, most_gates: usize) {
        let mut pending: Vec<_> = self.nets().collect();
        while let Some(net) = pending.pop() {
            if circuit.fanouts(net).len() > MOST_FANOUTS {
                continue;
            }
            for gate in circuit.fanout_gates(net) {
                let is_decided = || circuit.fanins(gate).iter().all(|&net| self.contains(net));
                if self.gates.len() < most_gates && !self.has_gate(gate) && is_decided() {
                    self.inputs.retain(|&net| net != gate);
                    insert(&mut self.gates, gate);
                    pending.push(gate);
                }
            }
        }
    }
}

fn vector_count(circuit: &Circuit, nets: &[Net]) -> usize {
    let radices = nets.iter().map(|&net| circuit.radix(net));
    radices.map(Radix::count).fold(1, usize::saturating_mul)
}

fn insert(ascending: &mut Vec<Net>, net: Net) {
    ascending.insert(ascending.partition_point(|&other| other < net), net);
}
