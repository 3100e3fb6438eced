//! Local search for a complete set with one pattern fewer, again and again.
//!
//! A few patterns are thrown out, which leaves some faults *lost*. The others are then rebuilt in turn:
//! each keeps the faults that only it detects, takes lost faults where they fit, and then takes the
//! essential faults of the patterns that have fewest, which are the next to go. That much is the
//! essential fault reduction of Hamzaoglu and Patel. To get past its dead ends, every fault has a
//! weight that grows while it is lost, as in row-weighting search for set cover, and once no pattern
//! has room, a lost fault may push lighter ones out.

use std::cmp::Reverse;

use fastrand::Rng;
use rayon::prelude::*;

use super::tally::{Tally, by_pattern};
use super::{Problem, cover};
use crate::Patterns;
use crate::engine::structural::{Fit, Limits, Patience, Solver};

const FIRST_WEIGHT: u32 = 4;

/// Each fault of the witness needs a pattern of its own, so throwing that out seldom helps.
const WITNESS_WEIGHT: u32 = 200;

/// Faults with more detections to spare than this are not simulated after each change.
const MOST_SPARE_WATCHED: i32 = 2;

/// Patterns rebuilt side by side. Fixed, so that threads change nothing.
const WIDEST_BATCH: usize = 8;

/// At first, one pattern in this many is thrown out at once.
const FIRST_STRIDE_DIVISOR: usize = 8;

const PUSHES_TRIED: usize = 2;

const FOR_LOST: Patience =
    Patience { limits: Limits { conflicts: 10, cone: 100 }, failures: 50, earned: 1 };
const FOR_TIGHT: Patience =
    Patience { limits: Limits { conflicts: 4, cone: 100 }, failures: 20, earned: 1 };

pub(super) struct Shrinker<'p, 'a> {
    problem: &'p Problem<'a>,
    /// The smallest complete set so far.
    pub(super) best: Patterns,
    rows: Vec<Vec<u8>>,
    tally: Tally,
    weights: Vec<u32>,
    /// The patterns that this sweep has yet to rebuild.
    waiting: Vec<usize>,
    /// How many patterns fewer than the best set the search aims at. It halves when that fails.
    stride: usize,
    /// Patterns rebuilt since one was last thrown out.
    rebuilt: usize,
    random: Rng,
    /// How often every pattern has been rebuilt.
    pub(super) sweeps: usize,
    /// In the steps of [`Solver::work`].
    pub(super) work: u64,
}

/// What the patterns of one batch are offered, each list in the order to try.
struct Offer {
    lost: Vec<u32>,
    /// The faults that have no detection to spare.
    tight: Vec<u32>,
    /// Every pattern has had the chance to take the lost faults.
    is_stalled: bool,
}

impl<'p, 'a> Shrinker<'p, 'a> {
    /// `patterns` must be complete.
    pub(super) fn new(
        problem: &'p Problem<'a>,
        patterns: Patterns,
        witness: &[u32],
        random: Rng,
    ) -> Self {
        let mut weights = vec![FIRST_WEIGHT; problem.targets.len()];
        witness.iter().for_each(|&fault| weights[fault as usize] = WITNESS_WEIGHT);
        let mut shrinker = Self {
            problem,
            rows: patterns.rows().map(Vec::from).collect(),
            stride: if problem.needs_each_once() {
                patterns.len().div_ceil(FIRST_STRIDE_DIVISOR)
            } else {
                1
            },
            best: patterns,
            tally: Tally::default(),
            weights,
            waiting: Vec::new(),
            rebuilt: 0,
            random,
            sweeps: 0,
            work: 0,
        };
        shrinker.begin_sweep();
        shrinker
    }

    /// Rebuilds a few patterns, or throws one out. No set is smaller than `floor`.
    pub(super) fn step(&mut self, floor: usize) {
        let mut lightest_first: Vec<_> = (0..self.rows.len()).collect();
        lightest_first
            .sort_by_cached_key(|&pattern| self.weight_of(self.tally.essential_to(pattern)));
        let mut lost = self.tally.with_at_most(-1);
        if lost.is_empty()
            || self.rows.len() > floor.max(self.best.len().saturating_sub(self.stride))
        {
            return self.throw_out(lightest_first[0]);
        }
        self.random.shuffle(&mut lost);
        lost.sort_by_key(|&fault| Reverse(self.weights[fault as usize]));
        lost.iter().for_each(|&fault| self.weights[fault as usize] += 1);
        let essential = lightest_first.iter().flat_map(|&pattern| self.tally.essential_to(pattern));
        let tight = essential.filter(|&fault| self.tally.spare(fault) == 0).collect();
        self.rebuild_batch(&Offer { lost, tight, is_stalled: self.rebuilt >= self.rows.len() });
        if self.waiting.is_empty() {
            self.sweeps += 1;
            self.begin_sweep();
            self.salvage();
        }
    }

    /// Completes the set with patterns of the best one, which may well give a smaller one.
    fn salvage(&mut self) {
        if self.rows.len() + 1 >= self.best.len() {
            return;
        }
        let matrix = self.problem.detections(&self.tally.with_at_most(-1), &self.best);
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

    /// The size of the set, if it is complete now, or else of the last that was.
    pub(super) fn record(&mut self) -> usize {
        if self.rows.len() < self.best.len() && self.tally.with_at_most(-1).is_empty() {
            self.best = self.patterns();
        }
        self.best.len()
    }

    fn patterns(&self) -> Patterns {
        Patterns::from_rows(self.best.width(), &self.rows)
    }

    fn begin_sweep(&mut self) {
        self.tally = Tally::of(self.problem, &self.patterns());
        self.work += (self.problem.targets.len() * (8 + self.rows.len() / 16)) as u64;
        self.waiting = (0..self.rows.len()).collect();
        self.random.shuffle(&mut self.waiting);
    }

    fn weight_of(&self, faults: impl Iterator<Item = u32>) -> u64 {
        faults.map(|fault| u64::from(self.weights[fault as usize])).sum()
    }

    fn throw_out(&mut self, pattern: usize) {
        self.rows.swap_remove(pattern);
        self.tally.swap_remove(pattern);
        self.waiting.retain(|&pattern| pattern != self.rows.len());
        self.rebuilt = 0;
    }

    fn rebuild_batch(&mut self, offer: &Offer) {
        let size = (self.rows.len() / 16 * 2).clamp(2, WIDEST_BATCH);
        let batch = self.waiting.split_off(self.waiting.len().saturating_sub(size));
        self.rebuilt += batch.len();
        let seeds: Vec<_> = batch.iter().map(|_| self.random.u64(..)).collect();
        let rebuild = |(&pattern, seed): (&usize, u64)| {
            self.problem.solvers.with(&self.rows[pattern], |solver| {
                self.rebuild(solver, pattern, offer, &mut Rng::with_seed(seed));
                (solver.pattern(), solver.work())
            })
        };
        let (rows, work): (Vec<_>, Vec<_>) =
            batch.par_iter().zip(seeds).with_max_len(1).map(rebuild).unzip();
        let watched = &self.tally.with_at_most(MOST_SPARE_WATCHED);
        let matrix =
            self.problem.detections(watched, &Patterns::from_rows(self.best.width(), &rows));
        self.work += work.iter().sum::<u64>()
            + 4 * (watched.len() + self.problem.circuit().net_count()) as u64;
        for ((pattern, row), detected) in
            batch.into_iter().zip(rows).zip(by_pattern(&matrix, watched))
        {
            self.keep_unless_worse(pattern, row, detected);
        }
    }

    /// Patterns of one batch know nothing of each other, so simulation decides.
    fn keep_unless_worse(&mut self, pattern: usize, row: Vec<u8>, detected: Vec<u32>) {
        if self
            .rows
            .iter()
            .map(Vec::as_slice)
            .chain(self.problem.taken.rows())
            .any(|other| other == row)
        {
            return;
        }
        let before = self.tally.replace(pattern, Vec::new());
        let worth = |faults: &[u32]| {
            self.weight_of(faults.iter().copied().filter(|&fault| self.tally.spare(fault) < 0))
        };
        if worth(&detected) >= worth(&before) {
            self.rows[pattern] = row;
            self.tally.replace(pattern, detected);
        } else {
            self.tally.replace(pattern, before);
        }
    }

    fn rebuild(&self, solver: &mut Solver, pattern: usize, offer: &Offer, random: &mut Rng) {
        let problem = self.problem;
        let mut own: Vec<_> = self.tally.essential_to(pattern).collect();
        random.shuffle(&mut own);
        own.sort_by_key(|&fault| Reverse(self.weights[fault as usize]));
        let is_foreign =
            |fault: &u32| self.tally.detected_by(pattern).binary_search(fault).is_err();

        let try_push = |_| {
            let lost = offer.lost[random.usize(..offer.lost.len())];
            is_foreign(&lost) && self.push_in(solver, lost, pattern, &own)
        };
        if !(offer.is_stalled && (0..PUSHES_TRIED).any(try_push)) {
            own.iter().for_each(|&fault| _ = solver.add(problem.fault(fault), Limits::NONE));
        }
        solver.pack(offer.lost.iter().map(|&fault| problem.fault(fault)), FOR_LOST);

        let mut tight: Vec<_> = offer
            .tight
            .iter()
            .copied()
            .filter(|&fault| solver.may_fit(problem.fault(fault)))
            .collect();
        solver.charge(2 * offer.tight.len() as u64);
        if offer.is_stalled {
            // The same order would give the same pattern again.
            tight.sort_by_cached_key(|&fault| random.u32(..) / self.weights[fault as usize]);
        }
        solver.pack(
            tight.into_iter().filter(is_foreign).map(|fault| problem.fault(fault)),
            FOR_TIGHT,
        );
    }

    /// Adds a lost fault first, and then the pattern's own. Once more is dropped than gained, it
    /// fails, and the solver starts again.
    fn push_in(&self, solver: &mut Solver, lost: u32, pattern: usize, own: &[u32]) -> bool {
        let mut fits = |fault, conflicts| {
            solver.add(self.problem.fault(fault), Limits::whole_cone(conflicts)) == Fit::Added
        };
        let mut gain = i64::from(self.weights[lost as usize]);
        let is_gain = fits(lost, 20 * FOR_LOST.limits.conflicts)
            && own.iter().all(|&fault| {
                if !fits(fault, FOR_LOST.limits.conflicts) {
                    gain -= i64::from(self.weights[fault as usize]);
                }
                gain >= 0
            });
        if !is_gain {
            solver.restart(&self.rows[pattern]);
        }
        is_gain
    }
}
