//! Patterns with what simulation has shown of them: all that a result may claim.

use super::campaign::{Campaign, ClassStatus, MethodId};
use crate::stop::{GRACE, Stop};
use crate::{Coverage, FaultStatus, Patterns, Result, cover};

pub(super) const UNCONFIRMED: &str = "There was no time for a last simulation. The patterns detect the faults \
    that are counted, and perhaps more or sooner; `grade` tells.";

pub(super) struct Evidence {
    pub(super) patterns: Patterns,
    /// By class: a pattern that detects it.
    pub(super) detectors: Vec<Option<u32>>,
}

impl Evidence {
    /// The first pattern that detects each class, by a simulation of all. Of the campaign's
    /// [reserve](Campaign::reserve), only a cover of what the others miss stays. None if the grace ends.
    pub(super) fn of(campaign: &Campaign, mut patterns: Patterns) -> Option<Self> {
        let Campaign { simulator, faults, classes, .. } = campaign;
        let stop = &campaign.stop.with_grace(GRACE);
        let reserve = patterns.split_off(patterns.len() - campaign.reserve.unwrap_or(0));
        let detectors = simulator.first_detections(faults, classes.targets(), &patterns, stop);
        let mut evidence = Self { patterns, detectors };
        if !reserve.is_empty() {
            evidence.top_up(campaign, &reserve, stop)?;
        }
        (evidence.patterns.is_empty() || !stop.is_due()).then_some(evidence)
    }

    /// Adds few of `tests` that detect all the undetected classes that any does.
    fn top_up(&mut self, campaign: &Campaign, tests: &Patterns, stop: &Stop) -> Option<()> {
        let Campaign { simulator, faults, classes, .. } = campaign;
        let mut missed = classes.targets().to_vec();
        missed.retain(|&fault| self.detectors[classes.class_of(fault)].is_none());
        let matrix = simulator.detections(faults, &missed, tests, stop);
        let chosen = cover::greedy(&matrix, stop)?;
        let row = |test| (self.patterns.len() + chosen.partition_point(|&it| it < test)) as u32;
        for (&fault, test) in missed.iter().zip(matrix.firsts_among(&chosen)) {
            self.detectors[classes.class_of(fault)] = test.map(row);
        }
        self.patterns.extend(chosen.iter().map(|&test| tests.row(test)));
        Some(())
    }

    /// Removes the patterns, after the first `pinned`, that are the detector of no class.
    pub(super) fn without_spare_patterns(mut self, pinned: usize) -> Self {
        let mut is_kept: Vec<_> = (0..self.patterns.len()).map(|row| row < pinned).collect();
        self.detectors.iter().flatten().for_each(|&row| is_kept[row as usize] = true);
        if is_kept.contains(&false) {
            self.patterns = self.patterns.kept(&is_kept, self.detectors.iter_mut().flatten());
        }
        self
    }

    /// How each fault ended, and how many each method settled. "Detected" means this evidence,
    /// whatever a method has claimed. It is an error if that refutes a proof.
    pub(super) fn coverage(
        &self,
        campaign: &Campaign,
    ) -> Result<(Coverage, Vec<(&'static str, usize)>)> {
        let Campaign { faults, classes, .. } = campaign;
        let mut by_method: Vec<_> = campaign.methods.iter().map(|&method| (method, 0)).collect();
        let by_chance = MethodId(by_method.len() as u8);
        by_method.push(("compaction", 0));
        let status = |id| {
            let (status, MethodId(method)) =
                match (self.detectors[classes.class_of(id)], campaign.status(id)) {
                    (Some(first), ClassStatus::Detected(by)) => (FaultStatus::Detected(first), by),
                    (Some(first), _) => {
                        campaign.note_test_for(id);
                        (FaultStatus::Detected(first), by_chance)
                    }
                    (None, ClassStatus::Untestable(by)) => (FaultStatus::Untestable, by),
                    (None, ClassStatus::NotTargeted) => return FaultStatus::Undetected,
                    (None, ClassStatus::Open | ClassStatus::Detected(_)) => {
                        return FaultStatus::Aborted;
                    }
                };
            by_method[usize::from(method)].1 += 1;
            status
        };
        let statuses = faults.ids().map(status).collect();
        campaign.require_sound()?;
        by_method.retain(|&(_, count)| count > 0);
        Ok((Coverage::new(statuses, classes.targets().len()), by_method))
    }
}
