//! Faults: a line and a map from the value it should carry to the value its fanouts see.

mod collapse;
mod injection;
mod kind;
mod list;
mod map;
mod model;

pub(crate) use collapse::Classes;
pub(crate) use injection::{Injection, ValueSets};
pub(crate) use kind::FaultKind;
pub use list::FaultList;
pub(crate) use list::{Fault, FaultId};
pub(crate) use map::{Change, ValueMap};
pub use model::FaultModel;

/// How a fault ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultStatus {
    /// Simulation of the patterns shows the fault; this one, counted from 0, is the first to.
    Detected(u32),
    /// No pattern detects the fault, by proof.
    Untestable,
    /// A limit was hit before the fault was detected or proved untestable.
    Aborted,
    /// The graded patterns miss the fault; no search was made.
    Undetected,
}

/// Why a fault is untestable. It has the first of these that holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum UntestableReason {
    /// No path leads from its line to an output or a flip-flop's data.
    Unused,
    /// Constants fix its line at a value that it keeps, or close every path from it.
    Tied,
    /// It has a test, but not with the inputs that are set and the outputs that are masked.
    Blocked,
    /// The logic computes the same with it.
    Redundant,
}

impl UntestableReason {
    pub(crate) const ALL: [Self; 4] = [Self::Redundant, Self::Tied, Self::Unused, Self::Blocked];

    /// Its word in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unused => "unused",
            Self::Tied => "tied",
            Self::Blocked => "blocked",
            Self::Redundant => "redundant",
        }
    }
}

#[cfg(test)]
mod tests;
