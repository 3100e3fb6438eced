//! One fault of a list.

use std::hash::{Hash, Hasher};
use std::ptr;

use super::graph::Line;
use super::handle::{Handle, shown_by_name};
use crate::fault::{self, FaultId, Wiring};
use crate::switch;
use crate::{FaultList, Gate};

/// A fault of a list. It prints as its name.
#[derive(Clone, Copy)]
pub struct Fault<'a> {
    pub(super) handle: Handle<'a, FaultId>,
    pub(super) list: &'a FaultList,
}

shown_by_name!(Fault);

/// What a [`Fault`] does to its line.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind<'a> {
    /// It always carries this value.
    Stuck(u8),
    /// Each value moves by so much, if it can.
    Shift(i8),
    /// Each value is clamped.
    Window {
        /// The least value that the line still carries.
        low: u8,
        /// The greatest.
        high: u8,
    },
    /// One value becomes another.
    Change {
        /// The good value.
        from: u8,
        /// The faulty one.
        to: u8,
    },
    /// Each value in turn becomes one of these.
    Map(&'a [u8]),
    /// One row in the table of its gate is wrong.
    Row {
        /// The gate's inputs.
        inputs: &'a [u8],
        /// What it gives for them.
        value: u8,
    },
    /// Its gate computes this instead.
    Function(&'a Gate),
    /// One transition is too slow: the old value is still seen in the second cycle.
    Slow {
        /// The value in the first cycle.
        from: u8,
        /// The good value in the second.
        to: u8,
    },
    /// It is shorted to another net.
    Bridge {
        /// What the two then carry.
        wiring: Wiring,
        /// The stem of that net.
        other: Line<'a>,
    },
    /// Its cell or gate has the defect with this name in the user's tables.
    Defect(&'a str),
    /// The transistor with this name always conducts.
    Short(String),
    /// The transistor with this name never conducts.
    Open(String),
}

impl<'a> Fault<'a> {
    /// Its index in the list, and so among the [statuses](crate::Coverage::statuses).
    pub fn index(self) -> usize {
        self.handle.id.index()
    }

    /// As files and reports spell it, such as `n5@upper.2/sa0`.
    pub fn name(self) -> String {
        self.list.name(self.handle.circuit, self.handle.id)
    }

    /// The line that it lies on. For a fault inside a gate or a cell, that is its first output.
    pub fn line(self) -> Line<'a> {
        Line(self.handle.with(self.list.line(self.handle.id)))
    }

    /// What it does.
    pub fn kind(self) -> FaultKind<'a> {
        use fault::FaultKind::*;
        match *self.list.kind(self.handle.id) {
            Stuck(value) => FaultKind::Stuck(value),
            Shift(by) => FaultKind::Shift(by),
            Window { low, high } => FaultKind::Window { low, high },
            Change { from, to } => FaultKind::Change { from, to },
            Map(ref values) => FaultKind::Map(values),
            Row { ref inputs, value } => FaultKind::Row { inputs, value },
            Function(ref gate) => FaultKind::Function(gate),
            Slow { from, to } => FaultKind::Slow { from, to },
            Bridge { wiring, other, .. } => {
                FaultKind::Bridge { wiring, other: Line(self.handle.with(other)) }
            }
            Defect { ref name, .. } => FaultKind::Defect(name),
            Transistor { defect, index } => self.transistor_kind(defect, index),
        }
    }

    fn transistor_kind(self, defect: switch::Defect, index: u32) -> FaultKind<'a> {
        let site = &self.handle.circuit.switch_level.sites[&self.list.line(self.handle.id)];
        match defect {
            switch::Defect::Short => FaultKind::Short(site.name(index)),
            switch::Defect::Open => FaultKind::Open(site.name(index)),
        }
    }

    /// Its kind as its name ends, such as `sa0` or `wired-min:b`.
    pub fn kind_name(self) -> String {
        self.list.kind(self.handle.id).to_string()
    }

    /// The family under which reports count it, such as `stuck` or `bridge`.
    pub fn family(self) -> &'static str {
        self.list.kind(self.handle.id).family()
    }

    /// What each value of its line becomes. None if that depends on other lines, or on time.
    pub fn value_map(self) -> Option<&'a [u8]> {
        self.list.get(self.handle.id).as_line_fault().map(|fault| fault.map.values())
    }
}

impl PartialEq for Fault<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.list, other.list) && self.handle == other.handle
    }
}

impl Eq for Fault<'_> {}

impl Hash for Fault<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.handle.hash(state);
    }
}
