//! What searches have proved about the good circuit, kept for later ones.
//!
//! The proofs for the faults of deep logic rest on the same few facts, such as a value that a carry
//! never takes. Solvers take them from one store when they start a pattern. That store changes only
//! between batches of tasks, so no result depends on which thread took a task.

use std::sync::{Arc, RwLock, RwLockReadGuard};

use super::literal::Lit;
use crate::tuning::TUNING;

const NOT_POISONED: &str = "no thread panics while it holds the lock";

/// Literals and clauses that every pattern satisfies.
#[derive(Debug, Default)]
pub(crate) struct Facts {
    pub(super) constants: Vec<Lit>,
    pub(super) lemmas: Vec<Box<[Lit]>>,
}

/// Clones agree.
#[derive(Clone, Debug, Default)]
pub(crate) struct SharedFacts(Arc<RwLock<Facts>>);

impl SharedFacts {
    pub(super) fn read(&self) -> RwLockReadGuard<'_, Facts> {
        self.0.read().expect(NOT_POISONED)
    }

    /// No solver may be at work. If the lemmas are too many, the shortest stay.
    pub(crate) fn add(&self, findings: impl IntoIterator<Item = Facts>) {
        let Facts { constants, lemmas } = &mut *self.0.write().expect(NOT_POISONED);
        for mut found in findings {
            found.lemmas.iter_mut().for_each(|lemma| lemma.sort_unstable());
            lemmas.append(&mut found.lemmas);
            constants.append(&mut found.constants);
        }
        constants.sort_unstable();
        constants.dedup();
        lemmas.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        lemmas.dedup();
        lemmas.truncate(TUNING.structural.shared_lemmas);
    }

    /// For searches that are too short to repay loading more than so many.
    pub(crate) fn keep_shortest_lemmas(&self, count: usize) {
        self.0.write().expect(NOT_POISONED).lemmas.truncate(count);
    }
}
