//! Local search for a complete set with one pattern fewer, again and again.
//!
//! A pattern is thrown out, which leaves some faults *lost*. The others are then rebuilt in turn:
//! each keeps the faults that only it detects, takes lost faults where they fit, and then takes the
//! essential faults of other patterns, which makes room in those. That much is the essential fault
//! reduction of Hamzaoglu and Patel. To get past its dead ends, every fault has a weight that grows
//! while it is lost, as in row-weighting search for set cover, and a lost fault may push lighter
//! ones out of a pattern.

use std::cmp::Reverse;

use fastrand::Rng;
use rayon::prelude::*;

use super::Problem;
use super::tally::{Tally, by_pattern};
use crate::Patterns;
use crate::engine::structural::{Fit, Limits, Patience, Solver};

pub(super) struct Shrinker<'p, 'a> {
    problem: &'p Problem<'a>,
    /// The smallest complete set so far.
    pub(super) best: Patterns,
    rows: Vec<Vec<u8>>,
    tally: Tally,
    weights: Vec<u32>,
    /// The patterns that this sweep has yet to rebuild.
    waiting: Vec<usize>,
    random: Rng,
    /// In the steps of [`Solver::work`].
    pub(super) work: u64,
    knobs: [usize; 12],
}

/// What the patterns of one batch are offered.
struct Offer {
    /// Heaviest first.
    lost: Vec<u32>,
    /// The faults that have no detection to spare.
    tight: Vec<u32>,
}

impl<'p, 'a> Shrinker<'p, 'a> {
    /// `patterns` must be complete.
    pub(super) fn new(problem: &'p Problem<'a>, patterns: Patterns, random: Rng) -> Self {
        use crate::knob;
        let mut shrinker = Self {
            problem,
            rows: patterns.rows().map(Vec::from).collect(),
            best: patterns,
            tally: Tally::default(),
            weights: vec![knob("W0", 4) as u32; problem.targets.len()],
            waiting: Vec::new(),
            random,
            work: 0,
            knobs: [
                knob("BATCH", 8),
                knob("WATCH", 2),
                knob("TRIES", 2),
                knob("SCONF", 10),
                knob("SCONE", 300),
                knob("LFAIL", 50),
                knob("TFAIL", 20),
                knob("TEARN", 1),
                knob("TCONF", 2),
                knob("DIV", 8),
                knob("K1", 0),
                knob("K2", 0),
            ],
        };
        shrinker.begin_sweep();
        shrinker
    }

    /// Rebuilds a few patterns, or throws one out if no fault is lost.
    pub(super) fn step(&mut self) {
        let watched = self.tally.with_at_most(self.knobs[1] as i32);
        let with_spare = |wanted: fn(i32) -> bool| -> Vec<u32> {
            watched.iter().copied().filter(|&fault| wanted(self.tally.spare(fault))).collect()
        };
        let mut lost = with_spare(|spare| spare < 0);
        if lost.is_empty() {
            return self.throw_out();
        }
        let tight = with_spare(|spare| spare == 0);
        self.random.shuffle(&mut lost);
        lost.sort_by_key(|&fault| Reverse(self.weights[fault as usize]));
        lost.iter().for_each(|&fault| self.weights[fault as usize] += 1);
        self.rebuild_batch(&Offer { lost, tight }, &watched);
        if self.waiting.is_empty() {
            self.begin_sweep();
        }
    }

    /// The size of the set, if it is complete now, or else of the last that was.
    pub(super) fn record(&mut self) -> usize {
        if self.rows.len() < self.best.len() && self.tally.with_at_most(-1).is_empty() {
            self.best = self.patterns();
            crate::tick(format_args!("shrunk {} work {}", self.best.len(), self.work));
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

    fn throw_out(&mut self) {
        let burden = |&pattern: &usize| self.weight_of(self.tally.essential_to(pattern));
        let Some(victim) = (0..self.rows.len()).min_by_key(burden) else { return };
        self.rows.swap_remove(victim);
        self.tally.swap_remove(victim);
        self.waiting.retain(|&pattern| pattern != self.rows.len());
    }

    fn rebuild_batch(&mut self, offer: &Offer, watched: &[u32]) {
        let size = (2 * (self.rows.len() / self.knobs[9] / 2)).clamp(2, self.knobs[0]);
        let batch = self.waiting.split_off(self.waiting.len().saturating_sub(size));
        let seeds: Vec<_> = batch.iter().map(|_| self.random.u64(..)).collect();
        let rebuild = |(&pattern, seed): (&usize, u64)| {
            self.problem.solvers.with(&self.rows[pattern], |solver| {
                self.rebuild(solver, pattern, offer, &mut Rng::with_seed(seed));
                (solver.pattern(), solver.work())
            })
        };
        let (rows, work): (Vec<_>, Vec<_>) =
            batch.par_iter().zip(seeds).with_max_len(1).map(rebuild).unzip();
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
        let limits = Limits { conflicts: self.knobs[3] as u32, cone: self.knobs[4] };
        let mut own: Vec<_> = self.tally.essential_to(pattern).collect();
        random.shuffle(&mut own);
        own.sort_by_key(|&fault| Reverse(self.weights[fault as usize]));
        let is_foreign =
            |fault: &u32| self.tally.detected_by(pattern).binary_search(fault).is_err();

        let pushed_in = (0..self.knobs[2]).any(|_| {
            let lost = offer.lost[random.usize(..offer.lost.len())];
            let fits = is_foreign(&lost) && self.push_in(solver, lost, &own, limits);
            if !fits {
                solver.restart(&self.rows[pattern]);
            }
            fits
        });
        if !pushed_in {
            own.iter().for_each(|&fault| _ = solver.add(problem.fault(fault), Limits::NONE));
        }

        let lost = offer.lost.iter().map(|&fault| problem.fault(fault));
        solver.pack(lost, Patience { limits, failures: self.knobs[5], earned: 1 });
        let mut tight: Vec<_> = offer
            .tight
            .iter()
            .copied()
            .filter(|&fault| solver.may_fit(problem.fault(fault)))
            .filter(is_foreign)
            .collect();
        solver.charge(offer.tight.len() as u64 * 2);
        random.shuffle(&mut tight);
        if self.knobs[10] == 1 {
            tight.sort_by_key(|&fault| Reverse(self.weights[fault as usize]));
        }
        let limits = Limits { conflicts: self.knobs[8] as u32, ..limits };
        solver.pack(
            tight.into_iter().map(|fault| problem.fault(fault)),
            Patience { limits, failures: self.knobs[6], earned: self.knobs[7] },
        );
    }

    /// Adds a lost fault first, and then the pattern's own. Fails once more is dropped than gained.
    fn push_in(&self, solver: &mut Solver, lost: u32, own: &[u32], limits: Limits) -> bool {
        let mut add = |fault, limits| solver.add(self.problem.fault(fault), limits) == Fit::Added;
        let mut gain = i64::from(self.weights[lost as usize]);
        add(lost, Limits::whole_cone(20 * limits.conflicts))
            && own.iter().all(|&fault| {
                if !add(fault, Limits::whole_cone(limits.conflicts)) {
                    gain -= i64::from(self.weights[fault as usize]);
                }
                gain >= 0
            })
    }
}
