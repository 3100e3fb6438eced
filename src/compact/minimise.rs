//! Closes the gap from both sides: a smaller set, and a higher bound.
//!
//! Work is measured in steps, never in seconds, so that the result is the same on every machine.

use fastrand::Rng;

use super::bound::Exact;
use super::shrink::Shrinker;
use super::{Bound, Problem};
use crate::Patterns;

/// Modest work is so many steps, and so many more for each fault.
const BASE_WORK: u64 = 9_000_000;
const WORK_PER_FAULT: u64 = 250;

/// However much that takes, each pattern is rebuilt this often.
const LEAST_SWEEPS: usize = 3;

/// How many faults the bound is sought among: a tenth of all, within these limits.
const FEWEST_CANDIDATES: usize = 1500;
const MOST_CANDIDATES: usize = 8000;

/// How far to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ambition {
    /// Leave the patterns as they are, and only bound their number.
    BoundOnly,
    /// Work in proportion to the size of the problem.
    Modest,
    /// Until the set is proved minimal or the run has to end.
    Minimal,
}

/// `patterns` must be complete, and so is the result. `report` is told of the best set so far.
pub(crate) fn minimise(
    problem: &Problem,
    (mut patterns, mut bound): (Patterns, Bound),
    ambition: Ambition,
    random: &mut Rng,
    report: &(impl Fn(&Patterns) + Sync),
) -> (Patterns, Bound) {
    let mut work = BASE_WORK + WORK_PER_FAULT * problem.targets.len() as u64;
    let mut candidates = (problem.targets.len() / 10).clamp(FEWEST_CANDIDATES, MOST_CANDIDATES);
    if bound.size < patterns.len() {
        bound.raise(problem, &patterns, candidates, work, random);
    }
    if bound.size == patterns.len() || problem.stop.is_due() {
        return (patterns, bound);
    }
    let mut exact = Exact::new(problem, &patterns);
    let at_once =
        exact.as_mut().filter(|exact| exact.is_quick() || ambition == Ambition::BoundOnly);
    let least = at_once.and_then(|exact| exact.advance(&mut bound, patterns.len(), work / 2));
    match (ambition, least) {
        (Ambition::BoundOnly, _) => return (patterns, bound),
        (_, Some(least)) => return (least, bound),
        _ => {}
    }

    let mut shrinker = Shrinker::new(problem, patterns, &bound.witness, random.fork());
    let mut shrink = |work: u64, floor: usize| {
        let end = shrinker.work.saturating_add(work);
        let is_spent =
            |shrinker: &Shrinker| shrinker.work >= end && shrinker.sweeps >= LEAST_SWEEPS;
        while shrinker.record() > floor && !is_spent(&shrinker) && !problem.stop.is_due() {
            report(&shrinker.best);
            shrinker.step(floor);
        }
        shrinker.best.clone()
    };
    patterns = shrink(work, bound.size);
    if let Some(least) =
        exact.as_mut().and_then(|exact| exact.advance(&mut bound, patterns.len(), work / 4))
    {
        return (least, bound);
    }
    while ambition == Ambition::Minimal && bound.size < patterns.len() && !problem.stop.is_due() {
        work = work.saturating_add(work / 2);
        candidates = MOST_CANDIDATES.min(candidates + candidates / 4);
        let floor = bound.size;
        let prove = || {
            if !exact.as_ref().is_some_and(Exact::is_quick) {
                bound.raise(problem, &patterns, candidates, work, random);
            }
            exact.as_mut()?.advance(&mut bound, patterns.len(), work / 4)
        };
        let (smaller, least) = rayon::join(|| shrink(work, floor), prove);
        patterns = least.unwrap_or(smaller);
    }
    (patterns, bound)
}
