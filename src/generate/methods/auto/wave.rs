//! One attempt at each of a sample of faults, side by side.
//!
//! The pattern carries over from fault to fault. A lane holds faults from all over the circuit,
//! which seldom disturb each other, and the next lane their neighbours, which need much the same.

use rayon::prelude::*;

use super::attempt::Attempt;
use crate::Patterns;
use crate::engine::structural::{Fit, Solver, Solvers};
use crate::fault::FaultId;
use crate::generate::Campaign;

const MOST_LANES: usize = 256;

/// Fixed, so that threads change nothing.
const TASKS: usize = 16;

pub(super) struct Finding {
    pub(super) fit: Fit,
    /// Kept if it was hard to find.
    pub(super) test: Option<Vec<u8>>,
}

pub(super) struct Wave {
    /// One for each fault.
    pub(super) findings: Vec<Finding>,
    /// The pattern at the end of each lane that found a test.
    pub(super) tests: Patterns,
    /// In the steps of [`Solver::work`].
    pub(super) work: u64,
}

struct Lane {
    findings: Vec<Finding>,
    pattern: Vec<u8>,
    work: u64,
}

impl Wave {
    pub(super) fn of(
        campaign: &Campaign,
        solvers: &Solvers,
        attempt: Attempt,
        faults: &[FaultId],
        fills: &Patterns,
    ) -> Self {
        let numbers: Vec<_> = (0..faults.len().min(MOST_LANES)).collect();
        let run_lane = |solver: &mut Solver, number: usize| {
            let (before, own) = (solver.work(), faults[number..].iter().step_by(numbers.len()));
            let findings = own.map(|&fault| examine(campaign, solver, attempt, fault)).collect();
            Lane { findings, pattern: solver.pattern(), work: solver.work() - before }
        };
        let run_lanes = |(task, numbers): (usize, &[usize])| -> Vec<_> {
            solvers.with(fills.row(task), |solver| {
                numbers.iter().map(|&number| run_lane(solver, number)).collect()
            })
        };
        let tasks = numbers.par_chunks(numbers.len().div_ceil(TASKS)).with_max_len(1).enumerate();
        let lanes: Vec<_> = tasks.flat_map_iter(run_lanes).collect();

        let has_test = |lane: &&Lane| lane.findings.iter().any(|finding| finding.fit == Fit::Added);
        let tests = Patterns::from_rows(
            fills.width(),
            lanes.iter().filter(has_test).map(|lane| &lane.pattern),
        );
        let work = lanes.iter().map(|lane| lane.work).sum();
        let mut lanes: Vec<_> = lanes.into_iter().map(|lane| lane.findings.into_iter()).collect();
        let findings =
            (0..faults.len()).filter_map(|place| lanes[place % numbers.len()].next()).collect();
        Self { findings, tests, work }
    }
}

fn examine(campaign: &Campaign, solver: &mut Solver, attempt: Attempt, fault: FaultId) -> Finding {
    let empty = solver.mark();
    let fit = attempt.make(campaign, solver, fault);
    solver.retract(empty);
    let is_precious = fit == Fit::Added && attempt != Attempt::IN_TURN[0];
    Finding { fit, test: is_precious.then(|| solver.pattern()) }
}
