//! One attempt at each of a sample of faults, side by side.
//!
//! The pattern carries over from fault to fault. A lane holds faults from all over the circuit,
//! which seldom disturb each other, and the next lane their neighbours, which need much the same.
//! Changing the value of a hub costs as much as all its fanouts, so the faults that need that wait
//! to the end of their task, where they share one change.

use rayon::prelude::*;

use super::attempt::Attempt;
use crate::Patterns;
use crate::engine::structural::{Fit, Solver, Solvers};
use crate::fault::FaultId;
use crate::generate::Campaign;

const MOST_LANES: usize = 256;

/// Fixed, so that threads change nothing.
const TASKS: usize = 16;

/// A task goes through its waiting faults so often, before each may change what it likes.
const MOST_PASSES: usize = 8;

pub(super) struct Finding {
    pub(super) fit: Fit,
    /// Kept if it was hard to find.
    pub(super) test: Option<Vec<u8>>,
}

pub(super) struct Wave {
    /// Each with the place of its fault, ascending. Only the end of the run leaves a fault out.
    pub(super) findings: Vec<(usize, Finding)>,
    /// The pattern at the end of each lane that found a test.
    pub(super) tests: Patterns,
    /// In the steps of [`Solver::work`].
    pub(super) work: u64,
}

impl Wave {
    pub(super) fn of(
        campaign: &Campaign,
        solvers: &Solvers,
        attempt: Attempt,
        faults: &[FaultId],
        fills: &Patterns,
    ) -> Self {
        let lanes: Vec<_> = (0..faults.len().min(MOST_LANES)).collect();
        let run_task = |(number, own): (usize, &[usize])| {
            solvers.with(fills.row(number), |solver| {
                let mut task =
                    Task { campaign, attempt, faults, findings: Vec::new(), tests: Vec::new() };
                let (before, mut waiting) = (solver.work(), Vec::new());
                for &lane in own {
                    waiting.extend(task.run_lane(
                        solver,
                        (lane..faults.len()).step_by(lanes.len()),
                        0,
                    ));
                }
                for pass in 1..=MOST_PASSES {
                    let free = if pass < MOST_PASSES { 1 } else { usize::MAX };
                    waiting = task.run_lane(solver, waiting.into_iter(), free);
                }
                (task.findings, task.tests, solver.work() - before)
            })
        };
        let tasks = lanes.par_chunks(lanes.len().div_ceil(TASKS)).with_max_len(1).enumerate();
        let tasks: Vec<_> = tasks.filter(|_| !campaign.stop.is_due()).map(run_task).collect();

        let tests =
            Patterns::from_rows(fills.width(), tasks.iter().flat_map(|(_, tests, _)| tests));
        let work = tasks.iter().map(|&(.., work)| work).sum();
        let mut findings: Vec<_> = tasks.into_iter().flat_map(|(findings, ..)| findings).collect();
        findings.sort_unstable_by_key(|&(index, _)| index);
        Self { findings, tests, work }
    }
}

/// The lanes that one solver takes in turn.
struct Task<'a, 'c> {
    campaign: &'a Campaign<'c>,
    attempt: Attempt,
    faults: &'a [FaultId],
    /// Each with its place in `faults`.
    findings: Vec<(usize, Finding)>,
    tests: Vec<Vec<u8>>,
}

impl Task<'_, '_> {
    /// Examines the faults at `places`, of which the first `free` may change a hub. Returns the
    /// places of those that have to wait.
    fn run_lane(
        &mut self,
        solver: &mut Solver,
        indices: impl Iterator<Item = usize>,
        free: usize,
    ) -> Vec<usize> {
        let (mut waiting, mut has_test) = (Vec::new(), false);
        for (turn, index) in indices.enumerate() {
            let (empty, attempt) = (solver.mark(), self.attempt);
            let make =
                |solver: &mut Solver| attempt.make(self.campaign, solver, self.faults[index]);
            // The SAT solver's test replaces the whole pattern anyway.
            let is_free = turn < free || attempt == Attempt::Sat;
            let fit = if is_free { Some(make(solver)) } else { solver.keeping_hubs(make) };
            solver.retract(empty);
            let Some(fit) = fit else {
                waiting.push(index);
                continue;
            };
            has_test |= fit == Fit::Added;
            let is_hard = fit == Fit::Added && attempt != Attempt::IN_TURN[0];
            self.findings.push((index, Finding { fit, test: is_hard.then(|| solver.pattern()) }));
        }
        self.tests.extend(has_test.then(|| solver.pattern()));
        waiting
    }
}
