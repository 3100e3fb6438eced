//! Finds a test for each fault that the random patterns miss, or proves that it has none.
//!
//! The faults are searched for in batches, each an even sample of them, in passes of growing
//! strength. A test often detects the neighbours of its fault too, and so do random variants of it,
//! and of those. Simulating them spares searches, so it goes on for as long as it is the cheaper way.

use super::batch::{Batch, Finding};
use super::ranking::Ranking;
use crate::Patterns;
use crate::engine::Fit;
use crate::engine::structural::{Solver, Solvers};
use crate::generate::Campaign;
use crate::generate::attempt::Attempt;
use crate::generate::methods::random_phase::RANDOM;
use crate::pattern::WeightedRandom;
use crate::stop::GRACE;
use crate::tuning::TUNING;

/// The searches start from the patterns of `fills`, and `source` varies their tests.
pub(super) fn run(
    campaign: &mut Campaign,
    solvers: &Solvers,
    ranking: &mut Ranking,
    fills: Patterns,
    mut source: WeightedRandom,
) {
    let tuning = TUNING.deterministic;
    ranking.reserve_time(campaign);
    for attempt in Attempt::IN_TURN {
        let method = attempt.method::<Solver>();
        let mut untried = ranking.undecided.clone();
        let mut size = (untried.len() / tuning.first_batch_divisor)
            .clamp(tuning.smallest_batch, tuning.largest_first_batch);
        while !untried.is_empty() && !campaign.stop.is_due() {
            let sample: Vec<_> =
                untried.iter().copied().step_by(untried.len().div_ceil(size)).collect();
            let faults: Vec<_> = sample.iter().map(|&index| ranking.targets[index].fault).collect();
            let batch = Batch::of(campaign, solvers, attempt, &faults, &fills);
            let search_steps = 1 + batch.steps / sample.len() as u64;
            ranking.record(campaign, method, &sample, batch.findings);
            ranking.simulate_with_variants(
                campaign,
                batch.tests,
                method,
                search_steps,
                &mut source,
            );
            untried.retain(|index| {
                sample.binary_search(index).is_err()
                    && ranking.undecided.binary_search(index).is_ok()
            });
            size = (ranking.steps_worth_a_block(campaign) / search_steps) as usize;
            size = size.max(tuning.smallest_batch);
            ranking.reserve_time(campaign);
            campaign.report("searching");
        }
    }
}

impl Ranking {
    /// If the run is cut short, each block of the known tests is simulated once more.
    fn reserve_time(&self, campaign: &Campaign) {
        let blocks = 1 + self.known.len().div_ceil(TUNING.simulation.block);
        campaign.stop.reserve(self.block_time * blocks as u32);
    }

    fn record(
        &mut self,
        campaign: &mut Campaign,
        method: &'static str,
        sample: &[usize],
        findings: Vec<(usize, Finding)>,
    ) {
        let (mut decided, is_ending) = (Vec::new(), campaign.stop.is_due());
        for (in_sample, Finding { fit, test }) in findings {
            let index = sample[in_sample];
            let test = test.map(|test| self.known.add(&test, method));
            self.update(index, test);
            // In a run that has to end, only the simulation of the batch's tests can give it one.
            let lacks_test = fit == Fit::Added && test.is_none() && is_ending;
            decided.extend((fit != Fit::Unknown && !lacks_test).then_some(index));
            if fit == Fit::Impossible {
                campaign.settle_untestable(self.targets[index].fault, method);
            }
        }
        self.undecided.retain(|index| decided.binary_search(index).is_err());
    }

    /// Simulates a batch's tests, and then generations of variants. One search costs `search_steps`.
    fn simulate_with_variants(
        &mut self,
        campaign: &Campaign,
        mut parents: Patterns,
        method: &'static str,
        search_steps: u64,
        source: &mut WeightedRandom,
    ) {
        let mut before = self.undecided.len();
        self.simulate(campaign, &parents, method);
        while !parents.is_empty() && !self.undecided.is_empty() && !campaign.stop.is_due() {
            let spared = (before - self.undecided.len()) as u64 + 1;
            if spared * search_steps < self.steps_worth_a_block(campaign) {
                break;
            }
            before = self.undecided.len();
            let variants = source.vary(&parents, TUNING.simulation.block);
            parents = self.simulate(campaign, &variants, RANDOM);
        }
    }

    /// The searches, made or spared, for which it pays to simulate a block.
    fn steps_worth_a_block(&self, campaign: &Campaign) -> u64 {
        let tuning = TUNING.deterministic;
        let nodes = campaign.network.as_ref().map_or(0, |network| network.node_count());
        let cost = tuning.block_steps_per_node * nodes
            + tuning.block_steps_per_input * campaign.circuit.input_count()
            + tuning.block_steps_per_fault * self.undecided.len();
        tuning.search_per_simulation * cost as u64
    }

    /// Decides the targets that `tests` detect, and returns the tests that did so.
    fn simulate(
        &mut self,
        campaign: &Campaign,
        tests: &Patterns,
        method: &'static str,
    ) -> Patterns {
        let faults: Vec<_> =
            self.undecided.iter().map(|&index| self.targets[index].fault).collect();
        // A test that is not simulated is lost, even if the run has to end.
        let stop = &campaign.stop.with_grace(GRACE / 4);
        let firsts = campaign.simulator.first_detections(campaign.faults, &faults, tests, stop);
        for (position, test) in
            self.known.add_firsts(tests, &firsts, method).into_iter().enumerate()
        {
            self.update(self.undecided[position], test);
        }
        self.undecided.retain(|&index| self.targets[index].test.is_none());
        let mut useful: Vec<_> = firsts.into_iter().flatten().map(|first| first as usize).collect();
        useful.sort_unstable();
        useful.dedup();
        tests.select(useful)
    }
}
