//! Scan chains: putting them into a design, and finding those that it has.

mod capture;
mod describe;
mod find;
mod insert;
mod listing;
mod logic;
mod mode;
mod program;
mod propagation;
mod protocol;
mod search;
#[cfg(test)]
mod tests;
mod trace;

pub use find::ScanOptions;
pub use insert::{InsertOptions, InsertedChain, Insertion, insert};
pub(crate) use program::{Capture, CaptureKind, Shift, Step, idle_value, program};
pub(crate) use propagation::Propagation;

pub use crate::circuit::scan::{Scan, ScanChain};
