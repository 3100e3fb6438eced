//! The circuit as engines take it: one cycle, no constraints, no unknown nets and no wide gates.
//!
//! | step | what it removes | file |
//! |---|---|---|
//! | time-frame expansion | the second cycle, held inputs and masked outputs | `frames` |
//! | a legality flag | vectors that leave a stage of transistors unsure | `legality` |
//! | strobes, in grading | outputs that only some patterns compare | `strobes` |
//! | triggers | defects that change several lines at once | `triggers` |
//! | one more value | unknown nets and unsure rows | `unknown` |
//! | decomposition | wide gates | `trees` |
//!
//! Simulation, searches, compaction and bounds all run on the result, so none of them can break a
//! constraint or has to know of one. Every line stays, and the faults keep their order. A step that
//! has nothing to do costs nothing.

mod columns;
mod excitation;
mod frames;
mod insertion;
mod legality;
mod steps;
mod strobes;
mod trees;
mod triggers;
mod unknown;

pub(crate) use insertion::insert;
pub(crate) use legality::illegality;
pub(crate) use steps::{FaultyCircuit, Lowering};
pub(crate) use trees::decompose;

#[cfg(test)]
mod tests;
