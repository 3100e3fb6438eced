//! How hard each open fault is, and a test for it.

use std::time::{Duration, Instant};

use super::known::{KnownTests, TestId};
use crate::Patterns;
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::generate::methods::random_phase::RANDOM;

pub(super) struct Target {
    pub(super) fault: FaultId,
    /// How many of the random patterns detect it.
    pub(super) random_detections: u32,
    /// How many faults were undecided when it was decided. The hardest are left to the last.
    pub(super) undecided_then: usize,
    /// Missing for faults whose test the first attempt found, since it can find one again.
    pub(super) test: Option<TestId>,
}

pub(super) struct Ranking {
    pub(super) targets: Vec<Target>,
    pub(super) known: KnownTests,
    /// The indices of the targets that have neither a test nor a proof, ascending.
    pub(super) undecided: Vec<usize>,
    /// How long the simulation of the random patterns took.
    pub(super) block_time: Duration,
}

impl Ranking {
    /// The random phase.
    pub(super) fn by_simulating(campaign: &Campaign, block: &Patterns) -> Self {
        let (began, open) = (Instant::now(), campaign.open());
        let (counts, firsts) =
            campaign.simulator.counts_and_firsts(campaign.faults, &open, block, &campaign.stop);
        let mut known = KnownTests::new(block.width());
        let tests = known.add_firsts(block, &firsts, RANDOM);
        let target = |((fault, random_detections), test)| Target {
            fault,
            random_detections,
            undecided_then: 0,
            test,
        };
        Self {
            targets: open.into_iter().zip(counts).zip(tests).map(target).collect(),
            known,
            undecided: (0..firsts.len()).filter(|&index| firsts[index].is_none()).collect(),
            block_time: began.elapsed(),
        }
    }

    /// Records what a search or a simulation has just found for a target.
    pub(super) fn update(&mut self, index: usize, test: Option<TestId>) {
        let target = &mut self.targets[index];
        (target.undecided_then, target.test) = (self.undecided.len(), test);
    }

    /// The faults that are still open, hardest first, and their tests.
    pub(super) fn into_hardest_first(mut self, campaign: &Campaign) -> (Vec<Target>, KnownTests) {
        self.targets.retain(|target| campaign.is_open(target.fault));
        self.targets.sort_by_key(|target| (target.random_detections, target.undecided_then));
        (self.targets, self.known)
    }
}
