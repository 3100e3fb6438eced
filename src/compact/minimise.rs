//! Closes the gap from both sides: a smaller set, and a higher bound.
//!
//! Work is measured in steps, never in seconds, so that the result is the same on every machine.

use fastrand::Rng;

use super::bound::Exact;
use super::shrink::Shrinker;
use super::{Bound, Problem};
use crate::Patterns;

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

/// `patterns` must be complete, and so is the result. `report` is told of each new size.
pub(crate) fn minimise(
    problem: &Problem,
    mut patterns: Patterns,
    ambition: Ambition,
    random: &mut Rng,
    report: &(impl Fn(usize) + Sync),
) -> (Patterns, Bound) {
    let mut work =
        (crate::knob("BASE", 2_000_000) + crate::knob("PER", 1000) * problem.targets.len()) as u64;
    let mut candidates = crate::knob("CAND", 1500);
    let mut bound = Bound::default();
    bound.raise(problem, &patterns, candidates, work / 8, random);
    if bound.size == patterns.len() || problem.stop.is_due() {
        return (patterns, bound);
    }
    let mut exact = Exact::new(problem, &patterns);
    if ambition == Ambition::BoundOnly {
        exact.map(|mut exact| exact.advance(&mut bound, patterns.len(), work));
        return (patterns, bound);
    }

    let quick = exact.as_mut().filter(|exact| exact.is_quick());
    if let Some(least) = quick.and_then(|exact| exact.advance(&mut bound, patterns.len(), work / 2)) {
        return (least, bound);
    }

    let mut shrinker = Shrinker::new(problem, patterns.clone(), random.fork());
    let mut shrink = |work: u64, floor: usize| {
        let end = shrinker.work + work;
        while shrinker.record() > floor && shrinker.work < end && !problem.stop.is_due() {
            report(shrinker.best.len());
            shrinker.step();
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
        candidates = (candidates + candidates / 4).min(8000);
        let floor = bound.size;
        let prove = || {
            bound.raise(problem, &patterns, candidates, work / 8, random);
            exact.as_mut()?.advance(&mut bound, patterns.len(), work / 4)
        };
        let (smaller, least) = rayon::join(|| shrink(work, floor), prove);
        patterns = least.unwrap_or(smaller);
    }
    (patterns, bound)
}
