//! Patterns with what simulation has shown of them: all that a result may claim.

use super::campaign::{Campaign, Standing};
use crate::stop::GRACE;
use crate::{Coverage, FaultStatus, Patterns};

pub(super) struct Evidence {
    pub(super) patterns: Patterns,
    /// By class: a pattern that detects it.
    pub(super) detectors: Vec<Option<u32>>,
}

impl Evidence {
    /// The first pattern that detects each class, by a simulation of all. None if the grace ends.
    pub(super) fn first_detections(
        campaign: &Campaign,
        patterns: &Patterns,
    ) -> Option<Vec<Option<u32>>> {
        let Campaign { simulator, faults, classes, .. } = campaign;
        let stop = &campaign.stop.with_grace(GRACE);
        let firsts = simulator.first_detections(faults, classes.targets(), patterns, stop);
        (patterns.is_empty() || !stop.is_due()).then_some(firsts)
    }

    /// Drops the patterns, after the first `pinned`, that are the detector of no class.
    pub(super) fn without_spare_patterns(mut self, pinned: usize) -> Self {
        let mut is_kept: Vec<_> = (0..self.patterns.len()).map(|row| row < pinned).collect();
        self.detectors.iter().flatten().for_each(|&row| is_kept[row as usize] = true);
        let kept: Vec<_> = (0..is_kept.len()).filter(|&row| is_kept[row]).collect();
        if kept.len() < is_kept.len() {
            for row in self.detectors.iter_mut().flatten() {
                *row = kept.partition_point(|&other| other < *row as usize) as u32;
            }
            self.patterns = self.patterns.select(kept);
        }
        self
    }

    /// How each fault ended, and how many each method settled. "Detected" means this evidence,
    /// whatever a method has claimed.
    pub(super) fn coverage(&self, campaign: &Campaign) -> (Coverage, Vec<(&'static str, usize)>) {
        let Campaign { faults, classes, standings, .. } = campaign;
        let mut by_method: Vec<_> = campaign.methods.iter().map(|&method| (method, 0)).collect();
        by_method.push(("compaction", 0));
        let by_chance = by_method.len() as u8 - 1;
        let status = |id| {
            let class = classes.class_of(id);
            let (status, method) = match (self.detectors[class], standings[class]) {
                (Some(first), Standing::Detected(method)) => (FaultStatus::Detected(first), method),
                (Some(first), Standing::Open | Standing::Unwanted) => {
                    (FaultStatus::Detected(first), by_chance)
                }
                (None, Standing::Untestable(method)) => (FaultStatus::Untestable, method),
                (None, Standing::Unwanted) => return FaultStatus::Undetected,
                _ => return FaultStatus::Aborted,
            };
            by_method[usize::from(method)].1 += 1;
            status
        };
        let statuses = faults.ids().map(status).collect();
        by_method.retain(|&(_, count)| count > 0);
        (Coverage { statuses, classes: classes.targets().len(), reasons: Vec::new() }, by_method)
    }
}
