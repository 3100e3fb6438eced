//! Dynamic compaction (Goel and Rosales, 1979): a pattern that detects its primary fault is offered
//! further faults, for as long as enough of them fit.

use std::ops::AddAssign;

use super::{Engine, Fit};
use crate::fault::Fault;
use crate::tuning::{CompactionBudget, TUNING};

/// What the searches for the secondary faults of some patterns came to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    added: u64,
    steps: u64,
}

impl Tally {
    /// How many failures the next patterns should allow: fewer than `most` where each fault that
    /// these took has been dear.
    pub(crate) fn failures_worth_allowing(self, most: usize) -> usize {
        let worth = TUNING.dynamic.steps_per_addition * (self.added + 1);
        let allowed = (most as u64 * worth / (self.steps + 1)).min(most as u64) as usize;
        allowed.max(TUNING.dynamic.fewest_failures.min(most))
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        (self.added, self.steps) = (self.added + other.added, self.steps + other.steps);
    }
}

/// Adds those of `faults` that fit, in turn. A fault that is turned away without a search does not
/// count as a failure.
pub(crate) fn add_secondary_faults<'f>(
    engine: &mut impl Engine,
    faults: impl Iterator<Item = Fault<'f>>,
    budget: CompactionBudget,
) -> Tally {
    let (mut failures_left, mut tally) = (budget.failures, Tally::default());
    for fault in faults {
        if failures_left == 0 {
            break;
        }
        if engine.may_fit(fault) {
            let before = engine.work().steps;
            match engine.add(fault, budget.limits) {
                Fit::Added => {
                    failures_left += budget.failures_per_success;
                    tally.added += 1;
                }
                _ => failures_left -= 1,
            }
            let steps = engine.work().steps - before;
            tally.steps += steps;
            let slowness = steps / TUNING.dynamic.steps_per_failure;
            failures_left = failures_left.saturating_sub(slowness as usize);
        }
    }
    tally
}
