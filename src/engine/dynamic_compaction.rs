//! Dynamic compaction (Goel and Rosales, 1979): a pattern that detects its primary fault is offered
//! further faults, for as long as enough of them fit.

use super::{Engine, Fit};
use crate::fault::Fault;
use crate::tuning::{CompactionBudget, TUNING};

/// Adds those of `faults` that fit, in turn. A fault that is turned away without a search does not
/// count as a failure.
pub(crate) fn add_secondary_faults<'f>(
    engine: &mut impl Engine,
    faults: impl Iterator<Item = Fault<'f>>,
    budget: CompactionBudget,
) {
    let mut failures_left = budget.failures;
    for fault in faults {
        if failures_left == 0 {
            break;
        }
        if engine.may_fit(fault) {
            let before = engine.work().steps;
            match engine.add(fault, budget.limits) {
                Fit::Added => failures_left += budget.failures_per_success,
                _ => failures_left -= 1,
            }
            let slowness = (engine.work().steps - before) / TUNING.dynamic.steps_per_failure;
            failures_left = failures_left.saturating_sub(slowness as usize);
        }
    }
}
