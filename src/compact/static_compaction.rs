//! Static compaction by reverse-order fault simulation (Schulz, Trischler and Sarfert, 1988).
//!
//! Late patterns were made for few faults, and often detect all that an early one is left with. So
//! the set is simulated backwards, and a pattern that is the first to detect no fault goes.

use super::{ByTarget, Problem};
use crate::Patterns;
use crate::stop::GRACE;

/// Some of the patterns of a set, which detect every target.
pub(crate) struct Subset {
    pub(crate) patterns: Patterns,
    /// For each target, a row of `patterns` that detects it.
    pub(crate) detectors: ByTarget<Option<u32>>,
    /// For each target, how many patterns were simulated before that one. It ranks by hardness.
    pub(crate) ranks: ByTarget<Option<u32>>,
}

impl Subset {
    /// Chooses among the `rows` of `patterns`, which are ascending. The first `pinned` stay. None if
    /// the grace ends first.
    pub(crate) fn of(
        problem: &Problem,
        patterns: &Patterns,
        mut rows: Vec<usize>,
        pinned: usize,
    ) -> Option<Self> {
        let &Problem { simulator, faults, ref targets, .. } = problem;
        let stop = &problem.stop.with_grace(GRACE);
        stop.check().ok()?;
        rows[pinned..].reverse();
        let reversed = patterns.select(rows.iter().copied());
        let firsts = simulator.first_detections(faults, &targets.raw, &reversed, stop);
        stop.check().ok()?;
        let mut is_kept: Vec<_> = (0..patterns.len()).map(|row| row < pinned).collect();
        firsts.iter().flatten().for_each(|&first| is_kept[rows[first as usize]] = true);
        let kept: Vec<_> = (0..patterns.len()).filter(|&row| is_kept[row]).collect();
        let new_rows: Vec<_> =
            rows.iter().map(|row| kept.partition_point(|other| other < row) as u32).collect();
        let detectors = firsts.iter().map(|first| Some(new_rows[(*first)? as usize])).collect();
        Some(Self { patterns: patterns.select(kept), detectors, ranks: firsts.into() })
    }
}
