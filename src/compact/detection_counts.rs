//! Which patterns of a changing set are known to detect which faults.

use index_vec::{IndexVec, define_index_type};

use super::problem::{ByTarget, Problem, TargetId};
use crate::Patterns;
use crate::bits::BitMatrix;

define_index_type! {
    /// A pattern of the changing set.
    pub(super) struct PatternId = u32;
}

/// Faults that many patterns detect are not simulated at each change, so a count may be too low.
/// It is never too high.
#[derive(Default)]
pub(super) struct DetectionCounts {
    /// Each list is ascending.
    detected: IndexVec<PatternId, Vec<TargetId>>,
    surplus: ByTarget<i32>,
}

impl DetectionCounts {
    pub(super) fn of(problem: &Problem, patterns: &Patterns) -> Self {
        let targets = problem.all_targets();
        let matrix = problem.detections(&targets, patterns);
        let surplus = |(row, &need)| matrix.count_ones(row) as i32 - need as i32;
        Self {
            detected: by_pattern(&matrix, &targets).into(),
            surplus: problem.needs.iter().enumerate().map(surplus).collect(),
        }
    }

    /// The detections of a fault, less those that it needs.
    pub(super) fn surplus(&self, target: TargetId) -> i32 {
        self.surplus[target]
    }

    pub(super) fn detected_by(&self, pattern: PatternId) -> &[TargetId] {
        &self.detected[pattern]
    }

    /// The faults of a pattern that cannot do without it.
    pub(super) fn essential_to(&self, pattern: PatternId) -> impl Iterator<Item = TargetId> {
        self.detected[pattern].iter().copied().filter(|&target| self.surplus(target) <= 0)
    }

    /// The faults with at most this surplus, ascending.
    pub(super) fn with_at_most(&self, surplus: i32) -> Vec<TargetId> {
        self.surplus.indices().filter(|&target| self.surplus(target) <= surplus).collect()
    }

    /// The faults that are not detected often enough, ascending.
    pub(super) fn undetected(&self) -> Vec<TargetId> {
        self.with_at_most(-1)
    }

    /// Returns the faults that the pattern had.
    pub(super) fn replace(&mut self, pattern: PatternId, targets: Vec<TargetId>) -> Vec<TargetId> {
        targets.iter().for_each(|&target| self.surplus[target] += 1);
        let before = std::mem::replace(&mut self.detected[pattern], targets);
        before.iter().for_each(|&target| self.surplus[target] -= 1);
        before
    }

    /// The last pattern takes the index of the one removed.
    pub(super) fn swap_remove(&mut self, pattern: PatternId) {
        self.replace(pattern, Vec::new());
        self.detected.swap_remove(pattern);
    }
}

/// For each column, those of `targets` whose rows have it.
pub(super) fn by_pattern(matrix: &BitMatrix, targets: &[TargetId]) -> Vec<Vec<TargetId>> {
    let mut lists = vec![Vec::new(); matrix.column_count()];
    for (row, &target) in targets.iter().enumerate() {
        matrix.ones(row).for_each(|column| lists[column].push(target));
    }
    lists
}
