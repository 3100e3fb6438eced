//! Static compaction by forward-looking reverse-order fault simulation (Pomeranz and Reddy, 2001).
//!
//! Late patterns were made for few faults, and often detect all that an early one is left with. So
//! the set is simulated backwards, a block at a time. A fault that an earlier pattern is known to
//! detect can wait for that one. Of each block, a greedy cover of the other faults stays.

use super::problem::TargetId;
use super::{ByTarget, Problem};
use crate::stop::{GRACE, Stop};
use crate::tuning::TUNING;
use crate::{Patterns, cover};

/// Some of the patterns of a set, which detect every target.
pub(crate) struct Subset {
    pub(crate) patterns: Patterns,
    /// For each target, a row of `patterns` that detects it.
    pub(crate) detectors: ByTarget<Option<u32>>,
    /// For each target that was simulated, how many patterns came before that one. It ranks by hardness.
    pub(crate) ranks: ByTarget<Option<u32>>,
}

impl Subset {
    /// Chooses among the `rows` of `patterns`, which are ascending. The first `pinned` stay. So do the
    /// last `reserve`, whose targets are not simulated. `known` has a row that detects each target, if
    /// any is known. None if the grace ends first.
    pub(crate) fn of(
        problem: &Problem,
        (patterns, known): (&Patterns, &ByTarget<Option<u32>>),
        mut rows: Vec<usize>,
        (pinned, reserve): (usize, usize),
    ) -> Option<Self> {
        let stop = &problem.stop.with_grace(GRACE);
        stop.check().ok()?;
        let in_reserve = |row: usize| row >= patterns.len() - reserve;
        rows.retain(|&row| !in_reserve(row));
        rows[pinned..].reverse();
        // By row, when it is simulated.
        let mut turns = vec![None; patterns.len()];
        rows.iter().enumerate().for_each(|(turn, &row)| turns[row] = Some(turn));
        let mut is_kept: Vec<_> = (0..patterns.len()).map(in_reserve).collect();
        let mut detectors: ByTarget<_> =
            known.iter().map(|row| row.filter(|&row| in_reserve(row as usize))).collect();
        let mut ranks: ByTarget<Option<u32>> = vec![None; known.len()].into();
        let mut open: Vec<_> = ranks.indices().filter(|&it| detectors[it].is_none()).collect();
        for first in (0..rows.len()).step_by(TUNING.simulation.block) {
            let block = first..rows.len().min(first + TUNING.simulation.block);
            let can_wait = |target: TargetId| {
                known[target]
                    .and_then(|row| turns[row as usize])
                    .is_some_and(|turn| turn >= block.end)
            };
            let tests = patterns.select(rows[block.clone()].iter().copied());
            let pinned = pinned.saturating_sub(first).min(block.len());
            let (chosen, firsts) = choose(problem, &open, (&tests, pinned), can_wait, stop)?;
            chosen.into_iter().for_each(|test| is_kept[rows[first + test]] = true);
            for (&target, test) in open.iter().zip(firsts) {
                ranks[target] = test.map(|test| (first + test) as u32);
                detectors[target] = test.map(|test| rows[first + test] as u32);
            }
            open.retain(|&target| ranks[target].is_none());
        }
        let patterns = patterns.kept(&is_kept, detectors.iter_mut().flatten());
        Some(Self { patterns, detectors, ranks })
    }
}

/// Few of `tests`, among them the first `pinned`, that detect all of `open` that any does and that
/// cannot wait. And for each of `open`, the first of those that detects it.
fn choose(
    problem: &Problem,
    open: &[TargetId],
    (tests, pinned): (&Patterns, usize),
    can_wait: impl Fn(TargetId) -> bool,
    stop: &Stop,
) -> Option<(Vec<usize>, Vec<Option<usize>>)> {
    let faults: Vec<_> = open.iter().map(|&target| problem.targets[target]).collect();
    let matrix = problem.simulator.detections(problem.faults, &faults, tests, stop);
    let chosen = cover::greedy_among(&matrix, |row| !can_wait(open[row]), pinned, stop)?;
    let firsts = matrix.firsts_among(&chosen).collect();
    Some((chosen, firsts))
}
