//! One attempt at each of a sample of faults, side by side.
//!
//! This only decides faults, and builds no pattern for the set, so it does not go through the driver.
//! Each fault is retracted once it is decided, but the pattern carries over to the next. A *group*
//! holds faults from all over the circuit, which seldom disturb each other, so its last pattern
//! detects most of them. The next group holds their neighbours, which need much the same.
//!
//! Changing a node of high fanout costs as much as all its fanouts. So the faults that need that
//! wait to the end of their task, where they share one change.

use rayon::prelude::*;

use crate::Patterns;
use crate::engine::structural::{Solver, Solvers};
use crate::engine::{Engine, Fit};
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::generate::attempt::Attempt;
use crate::tuning::TUNING;

pub(super) struct Finding {
    pub(super) fit: Fit,
    /// Kept if it was hard to find.
    pub(super) test: Option<Vec<u8>>,
}

pub(super) struct Batch {
    /// Each with the index of its fault, ascending. Only the end of the run leaves a fault out.
    pub(super) findings: Vec<(usize, Finding)>,
    /// The pattern at the end of each group that found a test.
    pub(super) tests: Patterns,
    pub(super) steps: u64,
}

impl Batch {
    pub(super) fn of(
        campaign: &Campaign,
        solvers: &Solvers,
        attempt: Attempt,
        faults: &[FaultId],
        fills: &Patterns,
    ) -> Self {
        let groups: Vec<_> = (0..faults.len().min(TUNING.deterministic.tests_per_batch)).collect();
        let run_task = |(number, own): (usize, &[usize])| {
            solvers.with(fills.row(number), |solver| {
                let mut task =
                    Task { campaign, attempt, faults, findings: Vec::new(), tests: Vec::new() };
                let (before, mut waiting) = (solver.work().steps, Vec::new());
                for &group in own {
                    waiting.extend(task.run_group(
                        solver,
                        (group..faults.len()).step_by(groups.len()),
                        0,
                    ));
                }
                let passes = TUNING.deterministic.high_fanout_passes;
                for pass in 1..=passes {
                    let free = if pass < passes { 1 } else { usize::MAX };
                    waiting = task.run_group(solver, waiting.into_iter(), free);
                }
                (task.findings, task.tests, solver.work().steps - before)
            })
        };
        let tasks = groups
            .par_chunks(groups.len().div_ceil(TUNING.deterministic.tasks))
            .with_max_len(1)
            .enumerate();
        let tasks: Vec<_> = tasks.filter(|_| !campaign.stop.is_due()).map(run_task).collect();

        let tests =
            Patterns::from_rows(fills.width(), tasks.iter().flat_map(|(_, tests, _)| tests));
        let steps = tasks.iter().map(|&(.., steps)| steps).sum();
        let mut findings: Vec<_> = tasks.into_iter().flat_map(|(findings, ..)| findings).collect();
        findings.sort_unstable_by_key(|&(index, _)| index);
        Self { findings, tests, steps }
    }
}

/// The groups that one solver takes in turn.
struct Task<'a, 'c> {
    campaign: &'a Campaign<'c>,
    attempt: Attempt,
    faults: &'a [FaultId],
    /// Each with its index in `faults`.
    findings: Vec<(usize, Finding)>,
    tests: Vec<Vec<u8>>,
}

impl Task<'_, '_> {
    /// Examines the faults at `indices`, of which the first `free` may change a node of high
    /// fanout. Returns the indices of those that have to wait.
    fn run_group(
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
            let fit =
                if is_free { Some(make(solver)) } else { solver.with_high_fanout_frozen(make) };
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
