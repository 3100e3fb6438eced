//! Faults: changes of the value on a line, some of them under a guard on other lines.

mod behaviours;
mod bridge;
mod builder;
mod collapse;
mod cycles;
mod effect;
mod enumerate;
mod injection;
mod kind;
mod list;
mod map;
mod model;
mod moved;
mod name;
mod owner;
mod rows;

pub(crate) use bridge::{bridge_to, net_line, with_feedback};
pub(crate) use collapse::Classes;
pub(crate) use effect::{Behaviour, Effect, Fault, GuardedChange, LineFault};
pub(crate) use injection::Injection;
pub(crate) use kind::FaultKind;
pub use kind::Wiring;
pub(crate) use list::FaultId;
pub use list::FaultList;
pub(crate) use map::{Change, ValueMap};
pub use model::FaultModel;
pub(crate) use name::{only_line_faults, parse_line_fault, parse_name, require_replacement};
pub(crate) use rows::{has_few_rows, has_table, note_on_large, wrong_rows};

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
    /// No pattern detects this defect of a transistor, by proof, but some pattern leaves its cell
    /// at an unsure level. Whether a chip with it works is more than the switch-level model tells.
    Uncertain,
}

impl FaultStatus {
    /// Its word in reports and status files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Detected(_) => "detected",
            Self::Untestable => "untestable",
            Self::Aborted => "aborted",
            Self::Undetected => "undetected",
            Self::Uncertain => "uncertain",
        }
    }
}

/// Why a fault is untestable. It has the first of these that holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum UntestableReason {
    /// No path leads from its line to an output or a flip-flop's data.
    Unused,
    /// Constants fix its line at a value that it keeps, or close every path from it.
    Tied,
    /// It has a test, but not with the inputs that are set or held, and the outputs that are masked.
    Blocked,
    /// The logic computes the same with it.
    Redundant,
    /// It would have a test if a tester could drive the unknown nets, and see the inputs of the
    /// black boxes. It comes before [`Self::Redundant`].
    BlackBox,
    /// It changes an output only to an unsure level, or under a vector that is illegal. It comes
    /// before [`Self::Redundant`].
    Unsure,
}

impl UntestableReason {
    pub(crate) const ALL: [Self; 6] =
        [Self::Redundant, Self::Tied, Self::Unused, Self::Blocked, Self::BlackBox, Self::Unsure];

    /// Its word in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unused => "unused",
            Self::Tied => "tied",
            Self::Blocked => "blocked",
            Self::Redundant => "redundant",
            Self::BlackBox => "black-box",
            Self::Unsure => "unsure",
        }
    }
}

#[cfg(test)]
mod tests;
