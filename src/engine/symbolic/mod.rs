//! What PODEM and the GD algorithm share: a circuit of symbols, testability measures, the cubes of
//! a gate within a state of the search, and backtracking.

mod backtrack;
mod cube;
mod frontier;
mod network;
mod testability;

pub(super) use backtrack::{Assumptions, Outcome, Search, Step, backtrack, with_restarts};
pub(super) use cube::{Literal, PinLiterals, forcing_cube};
pub(super) use frontier::Front;
pub(super) use network::Network;
pub(super) use testability::Guide;
pub(crate) use testability::Testability;

#[cfg(test)]
mod tests;
