//! The loop in which any engine builds patterns.
//!
//! In each round a few patterns are built side by side: a test for a primary fault, and then dynamic
//! compaction. They are simulated, which drops every fault that they detect. Methods differ only in
//! their engine, and in the faults that they choose for the next round.

use std::iter::once;

use rayon::prelude::*;

use super::Campaign;
use super::attempt::{Attempt, add_detected};
use crate::Patterns;
use crate::engine::{Engine, Fit, Pool, Tally, Test, add_secondary_faults};
use crate::fault::FaultId;
use crate::tuning::CompactionBudget;

/// What one pattern is to be built from.
pub(super) struct Job<'a> {
    pub(super) primary: FaultId,
    /// Whether an earlier phase has found a test for it, which would refute any proof.
    pub(super) is_testable: bool,
    /// Made in turn, until one decides the primary fault.
    pub(super) attempts: &'a [Attempt],
    /// In the order in which they are offered.
    pub(super) secondaries: Vec<FaultId>,
    /// As [`Engine::start`] takes it.
    pub(super) fill: Vec<u8>,
    /// If `fill` is a test for the primary fault, the method that found it. That needs no attempt.
    pub(super) found_by: Option<&'static str>,
}

/// Each with the method that it is credited to.
enum Outcome {
    Test(FaultId, Test, &'static str, Tally),
    Untestable(&'static str),
}

/// Runs rounds until `next_round` has no jobs, or the run has to end. Returns the primary faults
/// that the engine left for a secondary one.
pub(super) fn run<'a, E: Engine>(
    campaign: &mut Campaign,
    engines: &Pool<E>,
    budget: CompactionBudget,
    mut next_round: impl FnMut(&Campaign) -> Vec<Job<'a>>,
) -> Vec<FaultId> {
    let (mut postponed, mut budget) = (Vec::new(), budget);
    let most_failures = budget.failures;
    while !campaign.stop.is_due() {
        let jobs = next_round(campaign);
        if jobs.is_empty() {
            break;
        }
        let build = |job: &Job| {
            let outcome = engines.with(&job.fill, |engine| job.build(campaign, engine, budget))?;
            Some((job.primary, outcome))
        };
        let in_time = jobs.par_iter().with_max_len(1).filter(|_| !campaign.stop.is_due());
        let outcomes: Vec<_> = in_time.filter_map(build).collect();
        let mut tally = Tally::default();
        let mut patterns = Patterns::new(campaign.circuit.input_count());
        for (primary, outcome) in outcomes {
            match outcome {
                Outcome::Test(target, test, method, own) => {
                    tally += own;
                    postponed.extend((target != primary).then_some(primary));
                    campaign.settle_detected(target, method);
                    patterns.push(&test.filled(&mut campaign.random));
                }
                Outcome::Untestable(method) => campaign.settle_untestable(primary, method),
            }
        }
        campaign.add(&patterns, E::NAME);
        budget.failures = tally.failures_worth_allowing(most_failures);
    }
    postponed
}

impl Job<'_> {
    /// None if the primary fault stays undecided.
    fn build<E: Engine>(
        &self,
        campaign: &Campaign,
        engine: &mut E,
        budget: CompactionBudget,
    ) -> Option<Outcome> {
        let offered = || once(self.primary).chain(self.secondaries.iter().copied());
        let faults = || offered().map(|id| campaign.faults.get(id));
        let (target, method) = match engine.add_any(faults()) {
            Some(index) => (offered().nth(index)?, E::NAME),
            None => match self.decide(campaign, engine)? {
                (Fit::Added, method) => (self.primary, method),
                (_, method) => {
                    if self.is_testable {
                        campaign.refute(self.primary, method);
                    }
                    return Some(Outcome::Untestable(method));
                }
            },
        };
        let tally = add_secondary_faults(engine, faults().skip(1), budget);
        Some(Outcome::Test(target, engine.test(), method, tally))
    }

    /// Whether the primary fault has a test, and the method that found out.
    fn decide<E: Engine>(
        &self,
        campaign: &Campaign,
        engine: &mut E,
    ) -> Option<(Fit, &'static str)> {
        if let Some(method) = self.found_by {
            add_detected(campaign, engine, self.primary);
            return Some((Fit::Added, method));
        }
        self.attempts.iter().find_map(|attempt| {
            let fit = attempt.make(campaign, engine, self.primary);
            (fit != Fit::Unknown).then(|| (fit, attempt.method::<E>()))
        })
    }
}
