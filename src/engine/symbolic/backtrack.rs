//! Chronological backtracking over two-way choices, with restarts.
//!
//! Each literal of a cube is a choice of its own, whose alternative is its negation. The branches
//! therefore never overlap and leave nothing out, whichever cubes are offered.

use smallvec::SmallVec;

use super::implication::Mark;
use super::{Implications, Literal};
use crate::calculus::Symbol;
use crate::circuit::Net;
use crate::stop::Stop;
use crate::tuning::TUNING;

pub(crate) type Assumptions = SmallVec<[(Net, Literal); 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The search stands at a solution.
    Found,
    /// Every branch failed.
    Refuted,
    GaveUp,
}

/// Searches with at most `limit` backtracks, and says how many it took.
pub(super) fn backtrack(
    state: &mut Implications,
    limit: u64,
    stop: &Stop,
    mut decide: impl FnMut(&mut Implications) -> Option<Assumptions>,
) -> (Outcome, u64) {
    let (mut alternatives, mut backtracks) = (Vec::new(), 0);
    while !stop.is_due() {
        let Some(assumptions) = decide(state) else { return (Outcome::Found, backtracks) };
        let mut is_consistent = assume_all(state, &assumptions, &mut alternatives);
        while !is_consistent {
            state.blame_objective();
            let Some((mark, net, symbol)) = alternatives.pop() else {
                return (Outcome::Refuted, backtracks);
            };
            if backtracks == limit {
                return (Outcome::GaveUp, backtracks);
            }
            backtracks += 1;
            state.undo(mark);
            is_consistent = state.assume(net, symbol);
        }
    }
    (Outcome::GaveUp, backtracks)
}

fn assume_all(
    state: &mut Implications,
    assumptions: &[(Net, Literal)],
    alternatives: &mut Vec<(Mark, Net, Symbol)>,
) -> bool {
    for &(net, literal) in assumptions {
        let symbol = state.network.symbol(net);
        let [chosen, other] = [literal, !literal].map(|side| side.narrow(symbol));
        if chosen.is_empty() {
            // The earlier literals rule out the rest of this cube, but perhaps not another.
            break;
        }
        if !other.is_empty() {
            alternatives.push((state.mark(), net, other));
            if !state.assume(net, chosen) {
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
        // An attempt with nearly all the backtracks would only be made again with all.
        let is_last = limit > most_backtracks / 4;
        (restarts, limit) = (restarts + 1, if is_last { most_backtracks } else { 2 * limit });
    }
}
