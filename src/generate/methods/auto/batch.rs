//! One attempt at each of a sample of faults, side by side.
//!
//! This only decides faults, and builds no pattern for the set, so it does not go through the driver.
//! Each fault is forgotten once it is decided, but the pattern carries over to the next. A *group*
//! holds faults from all over the circuit, which seldom disturb each other, so its last pattern
//! detects most of them. The next group holds their neighbours, which need much the same.
//!
//! Changing a node of high fanout costs as much as all its fanouts. So the faults that need that
//! wait to the end of their task, where they share one change.

use rayon::prelude::*;

use crate::Patterns;
use crate::engine::structural::{Facts, Solver, Solvers};
use crate::engine::{Engine, Fit};
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::generate::attempt::Attempt;
use crate::tuning::TUNING;

pub(super) struct Finding {
    pub(super) fit: Fit,
    /// Kept if it was hard to find.
    pub(super) test: Option<Vec<u8>>,
    pub(super) steps: u64,
}

pub(super) struct Batch {
    /// Each with the index of its fault, ascending. Only the end of the run leaves a fault out.
    pub(super) findings: Vec<(usize, Finding)>,
    /// The pattern at the end of each group that found a test.
    pub(super) tests: Patterns,
}

impl Batch {
    /// Shares what the searches have learned about the good circuit.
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
                let mut waiting = Vec::new();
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
                (task.findings, task.tests, solver.take_findings())
            })
        };
        let tasks = groups
            .par_chunks(groups.len().div_ceil(TUNING.deterministic.tasks))
            .with_max_len(1)
            .enumerate();
        let tasks: Vec<_> = tasks.filter(|_| !campaign.stop.is_due()).map(run_task).collect();

        let tests =
            Patterns::from_rows(fills.width(), tasks.iter().flat_map(|(_, tests, _)| tests));
        let (findings, facts): (Vec<_>, Vec<Facts>) =
            tasks.into_iter().map(|(findings, _, facts)| (findings, facts)).unzip();
        campaign.facts.add(facts);
        let mut findings: Vec<_> = findings.into_iter().flatten().collect();
        findings.sort_unstable_by_key(|&(index, _)| index);
        Self { findings, tests }
    }

    /// How many searches ended in a way that `is_counted` accepts, and the steps that they took.
    pub(super) fn total(&self, is_counted: impl Fn(Fit) -> bool) -> (u64, u64) {
        let counted = self.findings.iter().filter(|(_, finding)| is_counted(finding.fit));
        counted.fold((0, 0), |(count, steps), (_, finding)| (count + 1, steps + finding.steps))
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
            let (before, attempt) = (solver.work().steps, self.attempt);
            let make = |solver: &mut Solver| {
                solver.without_pinning(|it| attempt.make(self.campaign, it, self.faults[index]))
            };
            // The SAT solver's test replaces the whole pattern anyway.
            let is_free = turn < free || matches!(attempt, Attempt::Sat(_));
            let fit =
                if is_free { Some(make(solver)) } else { solver.with_high_fanout_frozen(make) };
            let Some(fit) = fit else {
                waiting.push(index);
                continue;
            };
            has_test |= fit == Fit::Added;
            let steps = solver.work().steps - before;
            let worth_keeping = TUNING.deterministic.steps_per_kept_value
                * self.campaign.circuit.input_count() as u64;
            let is_hard = attempt != Attempt::IN_TURN[0] || steps > worth_keeping;
            let test = (fit == Fit::Added && is_hard).then(|| solver.pattern());
            self.findings.push((index, Finding { fit, test, steps }));
        }
        self.tests.extend(has_test.then(|| solver.pattern()));
        waiting
    }
}
