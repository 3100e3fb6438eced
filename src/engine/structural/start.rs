//! Starting a pattern from the shared facts alone, and handing over the new ones.

use super::facts::Facts;
use super::literal::Lit;
use super::solver::{Mark, Solver};

impl Solver<'_> {
    /// What has been learned since the start, or the last call.
    pub(crate) fn take_findings(&mut self) -> Facts {
        std::mem::take(&mut self.findings)
    }

    /// Forgets every fault, and all that is not shared.
    pub(super) fn start_from_facts(&mut self) {
        let shared = self.facts.clone();
        let facts = shared.read();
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
