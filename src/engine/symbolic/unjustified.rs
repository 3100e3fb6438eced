//! The J-frontier: gates whose pins do not force their output yet.

use crate::circuit::Net;

/// A set whose changes can be taken back.
pub(super) struct Unjustified {
    is_held: Vec<bool>,
    /// Each gate that came or went, in turn.
    trail: Vec<Net>,
}

impl Unjustified {
    pub(super) fn new(nets: usize) -> Self {
        Self { is_held: vec![false; nets], trail: Vec::new() }
    }

    /// A gate that came more than once is given as often.
    pub(super) fn latest_first(&self) -> impl Iterator<Item = Net> {
        self.trail.iter().rev().copied().filter(|&gate| self.contains(gate))
    }

    pub(super) fn contains(&self, gate: Net) -> bool {
        self.is_held[gate.index()]
    }

    pub(super) fn set(&mut self, gate: Net, is_held: bool) {
        if std::mem::replace(&mut self.is_held[gate.index()], is_held) != is_held {
            self.trail.push(gate);
        }
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|gate| self.is_held[gate.index()] ^= true);
    }
}
