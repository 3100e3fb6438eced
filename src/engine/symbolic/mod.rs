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

use super::Verdict;
use crate::pattern::Cube;

/// The most backtracks of one attempt at a fault, unless the user says otherwise.
pub(crate) const DEFAULT_BACKTRACKS: u64 = 10_000;

impl Network<'_> {
    /// The verdict of a search that ended in this state.
    pub(super) fn verdict(&self, outcome: Outcome) -> Verdict {
        match outcome {
            Outcome::Found => Verdict::Test(self.inputs()),
            Outcome::Refuted => Verdict::Untestable,
            Outcome::GaveUp => Verdict::Aborted,
        }
    }
}

impl Verdict {
    pub(super) fn into_test(self) -> Option<Cube> {
        match self {
            Self::Test(cube) => Some(cube),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests;
