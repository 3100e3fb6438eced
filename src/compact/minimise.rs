//! Closes the gap from both sides: a smaller set, and a higher bound.

use fastrand::Rng;

use super::bound::{Exact, WitnessSearch};
use super::exchange::Exchange;
use super::reduction::Reducer;
use super::{Bound, Problem};
use crate::Patterns;
use crate::tuning::TUNING;

/// How far to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Leave the patterns as they are, and only bound their number.
    BoundOnly,
    /// Work in proportion to the size of the problem.
    Smaller,
    /// Until the set is proved minimal or the run has to end.
    Minimal,
}

/// `patterns` must be complete, and so is the result. `report` is told of the best set so far, and
/// `end_phase` of each phase with the size of the set and the bound that it leaves.
pub(crate) fn minimise(
    problem: &Problem,
    (mut patterns, mut bound): (Patterns, Bound),
    goal: Goal,
    random: &mut Rng,
    report: &(impl Fn(&Patterns) + Sync),
    end_phase: impl Fn(&'static str, usize, usize),
) -> (Patterns, Bound) {
    let (tuning, faults) = (TUNING.bound, problem.targets.len());
    let mut steps = TUNING.reduction.base_steps + TUNING.reduction.steps_per_fault * faults as u64;
    let candidates =
        (faults / tuning.candidate_divisor).clamp(tuning.fewest_candidates, tuning.most_candidates);
    let mut witness_search = WitnessSearch::new(problem);
    if bound.size < patterns.len() {
        let (set, shares) = ((&patterns, patterns.len()), [steps, steps / tuning.proof_divisor]);
        witness_search.raise(&mut bound, set, candidates, shares, random);
        let firsts = problem.first_detections(&patterns);
        bound.raise_by_windows(problem, &firsts, patterns.len(), tuning.windows);
        end_phase("lower bound", patterns.len(), bound.size);
    }
    if bound.size == patterns.len() || problem.stop.is_due() {
        return (patterns, bound);
    }
    let mut exact = Exact::new(problem, &patterns);
    // True if it has found a set that meets the bound.
    let search_exactly = |exact: &mut Exact, patterns: &mut Patterns, bound: &mut Bound, steps| {
        let least = exact.advance(bound, patterns.len(), steps / tuning.exact_divisor);
        let least = least.filter(|_| goal != Goal::BoundOnly);
        let is_found = least.map(|least| *patterns = least).is_some();
        end_phase("exact search", patterns.len(), bound.size);
        is_found
    };
    let first = exact.as_mut().filter(|exact| exact.is_quick() || goal == Goal::BoundOnly);
    if first.is_some_and(|exact| search_exactly(exact, &mut patterns, &mut bound, 2 * steps))
        || goal == Goal::BoundOnly
    {
        return (patterns, bound);
    }

    let mut exchange = Exchange::new(problem, &patterns, steps, random.fork());
    let mut reducer = Reducer::new(problem, patterns, &bound.witness, random.fork());
    let mut reduce = |steps: u64, floor: usize| {
        let end = reducer.steps.saturating_add(steps);
        let is_spent = |it: &Reducer| it.steps >= end && it.sweeps >= TUNING.reduction.sweeps;
        while reducer.update_best() > floor && !is_spent(&reducer) && !problem.stop.is_due() {
            report(&reducer.best);
            reducer.step(floor);
        }
        if let Some(exchange) = &mut exchange
            && let Some(smaller) = exchange.advance(&reducer.best, floor, steps)
        {
            reducer.go_on_from(smaller);
        }
        (reducer.best.clone(), reducer.patterns())
    };
    let mut in_hand;
    (patterns, in_hand) = reduce(steps, bound.size);
    end_phase("reduction", patterns.len(), bound.size);
    if exact.as_mut().is_some_and(|exact| search_exactly(exact, &mut patterns, &mut bound, steps)) {
        return (patterns, bound);
    }
    while goal == Goal::Minimal && bound.size < patterns.len() && !problem.stop.is_due() {
        steps = steps.saturating_add(steps / tuning.step_growth_divisor);
        let floor = bound.size;
        let prove = || {
            if !exact.as_ref().is_some_and(Exact::is_quick) {
                let set = (&in_hand, patterns.len());
                witness_search.raise(&mut bound, set, candidates, [steps; 2], random);
            }
            exact.as_mut()?.advance(&mut bound, patterns.len(), steps / tuning.exact_divisor)
        };
        let ((smaller, latest), least) = rayon::join(|| reduce(steps, floor), prove);
        (patterns, in_hand) = (least.unwrap_or(smaller), latest);
        end_phase("reduction and bound", patterns.len(), bound.size);
    }
    (patterns, bound)
}
