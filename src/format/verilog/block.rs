//! What an `always` block has read and assigned so far, as its statements are run.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::value::FourState;
use crate::design::{Bit, Wire};

/// The block being run.
#[derive(Default)]
pub(super) struct Block {
    pub(super) is_clocked: bool,
    pub(super) state: State,
    pub(super) read: BTreeSet<Wire>,
    /// The wires that were read before any `=` to them.
    pub(super) read_early: BTreeSet<Wire>,
    /// The wires that were read when only some paths had assigned them, each with the condition
    /// under which it was unassigned.
    pub(super) read_partly: Vec<(Wire, Bit)>,
}

/// The assignments along one path through the block.
#[derive(Clone, Default)]
pub(super) struct State {
    /// What each wire has been assigned so far, by `=` or by `<=`.
    pub(super) assigned: BTreeMap<Wire, Assigned>,
    /// The values that later statements see, such as those assigned by `=`.
    pub(super) visible: FxHashMap<Wire, FourState>,
}

#[derive(Clone, Copy)]
pub(super) struct Assigned {
    pub(super) bit: FourState,
    /// The condition under which the wire keeps its value instead. Only in a block without a clock.
    pub(super) is_kept: Bit,
    pub(super) is_nonblocking: bool,
}

impl State {
    /// Gives the variables that are not assigned yet the values that they have in `other`.
    pub(super) fn complete_from(&mut self, other: &Self) {
        for (&wire, &assigned) in &other.assigned {
            if let Entry::Vacant(entry) = self.assigned.entry(wire) {
                entry.insert(assigned);
                self.visible.extend(other.visible.get(&wire).map(|&bit| (wire, bit)));
            }
        }
    }
}

impl Block {
    /// Records a read, and returns the value that the block has given the wire, if any.
    pub(super) fn read(&mut self, wire: Wire) -> Option<FourState> {
        self.read.insert(wire);
        let visible = self.state.visible.get(&wire).copied();
        self.read_early.extend(visible.is_none().then_some(wire));
        let is_kept =
            visible.and(self.state.assigned.get(&wire)).map_or(Bit::ZERO, |it| it.is_kept);
        self.read_partly.extend((is_kept != Bit::ZERO).then_some((wire, is_kept)));
        visible
    }
}
