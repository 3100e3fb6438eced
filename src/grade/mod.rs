//! Simulating given patterns: their responses, and the faults that they detect.

mod checks;
mod fault_simulator;
mod matrix;
mod simulator;

pub(crate) use checks::{illegal_patterns, require_simulable};
pub use fault_simulator::{FaultSimulator, GradeOptions, grade};
pub use matrix::DetectionMatrix;
pub use simulator::{Simulator, simulate};

#[cfg(test)]
mod tests;
