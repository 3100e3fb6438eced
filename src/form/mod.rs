//! Circuits that are easy to test: the Allen-Givone and Reed-Muller forms, and equivalence.
//!
//! ```
//! use mvatpg::Circuit;
//! use mvatpg::form::{Form, SynthOptions, synthesize};
//!
//! let source = Circuit::parse("RADIX(3)\nINPUT(x)\nOUTPUT(f)\nf = TABLE[100](x)")?;
//! let made = synthesize(&source, Form::ReedMuller, &SynthOptions::default())?;
//! assert_eq!(made.expressions[0].to_string(), "f = 1 + 2 x^2");
//! # Ok::<(), mvatpg::Error>(())
//! ```

mod allen_givone;
mod behaviour;
mod draft;
mod equiv;
mod expression;
mod objective;
mod reed_muller;
mod synthesis;
mod table;
#[cfg(test)]
mod testing;

pub(crate) use allen_givone::{AllenGivone, Catalogue, Entry, Member};
pub use allen_givone::{Derivation, derive_tests, derive_tests_until};
pub use equiv::{Counterexample, EquivOptions, Equivalence, Verdict, equivalence};
pub use expression::Expression;
pub use objective::Objective;
pub(crate) use reed_muller::ReedMuller;
pub use synthesis::{Form, SynthOptions, Synthesis, synthesize};
