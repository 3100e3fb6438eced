//! Allen-Givone circuits and their tests, after Ryu and Kim, "Fault Analysis in Multivalued
//! Combinational Circuits Using the Boolean Difference Concept".
//!
//! Between the literals and the constant that enables a group, every line is 0 or `p`. The Boolean
//! difference therefore says where a line decides its group, and the last MAX shows that group
//! wherever the higher ones are off.

mod build;
mod catalogue;
mod cost;
mod derivation;
mod espresso;
mod map;
mod minimum;
mod recognise;
mod sets;
mod sum;
mod theorems;

pub(super) use build::build;
pub(crate) use catalogue::{Catalogue, Entry, Member};
pub use derivation::{Derivation, derive_tests, derive_tests_until};
pub(crate) use recognise::AllenGivone;

#[cfg(test)]
mod tests;
