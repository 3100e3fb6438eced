//! Where the search has work left.

use super::literal::{Lit, Role};
use super::model::Model;
use super::network::Network;

/// The assigned literals that may still need a decision.
#[derive(Default)]
pub(super) struct Frontier {
    /// The D-frontier: nodes on the path, which may not go on yet.
    pub(super) path: Vec<Lit>,
    /// The J-frontier: ANDs that are assigned against the model.
    pub(super) gates: Vec<Lit>,
    /// Inputs that are assigned against the model.
    pub(super) inputs: Vec<Lit>,
    /// Literals that need nothing for as long as the trail keeps this decision level.
    pub(super) settled: Vec<(Lit, u32)>,
}

impl Frontier {
    /// An AND that must be 1 needs no decision: its inputs follow.
    #[inline(always)]
    pub(super) fn note_if_violated(&mut self, network: &Network, literal: Lit, model: &Model) {
        let is_input = literal.node() < network.first_gate;
        if !model.holds(literal) & (is_input | literal.is_negated()) {
            if is_input { &mut self.inputs } else { &mut self.gates }.push(literal);
        }
    }

    /// A gate that the model satisfied until now. Lazy implication may have left its inputs open.
    #[inline(always)]
    pub(super) fn note_broken(&mut self, gate: Lit) {
        if gate.is_negated() || gate.role() == Role::Good {
            self.gates.push(gate);
        }
    }

    pub(super) fn note_on_path(&mut self, literal: Lit) {
        self.path.push(literal);
    }

    /// Whether nothing has been noted as violated.
    pub(super) fn is_satisfied(&self) -> bool {
        self.gates.is_empty() && self.inputs.is_empty()
    }

    /// Takes back the literals that were settled past `level`.
    pub(super) fn backtrack(&mut self, level: u32) {
        while let Some((literal, _)) = self.settled.pop_if(|&mut (_, since)| since > level) {
            if literal.role() == Role::Path { &mut self.path } else { &mut self.gates }
                .push(literal);
        }
    }

    pub(super) fn clear(&mut self) {
        self.path.clear();
        self.gates.clear();
        self.inputs.clear();
        self.settled.clear();
    }
}
