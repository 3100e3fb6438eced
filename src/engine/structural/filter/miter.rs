//! The network with a copy of the cone of each flip, and one literal that says if any is observed.

use super::observability::Flip;
use crate::engine::structural::literal::Lit;
use crate::engine::structural::network::Network;

/// Two-input ANDs, numbered as in the network.
pub(super) struct Miter {
    pub(super) first_gate: usize,
    pub(super) fanins: Vec<[Lit; 2]>,
    pub(super) root: Lit,
}

impl Miter {
    pub(super) fn of(network: &Network, flips: &[Flip]) -> Self {
        let mut miter = Self {
            first_gate: network.first_gate,
            fanins: network.fanins.clone(),
            root: Lit::FALSE,
        };
        for &Flip { node, output } in flips {
            let mut copies: Vec<_> = (0..=output).map(Lit::good).collect();
            copies[node] = !copies[node];
            for gate in network.first_gate.max(node + 1)..=output {
                let fanins = network.fanins[gate].map(|it| substitute(&copies, it));
                if fanins != network.fanins[gate] {
                    copies[gate] = miter.and(fanins);
                }
            }
            let (good, flipped) = (Lit::good(output), copies[output]);
            for difference in [[good, !flipped], [!good, flipped]] {
                let difference = miter.and(difference);
                miter.root = !miter.and([!miter.root, !difference]);
            }
        }
        let readers = miter.last_readers();
        miter.simplified((1..miter.first_gate).map(|_| None), |gate| readers[gate].is_some())
    }

    /// With the planes of the inputs fixed where a value is given.
    pub(super) fn cofactor(&self, planes: impl Iterator<Item = Option<bool>>) -> Self {
        self.simplified(planes, |_| true)
    }

    /// The same, without the gates that the root does not depend on.
    fn simplified(
        &self,
        planes: impl Iterator<Item = Option<bool>>,
        is_needed: impl Fn(usize) -> bool,
    ) -> Self {
        let fanins = self.fanins[..self.first_gate].to_vec();
        let (mut simpler, mut literals) = (Self { fanins, ..*self }, vec![Lit::FALSE]);
        let literal = |(node, value): (_, Option<bool>)| {
            value.map_or(Lit::good(node), |value| Lit::FALSE ^ value)
        };
        literals.extend((1..).zip(planes).map(literal));
        for (gate, fanins) in self.fanins.iter().enumerate().skip(self.first_gate) {
            let literal =
                is_needed(gate).then(|| simpler.and(fanins.map(|it| substitute(&literals, it))));
            literals.push(literal.unwrap_or_default());
        }
        Self { root: substitute(&literals, self.root), ..simpler }
    }

    /// By node, if the root depends on it. The root itself is read after every gate.
    pub(super) fn last_readers(&self) -> Vec<Option<u32>> {
        let mut readers = vec![None; self.fanins.len()];
        readers[self.root.node()] = Some(u32::MAX);
        for gate in (self.first_gate..self.fanins.len()).rev() {
            if readers[gate].is_some() {
                for fanin in self.fanins[gate] {
                    readers[fanin.node()].get_or_insert(gate as u32);
                }
            }
        }
        readers
    }

    fn and(&mut self, [a, b]: [Lit; 2]) -> Lit {
        let (low, high) = (a.min(b), a.max(b));
        if low == Lit::FALSE || low == !high {
            Lit::FALSE
        } else if low == Lit::TRUE || low == high {
            high
        } else {
            self.fanins.push([low, high]);
            Lit::good(self.fanins.len() - 1)
        }
    }
}

/// `literals` says what stands for each node.
fn substitute(literals: &[Lit], literal: Lit) -> Lit {
    literals[literal.node()] ^ literal.is_negated()
}
