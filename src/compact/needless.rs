//! Dropping the patterns that the others make needless.

use super::{Problem, cover};
use crate::Patterns;
use crate::stop::GRACE;

/// A subset that detects every target.
pub(crate) struct Needed {
    pub(crate) patterns: Patterns,
    /// For each target, a number that stands for one pattern that detects it.
    pub(super) detectors: Vec<Option<u32>>,
    /// By such a number, the row in `patterns`.
    rows: Vec<u32>,
}

impl Needed {
    /// By one simulation, or none if the grace ends first. The first `pinned` patterns stay.
    pub(crate) fn in_haste(problem: &Problem, patterns: &Patterns, pinned: usize) -> Option<Self> {
        Self::among(problem, patterns, (0..patterns.len()).collect(), pinned)
    }

    /// By solving the covering problem, if there is time for that.
    pub(crate) fn by_covering(
        problem: &Problem,
        patterns: &Patterns,
        pinned: usize,
    ) -> Option<Self> {
        let &Problem { simulator, faults, stop, .. } = problem;
        let matrix = simulator.detections(faults, &problem.targets, patterns, stop);
        match cover::smallest(&matrix, pinned, stop) {
            Some(cover) => Self::among(problem, patterns, cover, pinned),
            None => Self::in_haste(problem, patterns, pinned),
        }
    }

    /// For each target, a row of the patterns that detects it.
    pub(crate) fn detecting_rows(&self) -> impl Iterator<Item = Option<u32>> {
        self.detectors.iter().map(|rank| rank.map(|rank| self.rows[rank as usize]))
    }

    fn among(
        problem: &Problem,
        patterns: &Patterns,
        mut order: Vec<usize>,
        pinned: usize,
    ) -> Option<Self> {
        let stop = &problem.stop.with_grace(GRACE);
        stop.check().ok()?;
        // Late patterns were made for few faults, and often detect all that an early one is left with.
        order[pinned..].reverse();
        let reversed = patterns.select(order.iter().copied());
        let detectors =
            problem.simulator.first_detections(problem.faults, &problem.targets, &reversed, stop);
        stop.check().ok()?;
        let mut is_needed: Vec<_> = (0..patterns.len()).map(|pattern| pattern < pinned).collect();
        detectors.iter().flatten().for_each(|&rank| is_needed[order[rank as usize]] = true);
        let needed: Vec<_> = (0..patterns.len()).filter(|&pattern| is_needed[pattern]).collect();
        let row = |pattern| needed.partition_point(|other| other < pattern) as u32;
        let rows = order.iter().map(row).collect();
        Some(Self { patterns: patterns.select(needed), detectors, rows })
    }
}
