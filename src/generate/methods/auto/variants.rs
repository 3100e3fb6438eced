//! Simulating variants of the tests found so far, for as long as that is cheaper than searching.
//!
//! A test for a hard fault nearly detects its neighbours, and those in the next bit slice. So the
//! parents are the latest tests, and those of faults beside an undecided one. As in a fuzzer, each
//! mutation is used in proportion to what it has lately found.
//!
//! A rare pattern often detects many faults at once, as when it has a long carry. Then a sample of
//! the faults is enough to find it, and only the patterns so found are simulated against all.

use fastrand::Rng;
use rayon::prelude::*;

use super::ranking::{Ranking, most_rows};
use crate::Patterns;
use crate::generate::Campaign;
use crate::generate::methods::random_phase::RANDOM;
use crate::logic::Radix;
use crate::pattern::Mutation;
use crate::tuning::TUNING;

pub(super) struct Variants {
    random: Rng,
    /// For each mutation, the useful patterns that it has lately made, in 256ths.
    successes: [u32; Mutation::ALL.len()],
    /// The steps that simulation has earned and not spent.
    credit: u64,
    /// Those that it has spent since it last decided a fault.
    in_vain: u64,
    /// The faults that it has lately decided, and the patterns that did so.
    decided: usize,
    useful: usize,
}

impl Variants {
    pub(super) fn new(random: Rng) -> Self {
        Self { random, successes: Default::default(), credit: 0, in_vain: 0, decided: 0, useful: 0 }
    }

    /// Goes on after a batch whose tests have `spared` so many searches. Deciding a fault by search
    /// costs `price` steps, and the batch has spent `given_up` on searches that decided nothing.
    /// Returns whether it had to break off, at the end of a `turn` of so many steps.
    pub(super) fn advance(
        &mut self,
        campaign: &Campaign,
        ranking: &mut Ranking,
        (mut spared, mut turn): (usize, u64),
        (price, given_up): (u64, u64),
    ) -> bool {
        let tuning = TUNING.variants;
        let allowed = (tuning.prices_in_vain * price).saturating_sub(self.in_vain + self.credit);
        self.credit += given_up.min(allowed);
        let most_blocks = tuning.blocks_at_once.min(most_rows(campaign) / TUNING.simulation.block);
        while !ranking.undecided.is_empty() && ranking.known.len() > 0 && !campaign.stop.is_due() {
            let sample = self.sample_size(campaign, ranking);
            let block_steps = ranking.block_steps(campaign, sample);
            let earned = spared as u64 * price / tuning.spared_divisor;
            self.credit += earned.min(price + tuning.blocks_earned * block_steps);
            let blocks = (self.credit / block_steps).min(most_blocks as u64);
            if blocks == 0 {
                break;
            }
            if turn == 0 {
                // Prices change, so the next turn has to earn the rest anew.
                self.credit = blocks * block_steps;
                return true;
            }
            turn = turn.saturating_sub(blocks * block_steps);
            self.credit -= blocks * block_steps;
            spared =
                self.simulate(campaign, ranking, sample, blocks as usize * TUNING.simulation.block);
            self.in_vain = if spared > 0 { 0 } else { self.in_vain + blocks * block_steps };
        }
        false
    }

    /// So many faults that a useful pattern is likely to detect one, and at least as many as cost
    /// what a block does without any.
    fn sample_size(&self, campaign: &Campaign, ranking: &Ranking) -> usize {
        let all = ranking.undecided.len();
        let likely = all * (self.useful + 1) / (self.decided + 1);
        let [none, one] = [0, 1].map(|faults| ranking.block_steps(campaign, faults));
        likely.max((none / (one - none)) as usize).clamp(1, all)
    }

    /// Returns how many faults `count` variants have decided, which are tried on `sample` first.
    fn simulate(
        &mut self,
        campaign: &Campaign,
        ranking: &mut Ranking,
        sample: usize,
        count: usize,
    ) -> usize {
        let (variants, mutations) = self.make(campaign.circuit.input_radices(), ranking, count);
        let before = ranking.undecided.len();
        let stride = before / sample;
        let sample = ranking.undecided.iter().skip(self.random.usize(..stride)).step_by(stride);
        let sample: Vec<_> = sample.copied().collect();
        let mut useful =
            ranking.simulate_among(campaign, &sample, &variants, RANDOM, &campaign.stop);
        useful.sort_unstable();
        useful.dedup();
        if stride > 1 && !useful.is_empty() {
            let tests = variants.select(useful.iter().map(|&row| row as usize));
            ranking.simulate(campaign, &tests, RANDOM, &campaign.stop);
        }
        let decided = before - ranking.undecided.len();
        if decided > 0 {
            self.decided = self.decided - self.decided / 4 + decided;
            self.useful = self.useful - self.useful / 4 + useful.len();
        }
        for row in useful {
            self.successes.iter_mut().for_each(|it| *it -= *it / TUNING.variants.remembered);
            self.successes[mutations[row as usize]] += 256;
        }
        decided
    }

    /// So many variants, and the mutation that made each.
    fn make(
        &mut self,
        radices: &[Radix],
        ranking: &Ranking,
        count: usize,
    ) -> (Patterns, Vec<usize>) {
        let rows = TUNING.variants.rows_per_task;
        let seeds: Vec<_> = (0..count / rows).map(|_| self.random.fork()).collect();
        let make_some = |mut random: Rng| {
            let (mut variants, random) = (Patterns::new(radices.len()), &mut random);
            variants.reserve(rows);
            let mutations: Vec<_> = (0..rows).map(|_| self.mutation(random)).collect();
            for (row, &mutation) in mutations.iter().enumerate() {
                let [first, other] = [(); 2].map(|()| parent(ranking, random));
                variants.push(first);
                Mutation::ALL[mutation].apply(variants.row_mut(row), other, radices, random);
            }
            (variants, mutations)
        };
        let (parts, mutations): (Vec<_>, Vec<_>) = seeds.into_par_iter().map(make_some).unzip();
        (Patterns::concat(radices.len(), &parts), mutations.concat())
    }

    /// An index in [`Mutation::ALL`].
    fn mutation(&self, random: &mut Rng) -> usize {
        let weights = self.successes.map(|successes| successes + 256);
        let mut left = random.u32(..weights.iter().sum::<u32>());
        let is_chosen = |&weight: &u32| left.checked_sub(weight).map(|rest| left = rest).is_none();
        weights.iter().position(is_chosen).expect("the draw is below the sum")
    }
}

fn parent<'r>(ranking: &'r Ranking, random: &mut Rng) -> &'r [u8] {
    let Ranking { targets, undecided, known, .. } = ranking;
    let reach = TUNING.variants.neighbours;
    if random.bool() {
        let index = undecided[random.usize(..undecided.len())];
        let near = &targets[index.saturating_sub(reach)..targets.len().min(index + reach + 1)];
        let tests = (0..TUNING.variants.neighbours_tried)
            .filter_map(|_| near[random.usize(..near.len())].test);
        if let Some(latest) = tests.max() {
            return known.get(latest).0;
        }
    }
    let age = random.usize(..known.len())
        >> random.u32(..=known.len().ilog2().saturating_sub(TUNING.variants.latest.ilog2()));
    known.patterns().row(known.len() - 1 - age)
}
