//! The J-frontier: gates whose pins may not force their output yet.

use crate::circuit::Net;

/// A stack that holds each gate at most once, and whose changes can be taken back.
pub(super) struct Unjustified {
    stack: Vec<Net>,
    is_held: Vec<bool>,
    /// Each gate that was pushed or popped, in turn.
    trail: Vec<Net>,
}

impl Unjustified {
    pub(super) fn new(nets: usize) -> Self {
        Self { stack: Vec::new(), is_held: vec![false; nets], trail: Vec::new() }
    }

    pub(super) fn latest(&self) -> Option<Net> {
        self.stack.last().copied()
    }

    pub(super) fn push(&mut self, gate: Net) {
        if !self.is_held[gate.index()] {
            self.toggle(gate);
            self.trail.push(gate);
        }
    }

    pub(super) fn pop(&mut self) {
        if let Some(gate) = self.latest() {
            self.toggle(gate);
            self.trail.push(gate);
        }
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        for gate in self.trail.split_off(mark).into_iter().rev() {
            self.toggle(gate);
        }
    }

    /// Pushes `gate`, or pops it if it is held, in which case it must be the latest.
    fn toggle(&mut self, gate: Net) {
        self.is_held[gate.index()] ^= true;
        if self.is_held[gate.index()] {
            self.stack.push(gate);
        } else {
            self.stack.pop();
        }
    }
}
