//! What one reading of a module finds out too late to use, so that it is read again.
//!
//! Statements come in any order, so a net may be read before it turns out to carry x, and a
//! variable may look like a latch until all its conditions are known. Nearly all modules have
//! neither, and are read once.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::design::Wire;

/// The wires that may be x, each with whether it is then 0.
pub(super) type Unknowns = BTreeMap<Wire, bool>;

/// Declared wires have the same numbers in every reading.
#[derive(Default)]
pub(super) struct Findings<'a> {
    /// The nets that are used without a declaration, in that order.
    pub(super) implicit: Vec<&'a str>,
    pub(super) unknowns: Unknowns,
    /// The variables that look like latches, but that every path assigns.
    pub(super) always_assigned: FxHashSet<Wire>,
    /// The reading at hand has used something that is now known to be otherwise.
    pub(super) is_outdated: bool,
}

/// The second rail of the nets that may be x, in the reading at hand.
#[derive(Default)]
pub(super) struct UnknownRails {
    /// Each with whether it has a driver.
    pub(super) rails: FxHashMap<Wire, (Wire, bool)>,
    pub(super) is_read: Vec<bool>,
}

impl Findings<'_> {
    /// Forgets the wires from `declared` on, whose numbers will change.
    pub(super) fn keep_declared(&mut self, declared: usize) {
        self.unknowns.retain(|wire, _| wire.index() < declared);
        self.always_assigned.retain(|wire| wire.index() < declared);
        self.is_outdated = false;
    }
}
