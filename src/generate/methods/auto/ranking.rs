//! How hard each open fault is, and a test for it.

use std::time::{Duration, Instant};

use super::batch::{Batch, Finding};
use super::known::{KnownTests, TestId};
use crate::Patterns;
use crate::engine::Fit;
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::generate::methods::random_phase::RANDOM;
use crate::stop::{GRACE, Stop};
use crate::tuning::TUNING;

pub(super) struct Target {
    pub(super) fault: FaultId,
    /// How many of the random patterns detect it.
    pub(super) random_detections: u32,
    /// How many faults were undecided when it was decided. The hardest are left to the last.
    pub(super) undecided_then: usize,
    /// Missing for faults whose test the first attempt found, since it can find one again.
    pub(super) test: Option<TestId>,
}

impl Target {
    /// The least is the hardest.
    pub(super) fn ease(&self) -> (u32, usize) {
        (self.random_detections, self.undecided_then)
    }
}

pub(super) struct Ranking {
    pub(super) targets: Vec<Target>,
    pub(super) known: KnownTests,
    /// The indices of the targets that have neither a test nor a proof, ascending.
    pub(super) undecided: Vec<usize>,
    /// How long the simulation of the random patterns took.
    block_time: Duration,
    /// What one fault has cost in the last simulation of a whole block, in steps.
    steps_per_fault: u64,
}

impl Ranking {
    /// The random phase.
    pub(super) fn by_simulating(campaign: &Campaign, block: &Patterns) -> Self {
        let (began, open) = (Instant::now(), campaign.open());
        let before = campaign.simulator.steps();
        let (counts, firsts) =
            campaign.simulator.counts_and_firsts(campaign.faults, &open, block, &campaign.stop);
        let steps_per_fault = 1 + (campaign.simulator.steps() - before) / (1 + open.len() as u64);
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
            steps_per_fault,
        }
    }

    /// Records what a search or a simulation has just found for a target.
    fn update(&mut self, index: usize, test: Option<TestId>) {
        let target = &mut self.targets[index];
        (target.undecided_then, target.test) = (self.undecided.len(), test);
    }

    pub(super) fn is_undecided(&self, index: usize) -> bool {
        self.undecided.binary_search(&index).is_ok()
    }

    /// Takes up to `size` undecided targets out of `untried`, evenly spread. None if it has none.
    pub(super) fn take_sample(&self, untried: &mut Vec<usize>, size: usize) -> Option<Vec<usize>> {
        untried.retain(|&index| self.is_undecided(index));
        let sample: Vec<_> =
            untried.iter().copied().step_by(untried.len().div_ceil(size).max(1)).collect();
        untried.retain(|index| sample.binary_search(index).is_err());
        (!sample.is_empty()).then_some(sample)
    }

    /// Records the searches of a batch for the targets of `sample`, and simulates its tests. Returns
    /// how many more targets those decide.
    pub(super) fn record(
        &mut self,
        campaign: &mut Campaign,
        method: &'static str,
        sample: &[usize],
        batch: &Batch,
    ) -> usize {
        let (mut decided, is_ending) = (Vec::new(), campaign.stop.is_due());
        for &(in_sample, Finding { fit, ref test, .. }) in &batch.findings {
            let index = sample[in_sample];
            let test = test.as_ref().map(|test| self.known.add(test, method));
            self.update(index, test);
            // In a run that has to end, only the simulation of the batch's tests can give it one.
            let lacks_test = fit == Fit::Added && test.is_none() && is_ending;
            decided.extend((fit != Fit::Unknown && !lacks_test).then_some(index));
            if fit == Fit::Impossible {
                campaign.settle_untestable(self.targets[index].fault, method);
            }
        }
        self.undecided.retain(|index| decided.binary_search(index).is_err());
        // A test that is not simulated is lost, even if the run has to end.
        self.simulate(campaign, &batch.tests, method, &campaign.stop.with_grace(GRACE / 4)).len()
    }

    /// If the run is cut short, each block of the known tests is simulated once more.
    pub(super) fn reserve_time(&self, campaign: &Campaign) {
        let blocks = 1 + self.known.len().div_ceil(TUNING.simulation.block);
        campaign.stop.reserve(self.block_time * blocks as u32);
    }

    /// The faults of the targets at `indices`.
    pub(super) fn faults(&self, indices: &[usize]) -> Vec<FaultId> {
        indices.iter().map(|&index| self.targets[index].fault).collect()
    }

    /// About what it costs to make a block of patterns and simulate so many faults under it.
    pub(super) fn block_steps(&self, campaign: &Campaign, faults: usize) -> u64 {
        let inputs = campaign.circuit.input_count() as u64;
        campaign.simulator.steps_per_block()
            + TUNING.deterministic.block_steps_per_input * inputs
            + self.steps_per_fault * faults as u64
    }

    /// Decides the targets that `tests` detect, and returns the first row to detect each.
    pub(super) fn simulate(
        &mut self,
        campaign: &Campaign,
        tests: &Patterns,
        method: &'static str,
        stop: &Stop,
    ) -> Vec<u32> {
        let indices = self.undecided.clone();
        self.simulate_among(campaign, &indices, tests, method, stop)
    }

    /// The same for the undecided targets at `indices`.
    pub(super) fn simulate_among(
        &mut self,
        campaign: &Campaign,
        indices: &[usize],
        tests: &Patterns,
        method: &'static str,
        stop: &Stop,
    ) -> Vec<u32> {
        let Campaign { simulator, faults, .. } = campaign;
        let before = simulator.steps();
        let firsts = simulator.first_detections(faults, &self.faults(indices), tests, stop);
        let simulated = (tests.len() / TUNING.simulation.block * indices.len()) as u64;
        if let Some(steps) = (simulator.steps() - before).checked_div(simulated) {
            self.steps_per_fault = 1 + steps;
        }
        for (&index, test) in indices.iter().zip(self.known.add_firsts(tests, &firsts, method)) {
            self.update(index, test);
        }
        let rows: Vec<_> = firsts.into_iter().flatten().collect();
        if !rows.is_empty() {
            self.undecided.retain(|&index| self.targets[index].test.is_none());
        }
        rows
    }
}

/// The most patterns to make for one simulation: whole blocks, and at least one.
pub(super) fn most_rows(campaign: &Campaign) -> usize {
    let rows = TUNING.deterministic.values_at_once / campaign.circuit.input_count().max(1);
    (rows + 1).next_multiple_of(TUNING.simulation.block)
}
