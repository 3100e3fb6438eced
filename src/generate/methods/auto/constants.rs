//! When to look for constant nodes: in proportion to what the searches spend without finding a test.

use super::known::KnownTests;
use crate::engine::structural::{Candidates, Network, Solvers};
use crate::generate::Campaign;
use crate::tuning::TUNING;

#[derive(Default)]
pub(super) struct ConstantSearch {
    candidates: Option<Candidates>,
    /// So many of the known tests have been simulated against them.
    simulated: usize,
    /// In steps.
    granted: u64,
    spent: u64,
}

impl ConstantSearch {
    /// Goes on, after searches that took `steps` and found no test.
    pub(super) fn advance(
        &mut self,
        campaign: &Campaign,
        (network, solvers): (&Network, &Solvers),
        known: &KnownTests,
        steps: u64,
    ) {
        let tuning = TUNING.constants;
        let is_early = self.granted < tuning.first_steps;
        self.granted += steps / if is_early { tuning.waste_divisor } else { tuning.later_divisor };
        let words = (known.len() - self.simulated).div_ceil(64);
        let simulation = (words * network.node_count()) as u64 / TUNING.constants.nodes_per_step;
        let is_done = self.candidates.as_ref().is_some_and(Candidates::is_empty);
        // Half is for the searches.
        if is_done || self.granted <= self.spent + 2 * simulation + network.node_count() as u64 {
            return;
        }
        let candidates = self.candidates.get_or_insert_with(|| Candidates::all(network));
        candidates.refute(network, known.patterns(), self.simulated..known.len(), &campaign.stop);
        (self.simulated, self.spent) = (known.len(), self.spent + simulation);
        let facts = solvers.with(&vec![0; campaign.circuit.input_count()], |solver| {
            self.spent += solver.prove_constants(candidates, self.granted - self.spent);
            solver.take_findings()
        });
        campaign.facts.add([facts]);
    }
}
