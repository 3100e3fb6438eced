//! What PODEM, CONT and the GD algorithm share: a circuit of symbols, its implications, testability
//! measures, the cubes of a gate, and backtracking. They differ in what they decide.

mod backtrack;
mod cube;
mod implication;
mod learning;
mod network;
mod paths;
mod search;
mod sharing;
mod testability;
mod unjustified;

pub(super) use backtrack::{Assumptions, Outcome, with_restarts};
pub(super) use cube::{Literal, PinLiterals, forcing_cube};
pub(super) use implication::Implications;
pub(super) use network::Network;
pub(super) use paths::Front;
pub(super) use search::Excitation;
pub(crate) use search::{Search, Strategy};
pub(crate) use sharing::Sharing;
pub(super) use testability::Guide;
pub(crate) use testability::Testability;

#[cfg(test)]
mod tests;
