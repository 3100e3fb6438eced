//! Which patterns of a changing set are known to detect which faults.

use super::Problem;
use crate::Patterns;
use crate::bits::BitMatrix;

/// Faults that many patterns detect are not simulated at each change, so the tally may miss
/// detections. It never has one too many.
#[derive(Default)]
pub(super) struct Tally {
    /// For each pattern, the places of its faults.
    detected: Vec<Vec<u32>>,
    /// For each fault, the detections less those it needs.
    spare: Vec<i32>,
}

impl Tally {
    pub(super) fn of(problem: &Problem, patterns: &Patterns) -> Self {
        let indices: Vec<_> = (0..problem.targets.len() as u32).collect();
        let matrix = problem.detections(&indices, patterns);
        let spare = |(row, &need)| matrix.count_ones(row) as i32 - need as i32;
        Self {
            detected: by_pattern(&matrix, &indices),
            spare: problem.needs.iter().enumerate().map(spare).collect(),
        }
    }

    /// Negative if the fault is not detected often enough.
    pub(super) fn spare(&self, fault: u32) -> i32 {
        self.spare[fault as usize]
    }

    pub(super) fn detected_by(&self, pattern: usize) -> &[u32] {
        &self.detected[pattern]
    }

    /// The faults of a pattern that cannot do without it.
    pub(super) fn essential_to(&self, pattern: usize) -> impl Iterator<Item = u32> {
        self.detected[pattern].iter().copied().filter(|&fault| self.spare(fault) <= 0)
    }

    /// The faults with at most this many detections to spare, ascending.
    pub(super) fn with_at_most(&self, spare: i32) -> Vec<u32> {
        (0..self.spare.len() as u32).filter(|&fault| self.spare(fault) <= spare).collect()
    }

    /// Returns the faults that the pattern had.
    pub(super) fn replace(&mut self, pattern: usize, faults: Vec<u32>) -> Vec<u32> {
        faults.iter().for_each(|&fault| self.spare[fault as usize] += 1);
        let before = std::mem::replace(&mut self.detected[pattern], faults);
        before.iter().for_each(|&fault| self.spare[fault as usize] -= 1);
        before
    }

    /// The last pattern takes the place of the one removed.
    pub(super) fn swap_remove(&mut self, pattern: usize) {
        self.replace(pattern, Vec::new());
        self.detected.swap_remove(pattern);
    }
}

/// For each column, the `places` of the rows that have it.
pub(super) fn by_pattern(matrix: &BitMatrix, indices: &[u32]) -> Vec<Vec<u32>> {
    let mut lists = vec![Vec::new(); matrix.column_count()];
    for (row, &index) in indices.iter().enumerate() {
        matrix.ones(row).for_each(|column| lists[column].push(index));
    }
    lists
}
