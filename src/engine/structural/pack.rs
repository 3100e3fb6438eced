//! Offering many faults to one pattern, for as long as that pays.

use super::{Fit, Limits, Solver};
use crate::fault::Fault;

/// So many steps on one fault count as a failure too. Else the long cones of a cascade of adders,
/// where most faults fit, would take quadratic time.
const WORK_PER_FAILURE: u64 = 8192;

/// When to stop offering. Only a fault that passes [`Solver::may_fit`] can count as a failure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patience {
    pub(crate) limits: Limits,
    /// The failures that are borne from the start.
    pub(crate) failures: usize,
    /// How many more each success earns.
    pub(crate) earned: usize,
}

impl Solver<'_> {
    /// Adds those of `faults` that fit, in turn.
    pub(crate) fn pack<'f>(&mut self, faults: impl Iterator<Item = Fault<'f>>, patience: Patience) {
        let mut credit = patience.failures;
        for fault in faults {
            if credit == 0 {
                break;
            }
            self.imply_from_pinned_hubs();
            if self.may_fit(fault) {
                let before = self.work;
                match self.add(fault, patience.limits) {
                    Fit::Added => credit += patience.earned,
                    _ => credit -= 1,
                }
                credit = credit.saturating_sub(((self.work - before) / WORK_PER_FAILURE) as usize);
            }
        }
    }
}
