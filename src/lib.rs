//! Generates and grades tests for multiple-valued logic circuits.

mod bits;
pub mod calculus;
mod circuit;
mod compact;
pub mod diagnose;
mod engine;
mod error;
mod fault;
pub mod form;
pub mod format;
mod generate;
mod grade;
mod lists;
mod logic;
mod pattern;
mod queue;
pub mod report;
mod sat;
mod sim;
mod stop;
pub mod technology;
#[cfg(test)]
mod testing;

pub use circuit::{Basis, Circuit};
pub use engine::gd::{ExplainOptions, Explanation, explain};
pub use error::{Error, Result};
pub use fault::{FaultList, FaultModel, FaultStatus};
pub use generate::{Effort, Method, Observer, Options, Progress, TestSet, compact, generate};
pub use grade::{Coverage, GradeOptions, grade, simulate};
pub use pattern::Patterns;
pub use sim::Lanes;
