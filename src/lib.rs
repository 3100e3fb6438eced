//! Generates and grades tests for multiple-valued logic circuits: ternary, quaternary, of mixed
//! radix, and binary as the special case.
//!
//! [`generate()`] detects every testable fault, proves the others untestable, and says how far its
//! set can be from the smallest.
//!
//! ```
//! use mvatpg::{Circuit, FaultList, Options, generate, simulate};
//!
//! let circuit = Circuit::parse(
//!     "RADIX(3)
//!      INPUT(a, b)
//!      OUTPUT(sum, carry)
//!      sum = SUM(a, b)
//!      carry = TABLE[000 001 011](a, b)",
//! )?;
//! let faults = FaultList::new(&circuit, &"stuck,shift".parse()?)?;
//! let tests = generate(&circuit, &faults, &Options::default())?;
//! assert_eq!(tests.coverage.detected() + tests.coverage.untestable(), faults.len());
//! assert_eq!(tests.patterns.len(), tests.lower_bound); // proved minimal
//!
//! // A chip whose carry is stuck at 0 fails the tests.
//! let defect = FaultList::named(&circuit, ["carry/sa0"])?;
//! assert_ne!(simulate(&circuit, &tests.patterns, Some(&defect))?, tests.responses);
//! # Ok::<(), mvatpg::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | read or write files | [`Circuit::read`], [`mod@format`] |
//! | build a circuit, or walk one | [`CircuitBuilder`], [`Circuit::view`] |
//! | list, filter and collapse faults | [`FaultList::view`] |
//! | simulate often, or get the detection matrix | [`Simulator`], [`FaultSimulator`] |
//! | test for wrong rows, transitions, bridges or defects | [`FaultModel`], [`Cycles`], [`FaultList::read_bridges`], [`Circuit::read_defects`] |
//! | test the transistors of SPICE | [`format::SpiceOptions`], [`Circuit::illegal_vectors`], [`Coverage::current_test`] |
//! | insert scan chains, or apply patterns through them | [`scan`], [`Circuit::find_scan`] |
//! | check or shrink given patterns | [`grade()`], [`compact()`] |
//! | test for every two faults at once | [`double`] |
//! | prove untestable faults to another program | [`certify`] |
//! | find the fault behind wrong responses | [`diagnose`] |
//! | study every test of a fault, sensitivity or derivatives | [`calculus`] |
//! | build a circuit that is easy to test | [`form`] |
//! | show a result as text, JSON or HTML | [`report`] |
//!
//! The default feature `cli` builds the command. A program that needs only the library can turn it
//! off with `default-features = false`.

mod api_name;
mod bits;
mod builder;
mod bus;
pub mod calculus;
pub mod certify;
mod circuit;
mod compact;
mod cover;
mod coverage;
mod design;
pub mod diagnose;
pub mod double;
mod engine;
mod error;
mod fault;
pub mod form;
pub mod format;
mod generate;
mod grade;
mod library;
mod limits;
mod lists;
mod logic;
mod lowering;
#[cfg(test)]
mod model_tests;
mod notes;
mod pattern;
mod progress;
mod queue;
pub mod report;
mod sat;
pub mod scan;
pub mod shard;
mod sim;
mod statistics;
mod stop;
mod switch;
pub mod technology;
#[cfg(test)]
mod testing;
mod top_up;
mod transistor;
mod tuning;
pub mod view;
mod words;

#[doc(hidden)]
pub use api_name::ApiName;
pub use builder::CircuitBuilder;
pub use circuit::{Basis, Circuit, Cycles, LeftOut};
pub use coverage::Coverage;
pub use engine::gd::{ExplainOptions, Explanation, explain, explain_multiple};
pub use error::{Error, ErrorKind, Result};
pub use fault::{FaultList, FaultModel, FaultStatus, UntestableReason};
pub use generate::{Effort, Method, Options, TestSet, compact, generate};
pub use grade::{DetectionMatrix, FaultSimulator, GradeOptions, Simulator, grade, simulate};
pub use logic::Gate;
pub use pattern::Patterns;
pub use progress::{Observer, Progress};
pub use sim::Lanes;
pub use statistics::Phase;
pub use transistor::IllegalVectors;
