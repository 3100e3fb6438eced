//! Which patterns detect which faults.

use std::sync::Arc;

use crate::bits::BitMatrix;
use crate::fault::{Classes, FaultId};

/// A bit for each fault of a list and each pattern. Equivalent faults share their bits.
///
/// Faults and patterns are given by their indices. As with a slice, one out of range is a panic.
#[derive(Clone, Debug)]
pub struct DetectionMatrix {
    pub(super) faults: usize,
    pub(super) classes: Arc<Classes>,
    /// A row for each class.
    pub(super) bits: BitMatrix,
}

impl DetectionMatrix {
    /// The number of faults, uncollapsed.
    pub fn fault_count(&self) -> usize {
        self.faults
    }

    /// The number of patterns.
    pub fn pattern_count(&self) -> usize {
        self.bits.column_count()
    }

    /// Whether the pattern detects the fault.
    pub fn is_detected(&self, fault: usize, pattern: usize) -> bool {
        assert!(pattern < self.pattern_count(), "there is no pattern {pattern}");
        self.bits.get(self.class_of(fault), pattern)
    }

    /// How many patterns detect a fault.
    pub fn count(&self, fault: usize) -> usize {
        self.bits.count_ones(self.class_of(fault))
    }

    /// The patterns that detect a fault, ascending.
    pub fn patterns_of(&self, fault: usize) -> impl Iterator<Item = usize> {
        self.bits.ones(self.class_of(fault))
    }

    /// The faults that a pattern detects, ascending.
    pub fn faults_of(&self, pattern: usize) -> impl Iterator<Item = usize> {
        (0..self.faults).filter(move |&fault| self.is_detected(fault, pattern))
    }

    /// The bits of a fault: that of pattern `p` is bit `p % 64` of word `p / 64`. The rest are 0.
    pub fn row(&self, fault: usize) -> &[u64] {
        self.bits.row(self.class_of(fault))
    }

    fn class_of(&self, fault: usize) -> usize {
        assert!(fault < self.faults, "there is no fault {fault}");
        self.classes.class_of(FaultId(fault as u32))
    }
}
