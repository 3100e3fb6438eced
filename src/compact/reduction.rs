//! Essential fault reduction (Hamzaoglu and Patel, 1998), as a local search for a complete set with
//! fewer patterns. A fault is *essential* to the only pattern that detects it.
//!
//! 1. The patterns with the fewest essential faults are removed, which leaves those undetected.
//! 2. The others are rebuilt in turn. Each keeps its essential faults, takes undetected ones where
//!    they fit, and then takes the essential faults of the patterns that are the next to go.
//! 3. Once no fault is undetected, the set is the best so far, and step 1 comes again.
//!
//! To get past dead ends, every fault has a weight that grows while it is undetected, as in the row
//! weighting search for set covering (Gao and others, 2015). Once no pattern has room, an undetected
//! fault may displace lighter ones.

use std::cmp::Reverse;

use fastrand::Rng;
use index_vec::IndexVec;
use rayon::prelude::*;

use super::detection_counts::{DetectionCounts, PatternId, by_pattern};
use super::problem::{ByTarget, Problem, TargetId};
use crate::engine::structural::Solver;
use crate::engine::{Engine, Fit, add_secondary_faults};
use crate::tuning::{Limits, TUNING};
use crate::{Patterns, cover};

pub(super) struct Reducer<'p, 'a> {
    problem: &'p Problem<'a>,
    /// The smallest complete set so far.
    pub(super) best: Patterns,
    /// The set in hand, which may leave faults undetected.
    rows: IndexVec<PatternId, Vec<u8>>,
    counts: DetectionCounts,
    weights: ByTarget<u32>,
    /// The patterns that this sweep has yet to rebuild.
    waiting: Vec<PatternId>,
    /// How many patterns fewer than the best set the search aims at. It halves when that fails.
    stride: usize,
    /// Patterns rebuilt since one was last removed.
    rebuilt: usize,
    random: Rng,
    /// How often every pattern has been rebuilt.
    pub(super) sweeps: usize,
    pub(super) steps: u64,
}

/// What the patterns of one batch are offered, each list in the order to try.
struct Offer {
    undetected: Vec<TargetId>,
    essential: Vec<TargetId>,
    /// Every pattern has had the chance to take the undetected faults.
    is_stalled: bool,
}

impl<'p, 'a> Reducer<'p, 'a> {
    /// `patterns` must be complete.
    pub(super) fn new(
        problem: &'p Problem<'a>,
        patterns: Patterns,
        witness: &[TargetId],
        random: Rng,
    ) -> Self {
        let mut weights =
            ByTarget::from(vec![TUNING.reduction.first_weight; problem.targets.len()]);
        witness.iter().for_each(|&target| weights[target] = TUNING.reduction.witness_weight);
        let mut reducer = Self {
            problem,
            rows: patterns.rows().map(Vec::from).collect(),
            stride: if problem.needs_each_once() {
                patterns.len().div_ceil(TUNING.reduction.first_stride_divisor)
            } else {
                1
            },
            best: patterns,
            counts: DetectionCounts::default(),
            weights,
            waiting: Vec::new(),
            rebuilt: 0,
            random,
            sweeps: 0,
            steps: 0,
        };
        reducer.begin_sweep();
        reducer
    }

    /// Rebuilds a few patterns, or removes one. No set is smaller than `floor`.
    pub(super) fn step(&mut self, floor: usize) {
        let mut lightest_first: Vec<_> = self.rows.indices().collect();
        lightest_first
            .sort_by_cached_key(|&pattern| self.weight_of(self.counts.essential_to(pattern)));
        let mut undetected = self.counts.undetected();
        if undetected.is_empty()
            || self.rows.len() > floor.max(self.best.len().saturating_sub(self.stride))
        {
            return self.remove(lightest_first[0]);
        }
        self.random.shuffle(&mut undetected);
        undetected.sort_by_key(|&target| Reverse(self.weights[target]));
        undetected.iter().for_each(|&target| self.weights[target] += 1);
        let essential =
            lightest_first.iter().flat_map(|&pattern| self.counts.essential_to(pattern));
        let essential = essential.filter(|&target| self.counts.surplus(target) == 0).collect();
        let is_stalled = self.rebuilt >= self.rows.len();
        self.rebuild_batch(&Offer { undetected, essential, is_stalled });
        if self.waiting.is_empty() {
            self.sweeps += 1;
            self.begin_sweep();
            self.complete_from_best();
        }
    }

    /// Completes the set with patterns of the best one, which may well give a smaller one.
    fn complete_from_best(&mut self) {
        if self.rows.len() + 1 >= self.best.len() {
            return;
        }
        let matrix = self.problem.detections(&self.counts.undetected(), &self.best);
        let Some(missing) = cover::smallest(&matrix, 0, self.problem.stop) else { return };
        let mut complete = self.patterns();
        complete.extend(self.best.select(missing).rows());
        if complete.len() < self.best.len() {
            self.stride = self.stride.min(2 * (self.best.len() - complete.len()));
            self.best = complete;
        } else {
            self.stride = self.stride.div_ceil(2);
        }
        if self.rows.len() + self.stride < self.best.len() {
            self.rows = self.best.rows().map(Vec::from).collect();
            self.begin_sweep();
        }
    }

    /// Makes the set in hand the best one, if it is complete and smaller. Returns the best size.
    pub(super) fn update_best(&mut self) -> usize {
        if self.rows.len() < self.best.len() && self.counts.undetected().is_empty() {
            self.best = self.patterns();
        }
        self.best.len()
    }

    /// Takes a complete set that is smaller than the best.
    pub(super) fn go_on_from(&mut self, smaller: Patterns) {
        (self.rows, self.best) = (smaller.rows().map(Vec::from).collect(), smaller);
        self.begin_sweep();
    }

    /// The set in hand.
    pub(super) fn patterns(&self) -> Patterns {
        Patterns::from_rows(self.best.width(), &self.rows)
    }

    fn begin_sweep(&mut self) {
        self.counts = DetectionCounts::of(self.problem, &self.patterns());
        let steps_per_fault = TUNING.reduction.sweep_steps_per_fault
            + self.rows.len() / TUNING.reduction.sweep_patterns_per_step;
        self.steps += (self.problem.targets.len() * steps_per_fault) as u64;
        self.waiting = self.rows.indices().collect();
        self.random.shuffle(&mut self.waiting);
    }

    fn weight_of(&self, targets: impl Iterator<Item = TargetId>) -> u64 {
        targets.map(|target| u64::from(self.weights[target])).sum()
    }

    fn remove(&mut self, pattern: PatternId) {
        self.rows.swap_remove(pattern);
        self.counts.swap_remove(pattern);
        self.waiting.retain(|&pattern| pattern != self.rows.next_idx());
        self.rebuilt = 0;
    }

    fn rebuild_batch(&mut self, offer: &Offer) {
        // An even number keeps two threads busy.
        let size = self.rows.len() / TUNING.reduction.batch_divisor / 2 * 2;
        let size = size.clamp(2, TUNING.reduction.patterns_per_batch);
        let batch = self.waiting.split_off(self.waiting.len().saturating_sub(size));
        self.rebuilt += batch.len();
        let seeds: Vec<_> = batch.iter().map(|_| self.random.u64(..)).collect();
        let rebuild = |(&pattern, seed): (&PatternId, u64)| {
            self.problem.solvers.with(&self.rows[pattern], |solver| {
                self.rebuild(solver, pattern, offer, &mut Rng::with_seed(seed));
                (solver.pattern(), solver.work().steps)
            })
        };
        let (rows, steps): (Vec<_>, Vec<_>) =
            batch.par_iter().zip(seeds).with_max_len(1).map(rebuild).unzip();
        let watched = &self.counts.with_at_most(TUNING.reduction.watched_surplus);
        let matrix =
            self.problem.detections(watched, &Patterns::from_rows(self.best.width(), &rows));
        let simulated = (watched.len() + self.problem.circuit().net_count()) as u64;
        self.steps += steps.iter().sum::<u64>() + TUNING.reduction.batch_steps_per_item * simulated;
        for ((pattern, row), detected) in
            batch.into_iter().zip(rows).zip(by_pattern(&matrix, watched))
        {
            self.keep_unless_worse(pattern, row, detected);
        }
    }

    /// Patterns of one batch know nothing of each other, so simulation decides.
    fn keep_unless_worse(&mut self, pattern: PatternId, row: Vec<u8>, detected: Vec<TargetId>) {
        let others = || self.rows.iter().map(Vec::as_slice).chain(self.problem.taken.rows());
        if others().any(|other| other == row) {
            return;
        }
        let before = self.counts.replace(pattern, Vec::new());
        let worth = |targets: &[TargetId]| {
            self.weight_of(targets.iter().copied().filter(|&it| self.counts.surplus(it) < 0))
        };
        if worth(&detected) >= worth(&before) {
            self.rows[pattern] = row;
            self.counts.replace(pattern, detected);
        } else {
            self.counts.replace(pattern, before);
        }
    }

    /// Step 2, for one pattern.
    fn rebuild(&self, solver: &mut Solver, pattern: PatternId, offer: &Offer, random: &mut Rng) {
        let fault = |&target: &TargetId| self.problem.fault(target);
        let mut own: Vec<_> = self.counts.essential_to(pattern).collect();
        random.shuffle(&mut own);
        own.sort_by_key(|&target| Reverse(self.weights[target]));
        let is_new =
            |target: &&TargetId| self.counts.detected_by(pattern).binary_search(target).is_err();

        let displaces = |_| {
            let target = offer.undetected[random.usize(..offer.undetected.len())];
            is_new(&&target) && self.displace(solver, target, pattern, &own)
        };
        if !(offer.is_stalled && (0..TUNING.reduction.displacements).any(displaces)) {
            own.iter().for_each(|target| _ = solver.add(fault(target), Limits::NONE));
        }
        let undetected = offer.undetected.iter().map(fault);
        add_secondary_faults(solver, undetected, TUNING.reduction.for_undetected);

        let essential = offer.essential.iter().copied();
        let mut essential: Vec<_> =
            essential.filter(|target| solver.allows_necessary(fault(target))).collect();
        solver.work().steps += TUNING.reduction.steps_per_offer * offer.essential.len() as u64;
        if offer.is_stalled {
            // The same order would give the same pattern again.
            essential.sort_by_cached_key(|&target| random.u32(..) / self.weights[target]);
        }
        let essential = essential.iter().filter(is_new).map(fault);
        add_secondary_faults(solver, essential, TUNING.reduction.for_essential);
    }

    /// Adds an undetected fault first, and then the pattern's own. Once more weight is lost than
    /// gained, it fails, and the solver starts again.
    fn displace(
        &self,
        solver: &mut Solver,
        undetected: TargetId,
        pattern: PatternId,
        own: &[TargetId],
    ) -> bool {
        let mut fits =
            |target, limits| solver.add(self.problem.fault(target), limits) == Fit::Added;
        let limits = Limits::conflicts(TUNING.reduction.for_undetected.limits.conflicts);
        let mut gain = i64::from(self.weights[undetected]);
        let is_gain = fits(undetected, TUNING.reduction.displacing)
            && own.iter().all(|&target| {
                if !fits(target, limits) {
                    gain -= i64::from(self.weights[target]);
                }
                gain >= 0
            });
        if !is_gain {
            solver.start(&self.rows[pattern]);
        }
        is_gain
    }
}
