//! What all tests of a fault have in common, and proofs that two faults share no test.

use super::Solver;
use super::literal::{Lit, Role};
use super::trail::Reason;
use crate::engine::Fit;
use crate::fault::{Fault, GuardedChange};

/// Literals of the good circuit that every test of one fault satisfies, ascending.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conditions(Vec<Lit>);

impl Conditions {
    /// A number for each literal. Those of a literal and its negation differ in the last bit.
    pub(crate) fn codes(&self) -> impl Iterator<Item = usize> + Clone {
        self.0.iter().map(|literal| literal.edge())
    }
}

impl Solver<'_> {
    /// What implication finds, with no search. The pattern must have no faults yet.
    pub(crate) fn conditions(&mut self, fault: Fault) -> Conditions {
        let of_change = |change| self.conditions_of_change(change);
        let common = fault.changes().filter_map(of_change).reduce(|mut all, next| {
            all.retain(|literal| next.binary_search(literal).is_ok());
            all
        });
        Conditions(common.unwrap_or_default())
    }

    /// None if the change has no test.
    fn conditions_of_change(&mut self, change: GuardedChange) -> Option<Vec<Lit>> {
        let before = self.mark();
        let outcome = self.assume_necessary(change).and_then(|()| {
            self.build_cone(change, usize::MAX);
            self.find_routes();
            self.assume_path().and_then(|()| self.propagate())
        });
        let implied = self.trail.entries[before.0..].iter().map(|entry| entry.literal);
        let mut literals: Vec<_> = implied.filter(|literal| literal.role() == Role::Good).collect();
        literals.sort_unstable();
        self.end_search(before);
        outcome.is_ok().then_some(literals)
    }

    /// Whether a short search proves that no test of `fault` meets `conditions`.
    pub(crate) fn excludes(
        &mut self,
        conditions: &Conditions,
        fault: Fault,
        conflicts: u64,
    ) -> bool {
        fault.changes().all(|change| {
            let before = self.mark();
            let mut assume =
                conditions.0.iter().map(|&literal| self.trail.imply(literal, Reason::Chosen));
            let is_excluded = assume.any(|outcome| outcome.is_err())
                || self.assume_necessary(change).is_err()
                || {
                    self.build_cone(change, usize::MAX);
                    self.search(conflicts) == Fit::Impossible
                };
            self.end_search(before);
            self.model.undo_changes();
            is_excluded
        })
    }
}
