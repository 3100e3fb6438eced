//! When to simulate filtered random patterns: once variants have gone on for long, and while it
//! decides a fault for less than a search does.

use rayon::prelude::*;

use super::ranking::Ranking;
use crate::Patterns;
use crate::engine::structural::{Filter, Network, RareNodes};
use crate::generate::Campaign;
use crate::tuning::TUNING;

/// What its tests are credited to.
const FILTERED: &str = "filtered";

pub(super) struct Filtering<'a> {
    network: &'a Network<'a>,
    nodes: RareNodes,
    filter: Option<Filter<'a>>,
    /// The filter is made anew once so many tests are known.
    renewal: usize,
    /// What it has lately spent and decided.
    steps: u64,
    decided: u64,
    /// The steps of the searches that have given up since it last decided a fault.
    given_up: u64,
}

impl<'a> Filtering<'a> {
    pub(super) fn new(
        campaign: &mut Campaign,
        network: &'a Network<'a>,
        ranking: &Ranking,
    ) -> Self {
        let Campaign { circuit, faults, random, stop, .. } = campaign;
        let hard =
            ranking.targets.iter().filter(|it| it.random_detections == 0 && it.test.is_some());
        let stems = hard.map(|it| circuit.line_net(circuit.region_end(faults.line(it.fault))));
        let nodes = RareNodes::among(network, stems, random, stop);
        Self { network, nodes, filter: None, renewal: 0, steps: 0, decided: 0, given_up: 0 }
    }

    /// What it has lately cost to decide one fault, in steps.
    pub(super) fn price(&self) -> u64 {
        self.steps.checked_div(self.decided).filter(|_| self.filter.is_some()).unwrap_or(u64::MAX)
    }

    /// Goes on for at most about `steps`, after a batch that has spent `given_up` on searches that
    /// decided nothing. Deciding a fault by search has lately cost `price` steps.
    pub(super) fn advance(
        &mut self,
        campaign: &mut Campaign,
        ranking: &mut Ranking,
        mut steps: u64,
        (price, given_up): (u64, u64),
    ) {
        let tuning = TUNING.filter;
        self.given_up += given_up;
        while steps > 0
            && self.steps <= self.decided * price + self.given_up / tuning.waste_divisor
            && !ranking.undecided.is_empty()
            && !campaign.stop.is_due()
        {
            let before = ranking.undecided.len();
            let spent = self.learn(campaign, ranking) + self.simulate(campaign, ranking);
            let decided = (before - ranking.undecided.len()) as u64;
            if decided > 0 {
                self.steps -= self.steps / tuning.remembered;
                self.decided -= self.decided.div_ceil(tuning.remembered);
                self.given_up = 0;
            }
            (self.steps, self.decided) = (self.steps + spent, self.decided + decided);
            steps = if self.filter.is_some() { steps.saturating_sub(spent) } else { 0 };
        }
    }

    /// Makes a new filter, if enough tests have come since the last. Returns its steps.
    fn learn(&mut self, campaign: &mut Campaign, ranking: &Ranking) -> u64 {
        let (tuning, known) = (TUNING.filter, ranking.known.len());
        if known < self.renewal {
            return 0;
        }
        let tests = ranking.known.patterns().select(known.saturating_sub(tuning.tests)..known);
        let (filter, steps) =
            Filter::like(&tests, (self.network, &self.nodes), &mut campaign.random, &campaign.stop);
        (self.filter, self.renewal) = (filter, known + tuning.new_tests);
        steps
    }

    /// One round. Returns its steps.
    fn simulate(&self, campaign: &mut Campaign, ranking: &mut Ranking) -> u64 {
        let Some(filter) = &self.filter else { return 0 };
        let seeds: Vec<_> = (0..TUNING.filter.cofactors).map(|_| campaign.random.fork()).collect();
        let stop = &campaign.stop;
        let tasks = seeds.into_par_iter().with_max_len(1);
        let (parts, steps): (Vec<_>, Vec<_>) =
            tasks.map(|mut random| filter.draw(&mut random, stop)).unzip();
        let passed = Patterns::concat(campaign.circuit.input_count(), &parts);
        let (blocks, faults) =
            (passed.len().div_ceil(TUNING.simulation.block), ranking.undecided.len());
        ranking.simulate(campaign, &passed, FILTERED, stop);
        steps.into_iter().sum::<u64>() + blocks as u64 * ranking.block_steps(campaign, faults)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::generate::methods::auto::testing::with_campaign;
    use crate::generate::methods::random_phase::RANDOM;
    use crate::testing::arithmetic::truncating_adder;
    use crate::testing::detects;
    use crate::{FaultList, FaultModel};

    #[test]
    fn it_finds_longer_carries_than_the_tests_so_far_have() {
        for (radix, digits) in [(2, 19), (3, 12)] {
            let circuit = &truncating_adder(radix, digits, digits);
            let faults = &FaultList::new(circuit, &FaultModel::default()).unwrap();
            let random = &mut Rng::with_seed(1);
            let mut uniform = |rows| {
                let row = |_| Vec::from_iter((0..2 * digits).map(|_| random.u8(..radix as u8)));
                Patterns::from_rows(2 * digits, (0..rows).map(row))
            };
            with_campaign(circuit, faults, |campaign, (network, _)| {
                let mut ranking = Ranking::by_simulating(campaign, &uniform(512));
                ranking.simulate(campaign, &uniform(20_000), RANDOM, &campaign.stop);
                let missed = ranking.undecided.clone();
                let mut filtering = Filtering::new(campaign, network, &ranking);
                filtering.advance(campaign, &mut ranking, 1 << 22, (1 << 30, 0));
                let tests = missed.iter().map(|&it| &ranking.targets[it]);
                let found: Vec<_> = tests.filter_map(|it| Some((it.fault, it.test?))).collect();
                assert!(found.len() > 20, "{} of {} at radix {radix}", found.len(), missed.len());
                for (fault, test) in found {
                    assert!(detects(circuit, ranking.known.get(test).0, faults.get(fault)));
                }
            });
        }
    }
}
