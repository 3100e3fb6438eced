//! Finds a test for each fault or proves that it has none, and learns how hard it is.
//!
//! The faults that random patterns miss are searched for in waves, each an even sample of them.
//! A test often detects the neighbours of its fault too, and so do random variants of it, and of
//! those. Simulating them spares searches, so it goes on for as long as it is the cheaper way.

use std::time::Instant;

use super::RANDOM;
use super::attempt::Attempt;
use super::known::{KnownTests, TestId};
use super::wave::{Finding, Wave};
use crate::Patterns;
use crate::engine::structural::{Fit, Solvers};
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::pattern::WeightedRandom;
use crate::stop::GRACE;

/// Patterns simulated at a time, both random ones and variants.
const BLOCK: usize = 512;

/// The first wave takes one fault in this many.
const FIRST_STRIDE: usize = 128;
const LEAST_WAVE: usize = 16;

/// A block is simulated for this many times its cost in searches, made or spared.
const SEARCH_PER_SIMULATION: u64 = 4;

pub(super) struct Target {
    pub(super) fault: FaultId,
    /// How many of the random patterns detect it.
    pub(super) ease: u32,
    /// How many faults were undecided when it was decided: the hardest are left to the last.
    company: usize,
    /// Missing for faults whose test the first attempt found.
    pub(super) test: Option<TestId>,
}

pub(super) struct Survey {
    /// The faults that are still open, hardest first.
    pub(super) targets: Vec<Target>,
    pub(super) known: KnownTests,
    /// The places of the targets that are not decided yet, ascending.
    missed: Vec<usize>,
}

pub(super) fn run(campaign: &mut Campaign, solvers: &Solvers) -> Survey {
    let mut source = WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    let scouts = source.draw(BLOCK);
    let began = Instant::now();
    let mut survey = Survey::scouted(campaign, &scouts);
    // If the run is cut short, each block of the known tests is simulated once more.
    let block_time = began.elapsed();
    let reserve = |campaign: &Campaign, survey: &Survey| {
        campaign.stop.reserve(block_time * (1 + survey.known.len().div_ceil(BLOCK) as u32));
    };
    reserve(campaign, &survey);
    for attempt in Attempt::IN_TURN {
        let mut untried = survey.missed.clone();
        let mut size = (untried.len() / FIRST_STRIDE).clamp(LEAST_WAVE, 256);
        while !untried.is_empty() && !campaign.stop.is_due() {
            let sample: Vec<_> =
                untried.iter().copied().step_by(untried.len().div_ceil(size)).collect();
            let faults: Vec<_> = sample.iter().map(|&index| survey.targets[index].fault).collect();
            let wave = Wave::of(campaign, solvers, attempt, &faults, &scouts);
            let search_work = 1 + wave.work / sample.len() as u64;
            survey.record(campaign, attempt, &sample, wave.findings);
            survey.spread(campaign, wave.tests, attempt, search_work, &mut source);
            untried.retain(|index| {
                sample.binary_search(index).is_err() && survey.missed.binary_search(index).is_ok()
            });
            size = LEAST_WAVE.max(
                (SEARCH_PER_SIMULATION * survey.simulation_work(campaign) / search_work) as usize,
            );
            reserve(campaign, &survey);
            campaign.report("searching");
        }
    }
    survey.targets.retain(|target| campaign.is_open(target.fault));
    survey.targets.sort_by_key(|target| (target.ease, target.company));
    survey
}

impl Survey {
    fn scouted(campaign: &Campaign, scouts: &Patterns) -> Self {
        let open = campaign.open();
        let (counts, firsts) =
            campaign.simulator.counts_and_firsts(campaign.faults, &open, scouts, &campaign.stop);
        let mut known = KnownTests::new(scouts.width());
        let tests = known.add_firsts(scouts, &firsts, RANDOM);
        let target = |((fault, ease), test)| Target { fault, ease, company: 0, test };
        Self {
            targets: open.into_iter().zip(counts).zip(tests).map(target).collect(),
            known,
            missed: (0..firsts.len()).filter(|&index| firsts[index].is_none()).collect(),
        }
    }

    fn record(
        &mut self,
        campaign: &mut Campaign,
        attempt: Attempt,
        sample: &[usize],
        findings: Vec<(usize, Finding)>,
    ) {
        let (mut decided, is_ending) = (Vec::new(), campaign.stop.is_due());
        for (turn, Finding { fit, test }) in findings {
            let index = sample[turn];
            let test = test.map(|test| self.known.add(&test, attempt.method()));
            self.targets[index] =
                Target { company: self.missed.len(), test, ..self.targets[index] };
            // In a run that has to end, only the simulation of the wave's tests can give it one.
            let is_lost = fit == Fit::Added && test.is_none() && is_ending;
            decided.extend((fit != Fit::Unknown && !is_lost).then_some(index));
            if fit == Fit::Impossible {
                campaign.settle_untestable(self.targets[index].fault, attempt.method());
            }
        }
        self.missed.retain(|index| decided.binary_search(index).is_err());
    }

    /// Simulates a wave's tests, and then generations of variants. One search costs `search_work`.
    fn spread(
        &mut self,
        campaign: &Campaign,
        mut parents: Patterns,
        attempt: Attempt,
        search_work: u64,
        source: &mut WeightedRandom,
    ) {
        let mut before = self.missed.len();
        self.simulate(campaign, &parents, attempt.method());
        while !parents.is_empty() && !self.missed.is_empty() && !campaign.stop.is_due() {
            let spared = (before - self.missed.len()) as u64 + 1;
            if spared * search_work < SEARCH_PER_SIMULATION * self.simulation_work(campaign) {
                break;
            }
            before = self.missed.len();
            parents = self.simulate(campaign, &source.vary(&parents, BLOCK), RANDOM);
        }
    }

    /// What simulating a block costs, in the steps of structural search.
    fn simulation_work(&self, campaign: &Campaign) -> u64 {
        (4 * campaign.network.as_ref().map_or(0, |network| network.node_count())
            + 100 * campaign.circuit.input_count()
            + 30 * self.missed.len()) as u64
    }

    /// Decides the targets that `tests` detect, and returns the tests that did so.
    fn simulate(
        &mut self,
        campaign: &Campaign,
        tests: &Patterns,
        method: &'static str,
    ) -> Patterns {
        let faults: Vec<_> = self.missed.iter().map(|&index| self.targets[index].fault).collect();
        // A test that is not simulated is lost, even if the run has to end.
        let stop = &campaign.stop.with_grace(GRACE / 4);
        let firsts = campaign.simulator.first_detections(campaign.faults, &faults, tests, stop);
        let found = self.known.add_firsts(tests, &firsts, method);
        for (&index, test) in self.missed.iter().zip(found) {
            self.targets[index] =
                Target { company: self.missed.len(), test, ..self.targets[index] };
        }
        self.missed.retain(|&index| self.targets[index].test.is_none());
        let mut useful: Vec<_> = firsts.into_iter().flatten().map(|first| first as usize).collect();
        useful.sort_unstable();
        useful.dedup();
        tests.select(useful)
    }
}
