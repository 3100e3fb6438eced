//! The good value of every node of the network, under a word of patterns.

use super::literal::Lit;
use super::network::Network;
use crate::sim::Word;

/// By node.
pub(super) struct NodeValues<W>(pub(super) Vec<W>);

impl<W: Word> NodeValues<W> {
    /// Simulates the network, whose inputs have these `planes`.
    pub(super) fn load(&mut self, network: &Network, planes: &[W]) {
        self.0.clear();
        self.0.push(W::ZERO);
        self.0.extend_from_slice(planes);
        for &fanins in &network.fanins[network.first_gate..] {
            self.0.push(self.and(fanins));
        }
    }

    /// The lanes in which `literal` is true.
    #[inline(always)]
    pub(super) fn lanes(&self, literal: Lit) -> W {
        self.0[literal.node()] ^ W::splat(literal.is_negated())
    }

    #[inline(always)]
    pub(super) fn and(&self, [a, b]: [Lit; 2]) -> W {
        self.lanes(a) & self.lanes(b)
    }
}
