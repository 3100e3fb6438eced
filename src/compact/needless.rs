//! Dropping the patterns that the others make needless.

use super::{Problem, cover};
use crate::Patterns;

/// A subset that detects every target.
pub(crate) struct Needed {
    pub(crate) patterns: Patterns,
    /// For each target, a number that stands for one pattern that detects it.
    pub(super) detectors: Vec<Option<u32>>,
}

impl Needed {
    /// By one simulation. The first `pinned` patterns stay.
    pub(crate) fn in_haste(problem: &Problem, patterns: &Patterns, pinned: usize) -> Self {
        Self::among(problem, patterns, (0..patterns.len()).collect(), pinned)
    }

    /// By solving the covering problem.
    pub(crate) fn by_covering(problem: &Problem, patterns: &Patterns, pinned: usize) -> Self {
        let matrix = problem.simulator.detections(problem.faults, &problem.targets, patterns);
        Self::among(problem, patterns, cover::smallest(&matrix, pinned), pinned)
    }

    fn among(problem: &Problem, patterns: &Patterns, mut order: Vec<usize>, pinned: usize) -> Self {
        // Late patterns were made for few faults, and often detect all that an early one is left with.
        order[pinned..].reverse();
        let reversed = patterns.select(order.iter().copied());
        let detectors =
            problem.simulator.first_detections(problem.faults, &problem.targets, &reversed);
        let mut is_needed: Vec<_> = (0..patterns.len()).map(|pattern| pattern < pinned).collect();
        detectors.iter().flatten().for_each(|&rank| is_needed[order[rank as usize]] = true);
        Self {
            patterns: patterns.select((0..patterns.len()).filter(|&pattern| is_needed[pattern])),
            detectors,
        }
    }
}
