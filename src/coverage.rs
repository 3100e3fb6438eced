//! How each fault of a list ended.

use crate::fault::FaultId;
use crate::{FaultStatus, UntestableReason};

/// How each fault of a list ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage {
    pub(crate) statuses: Vec<FaultStatus>,
    pub(crate) classes: usize,
    /// Ascending.
    pub(crate) reasons: Vec<(FaultId, UntestableReason)>,
    /// Ascending.
    pub(crate) current_tests: Vec<(FaultId, Vec<u8>)>,
}

impl Coverage {
    pub(crate) fn new(statuses: Vec<FaultStatus>, classes: usize) -> Self {
        Self { statuses, classes, reasons: Vec::new(), current_tests: Vec::new() }
    }

    /// One status for each fault, in the order of the list.
    pub fn statuses(&self) -> &[FaultStatus] {
        &self.statuses
    }

    /// Why the fault at this index of the list is untestable. None if it is not, or if a time limit
    /// ended the run before a blocked fault could be told from a redundant one.
    pub fn reason(&self, fault: usize) -> Option<UntestableReason> {
        let at = self.reasons.binary_search_by_key(&fault, |(id, _)| id.index()).ok()?;
        (self.statuses[fault] == FaultStatus::Untestable).then_some(self.reasons[at].1)
    }

    /// For an [uncertain](FaultStatus::Uncertain) defect, a legal pattern under which it makes a
    /// path between the rails, so that the supply current shows it. None if it never does, or if a
    /// time limit ended the run first. The pattern need not be in the set.
    pub fn current_test(&self, fault: usize) -> Option<&[u8]> {
        let at = self.current_tests.binary_search_by_key(&fault, |(id, _)| id.index()).ok()?;
        Some(&self.current_tests[at].1)
    }

    /// The number of faults left after collapsing equivalent ones.
    pub fn collapsed(&self) -> usize {
        self.classes
    }

    /// The number of faults that the patterns detect.
    pub fn detected(&self) -> usize {
        self.count(|status| matches!(status, FaultStatus::Detected(_)))
    }

    /// The number of faults proved untestable.
    pub fn untestable(&self) -> usize {
        self.count(|status| status == FaultStatus::Untestable)
    }

    /// The number of defects that have no test, but can leave their cell unsure.
    pub fn uncertain(&self) -> usize {
        self.count(|status| status == FaultStatus::Uncertain)
    }

    /// The number of faults at which a limit was hit.
    pub fn aborted(&self) -> usize {
        self.count(|status| status == FaultStatus::Aborted)
    }

    /// For each number of patterns from 1 to `patterns`, how many faults so many first ones detect.
    pub fn curve(&self, patterns: usize) -> Vec<usize> {
        let mut counts = vec![0; patterns];
        for status in &self.statuses {
            if let FaultStatus::Detected(first) = *status {
                counts.get_mut(first as usize).into_iter().for_each(|count| *count += 1);
            }
        }
        (1..patterns).for_each(|pattern| counts[pattern] += counts[pattern - 1]);
        counts
    }

    fn count(&self, is_wanted: impl Fn(FaultStatus) -> bool) -> usize {
        self.statuses.iter().filter(|&&status| is_wanted(status)).count()
    }
}
