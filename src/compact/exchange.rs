//! A search for a smaller set that only simulates: patterns are exchanged for others from a pool.
//!
//! Where every fault has many tests, the hard part is to choose among them, and a pattern that a
//! search builds is no better than one of many that are tried. Each round makes a pool of the set,
//! of patterns that were in it lately, of their mutants and of periodic patterns. Those last suit
//! arrays of equal cells, which they give the same few vectors from one end to the other. The row
//! weighting search then looks for a cover with one pattern fewer than the best.
//!
//! The pool is simulated only against the faults that the set detects seldom, or has ever missed.

use std::cmp::Reverse;

use fastrand::Rng;

use super::{ByTarget, Problem};
use crate::Patterns;
use crate::cover::Weighting;
use crate::pattern::{Mutation, periodic};
use crate::tuning::TUNING;

pub(super) struct Exchange<'p, 'a> {
    problem: &'p Problem<'a>,
    /// The set in hand, and then the patterns that were in it, the latest first.
    pool: Patterns,
    size: usize,
    /// What a fault has gained while it was undetected.
    weights: ByTarget<u32>,
    has_succeeded: bool,
    random: Rng,
}

impl<'p, 'a> Exchange<'p, 'a> {
    /// None unless periodic patterns detect most of the faults that `patterns` detect only once, and
    /// a trial with a part of `steps` can pay for a round.
    pub(super) fn new(
        problem: &'p Problem<'a>,
        patterns: &Patterns,
        steps: u64,
        mut random: Rng,
    ) -> Option<Self> {
        let tuning = TUNING.exchange;
        if patterns.len() > tuning.pool / tuning.kept_divisor
            || pool_steps(problem, 0) > steps / tuning.trial_divisor
            || !problem.is_plain_cover()
        {
            return None;
        }
        let (counts, radices) = (problem.counts(patterns), problem.circuit().input_radices());
        let essential: Vec<_> = counts.indices().filter(|&target| counts[target] == 1).collect();
        let rows = (0..TUNING.simulation.block).map(|_| periodic(radices, &mut random));
        let matrix = problem.detections(&essential, &Patterns::from_rows(radices.len(), rows));
        let missed = (0..essential.len()).filter(|&row| matrix.count_ones(row) == 0).count();
        (missed <= essential.len() / tuning.missed_divisor).then(|| Self {
            problem,
            pool: patterns.clone(),
            size: patterns.len(),
            weights: vec![0; counts.len()].into(),
            has_succeeded: false,
            random,
        })
    }

    /// A complete set that is smaller than `best`, if about so many `steps` find one. No set is
    /// smaller than `floor`.
    pub(super) fn advance(
        &mut self,
        best: &Patterns,
        floor: usize,
        steps: u64,
    ) -> Option<Patterns> {
        if self.size >= best.len() {
            let former = self.pool.split_off(self.size);
            (self.pool, self.size) = (best.clone(), best.len());
            self.pool.extend(former.rows());
        }
        let (mut smaller, mut spent) = (None::<Patterns>, 0);
        loop {
            let ceiling = smaller.as_ref().unwrap_or(best).len();
            self.has_succeeded |= smaller.is_some();
            let divisor = if self.has_succeeded { 1 } else { TUNING.exchange.trial_divisor };
            if spent >= steps / divisor || ceiling <= floor.max(1) || self.problem.stop.is_due() {
                return smaller;
            }
            let (cover, steps) = self.round(floor.max(1));
            smaller = cover.filter(|cover| cover.len() < ceiling).or(smaller);
            spent += steps;
        }
    }

    /// The smallest complete set that one pool has given, and the steps that this took.
    fn round(&mut self, floor: usize) -> (Option<Patterns>, u64) {
        let (problem, tuning) = (self.problem, TUNING.exchange);
        let counts = problem.counts(&self.pool.select(0..self.size));
        let is_watched = |&it: &_| counts[it] <= tuning.watched_detections || self.weights[it] > 0;
        let watched: Vec<_> = counts.indices().filter(is_watched).collect();
        self.fill_pool();
        let matrix = problem.detections(&watched, &self.pool);
        let nets = problem.circuit().net_count();
        let check = tuning.steps_per_item / 2 * (counts.len() + nets) as u64;
        let simulation = check + pool_steps(problem, watched.len());

        let weights = &mut Vec::from_iter(watched.iter().map(|&it| 1 + self.weights[it]));
        let mut search = Weighting::new(&matrix, weights, (0..self.size).collect());
        let (mut complete, mut steps) = (None, simulation);
        let operations = simulation * TUNING.cover.operations_per_step;
        while search.operations < operations && !problem.stop.is_due() {
            if !search.is_cover() {
                search.swap(&mut self.random);
                continue;
            }
            let cover = self.pool.select(search.chosen.iter().copied());
            steps += check;
            if problem.counts(&cover).iter().any(|&count| count == 0) {
                break;
            }
            complete = Some(cover);
            if search.chosen.len() <= floor {
                break;
            }
            search.shrink();
        }

        let Weighting { chosen, moved, operations, .. } = search;
        watched.iter().zip(weights).for_each(|(&it, weight)| self.weights[it] = *weight - 1);
        let mut former: Vec<_> = (0..self.pool.len()).filter(|row| !chosen.contains(row)).collect();
        former.sort_by_key(|&row| Reverse(moved[row]));
        former.truncate(tuning.pool / tuning.kept_divisor);
        self.size = chosen.len();
        self.pool = self.pool.select(chosen.into_iter().chain(former));
        (complete, steps + operations / TUNING.cover.operations_per_step)
    }

    fn fill_pool(&mut self) {
        let Self { problem, pool, size, random, .. } = self;
        let (radices, kept) = (problem.circuit().input_radices(), pool.len());
        while pool.len() < TUNING.exchange.pool {
            if random.bool() {
                pool.push(&periodic(radices, random));
                continue;
            }
            let [first, other] = [(); 2].map(|()| {
                let among = if random.bool() { *size } else { kept };
                pool.row(random.usize(..among))
            });
            let mut child = first.to_vec();
            let mutation = Mutation::ALL[random.usize(..Mutation::ALL.len())];
            mutation.apply(&mut child, other, radices, random);
            pool.push(&child);
        }
    }
}

/// What simulating a pool against so many faults costs.
fn pool_steps(problem: &Problem, faults: usize) -> u64 {
    let blocks = TUNING.exchange.pool / TUNING.simulation.block;
    TUNING.exchange.steps_per_item * (blocks * (faults + problem.circuit().net_count())) as u64
}
