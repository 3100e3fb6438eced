//! Chronological backtracking over two-way choices, with restarts.
//!
//! Each literal of a cube is a choice of its own, whose alternative is its negation. The branches
//! therefore never overlap and leave nothing out, whichever cubes are offered.

use smallvec::SmallVec;

use super::{Literal, Network};
use crate::calculus::Symbol;
use crate::circuit::Net;
use crate::engine::Verdict;
use crate::stop::Stop;
use crate::tuning::TUNING;

pub(crate) type Assumptions = SmallVec<[(Net, Literal); 4]>;

pub(crate) enum Step {
    Done,
    Conflict,
    /// Assume these in turn. Together they narrow some net.
    Try(Assumptions),
}

pub(crate) trait Search {
    type Mark;

    fn step(&mut self) -> Step;
    fn symbol(&self, net: Net) -> Symbol;
    /// Narrows a net and draws the consequences; false on a contradiction.
    fn assume(&mut self, net: Net, symbol: Symbol) -> bool;
    fn mark(&self) -> Self::Mark;
    fn undo(&mut self, mark: Self::Mark);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The search stands at a solution.
    Found,
    /// Every branch failed.
    Refuted,
    GaveUp,
}

impl Outcome {
    /// The verdict of a search that left `network` as it is.
    pub(crate) fn verdict(self, network: &Network) -> Verdict {
        match self {
            Self::Found => Verdict::Test(network.inputs()),
            Self::Refuted => Verdict::Untestable,
            Self::GaveUp => Verdict::Aborted,
        }
    }
}

/// Searches with at most `limit` backtracks, and says how many it took.
pub(crate) fn backtrack(search: &mut impl Search, limit: u64, stop: &Stop) -> (Outcome, u64) {
    let (mut alternatives, mut backtracks) = (Vec::new(), 0);
    while !stop.is_due() {
        let mut is_consistent = match search.step() {
            Step::Done => return (Outcome::Found, backtracks),
            Step::Conflict => false,
            Step::Try(assumptions) => assume_all(search, &assumptions, &mut alternatives),
        };
        while !is_consistent {
            let Some((mark, net, symbol)) = alternatives.pop() else {
                return (Outcome::Refuted, backtracks);
            };
            if backtracks == limit {
                return (Outcome::GaveUp, backtracks);
            }
            backtracks += 1;
            search.undo(mark);
            is_consistent = search.assume(net, symbol);
        }
    }
    (Outcome::GaveUp, backtracks)
}

fn assume_all<S: Search>(
    search: &mut S,
    assumptions: &[(Net, Literal)],
    alternatives: &mut Vec<(S::Mark, Net, Symbol)>,
) -> bool {
    for &(net, literal) in assumptions {
        let [chosen, other] = [literal, !literal].map(|side| side.narrow(search.symbol(net)));
        if chosen.is_empty() {
            // The earlier literals rule out the rest of this cube, but perhaps not another.
            break;
        }
        if !other.is_empty() {
            alternatives.push((search.mark(), net, other));
            if !search.assume(net, chosen) {
                return false;
            }
        }
    }
    true
}

/// Tries each goal in turn, again and again with more backtracks up to `most_backtracks`, until one
/// is reached or all are refuted. `attempt` gets a goal, the number of restarts and the limit.
/// Both return the backtracks that they took.
///
/// An early wrong choice can hold a search for ages, while another start finds a test at once.
pub(crate) fn with_restarts<G: Copy>(
    mut goals: Vec<G>,
    most_backtracks: u64,
    stop: &Stop,
    mut attempt: impl FnMut(G, u32, u64) -> (Outcome, u64),
) -> (Outcome, u64) {
    let mut limit = TUNING.named.backtracks_before_restart.min(most_backtracks);
    let (mut restarts, mut total) = (0, 0);
    loop {
        for goal in std::mem::take(&mut goals) {
            let (outcome, backtracks) = attempt(goal, restarts, limit);
            total += backtracks;
            match outcome {
                Outcome::Found => return (Outcome::Found, total),
                Outcome::Refuted => {}
                Outcome::GaveUp => goals.push(goal),
            }
        }
        if goals.is_empty() {
            return (Outcome::Refuted, total);
        }
        if limit == most_backtracks || stop.is_due() {
            return (Outcome::GaveUp, total);
        }
        (restarts, limit) = (restarts + 1, limit.saturating_mul(2).min(most_backtracks));
    }
}
