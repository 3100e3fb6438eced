//! The pattern in hand, simulated: a value for every node, whether or not it is assigned.

use super::literal::Lit;
use super::network::Network;

pub(super) struct Model {
    /// By variable.
    values: Vec<bool>,
    /// The good nodes that have changed during this search.
    pub(super) flipped: Vec<Lit>,
}

impl Model {
    pub(super) fn new(nodes: usize) -> Self {
        Self { values: vec![false; nodes * Lit::PER_NODE / 2], flipped: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn holds(&self, literal: Lit) -> bool {
        self.values[literal.variable()] != literal.is_negated()
    }

    /// Whichever of a literal and its negation holds.
    #[inline(always)]
    pub(super) fn as_held(&self, literal: Lit) -> Lit {
        literal ^ !self.holds(literal)
    }

    #[inline(always)]
    pub(super) fn set(&mut self, variable: Lit, value: bool) {
        self.values[variable.variable()] = value;
    }

    pub(super) fn load(&mut self, network: &Network, pattern: &[u8]) {
        let mut node = 1;
        for (&value, radix) in pattern.iter().zip(network.circuit.input_radices()) {
            for plane in 0..radix.top() {
                self.set(Lit::good(node), value > plane);
                node += 1;
            }
        }
        for (node, &[a, b]) in network.fanins.iter().enumerate().skip(network.first_gate) {
            self.set(Lit::good(node), self.holds(a) & self.holds(b));
        }
    }

    pub(super) fn pattern(&self, network: &Network) -> Vec<u8> {
        let value =
            |input| network.planes(input).iter().filter(|&&plane| self.holds(plane)).count() as u8;
        network.circuit.inputs().map(value).collect()
    }

    pub(super) fn keep_changes(&mut self) {
        self.flipped.clear();
    }

    pub(super) fn undo_changes(&mut self) {
        self.flipped.drain(..).for_each(|node| self.values[node.variable()] ^= true);
    }
}
