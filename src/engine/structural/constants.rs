//! Finding the nodes that have one value under every pattern, as SAT sweeping does (Kuehlmann, 2004).
//!
//! A literal that no simulated pattern makes true is a candidate, and a search either makes it true
//! or proves its negation. They are taken in topological order, so that each proof builds on those
//! before it. Half of an array divider is constant, and each such proof then needs only one row.

use std::collections::VecDeque;
use std::ops::Range;

use super::literal::Lit;
use super::network::Network;
use super::solver::Solver;
use super::trail::Reason;
use super::values::NodeValues;
use crate::Patterns;
use crate::engine::Fit;
use crate::sim::{Block, Word, Word64};
use crate::stop::Stop;
use crate::tuning::TUNING;

/// The literals that have not been true yet, each with the conflicts that its next search gets.
pub(crate) struct Candidates(VecDeque<(Lit, u32)>);

impl Candidates {
    pub(crate) fn all(network: &Network) -> Self {
        let gates = (network.first_gate..network.node_count()).map(Lit::good);
        let literals = gates.flat_map(|gate| [gate, !gate]);
        Self(literals.map(|it| (it, TUNING.constants.first_conflicts)).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Removes those that one of these `rows` of `patterns` makes true.
    pub(crate) fn refute(
        &mut self,
        network: &Network,
        patterns: &Patterns,
        rows: Range<usize>,
        stop: &Stop,
    ) {
        let (radices, mut values) = (network.circuit.input_radices(), NodeValues(Vec::new()));
        for first in rows.clone().step_by(64).take_while(|_| !stop.is_due()) {
            let block = Block::<Word64>::pack(radices, patterns, first..rows.end.min(first + 64));
            values.load(network, &block.planes);
            self.0.retain(|&(literal, _)| (values.lanes(literal) & block.used).is_zero());
        }
    }
}

impl Solver<'_> {
    /// Decides candidates until the searches that prove nothing have taken `steps`, and returns how
    /// many those took. The pattern must have no faults yet.
    pub(crate) fn prove_constants(&mut self, candidates: &mut Candidates, steps: u64) -> u64 {
        let mut wasted = 0;
        while wasted < steps
            && !self.stop.is_due()
            && let Some((literal, conflicts)) = candidates.0.pop_front()
        {
            if self.trail.is_false(literal) || self.model.holds(literal) {
                continue;
            }
            let before = self.work.steps;
            self.trail.assign(literal, Reason::Chosen);
            let fit = self.satisfy(conflicts.into());
            self.end_search(self.constants);
            if fit == Fit::Added {
                self.model.keep_changes();
                self.work.steps += candidates.0.len() as u64 / TUNING.constants.nodes_per_step;
                candidates.0.retain(|&(other, _)| !self.model.holds(other));
            }
            self.model.undo_changes();
            if fit == Fit::Impossible {
                self.findings.constants.push(!literal);
                self.shared_constants = None;
                self.pin_constants(&[!literal]);
                continue;
            }
            wasted += self.work.steps - before;
            if fit == Fit::Unknown {
                candidates
                    .0
                    .push_back((literal, conflicts.saturating_mul(TUNING.constants.growth)));
            }
        }
        wasted
    }
}
