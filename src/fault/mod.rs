//! Faults: a line and a map from the value it should carry to the value its readers see.

mod collapse;
mod kind;
mod list;
mod map;
mod model;

pub(crate) use collapse::Classes;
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

#[cfg(test)]
mod tests;
