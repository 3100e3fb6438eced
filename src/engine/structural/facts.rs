//! What searches have proved about the good circuit, kept for later ones.
//!
//! The proofs for the faults of deep logic rest on the same few facts, such as a value that a carry
//! never takes. Solvers take them from one store when they start a pattern. That store changes only
//! between batches of tasks, so no result depends on which thread took a task.

use std::sync::{Arc, RwLock};

use super::literal::Lit;
use super::solver::{Mark, Solver};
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

impl Solver<'_> {
    /// What has been learned since the start, or the last call.
    pub(crate) fn take_findings(&mut self) -> Facts {
        std::mem::take(&mut self.findings)
    }

    /// Forgets every fault, and all that is not shared.
    pub(super) fn start_from_facts(&mut self) {
        let shared = self.facts.clone();
        let facts = shared.0.read().expect(NOT_POISONED);
        self.partly_visited.clear();
        self.lemmas.clear();
        self.findings = Facts::default();
        if self.shared_constants.replace(facts.constants.len()) != Some(facts.constants.len()) {
            // Always from the same state, and not counted, since it falls to whichever task is first.
            let work = self.work;
            self.retract(Mark(1));
            self.trail.propagated = 0;
            self.model.load(self.network, &vec![0; self.network.circuit.input_count()]);
            self.pin_constants(&facts.constants);
            self.work = work;
        }
        self.retract(self.constants);
        facts.lemmas.iter().for_each(|lemma| _ = self.lemmas.add(lemma));
    }

    /// The trail must hold only constants.
    pub(super) fn pin_constants(&mut self, constants: &[Lit]) {
        self.pin(constants);
        self.imply_from_pinned_high_fanout();
        self.constants = self.mark();
    }
}
