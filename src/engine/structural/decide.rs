//! The next decision: lead the path on, or justify a literal that the model does not satisfy.

use super::Solver;
use super::hub::HubInTheWay;
use super::literal::{Lit, Role};
use super::network::Network;

/// The assigned literals that may still need a decision.
#[derive(Default)]
pub(super) struct Frontier {
    path: Vec<Lit>,
    /// ANDs that must be 0, but are 1 in the model.
    gates: Vec<Lit>,
    /// Inputs that are assigned against the model.
    pub(super) inputs: Vec<Lit>,
    /// Literals that need nothing for as long as the trail keeps this decision level.
    settled: Vec<(Lit, u32)>,
}

impl Frontier {
    /// An AND that must be 1 needs no decision: its inputs follow.
    #[inline(always)]
    pub(super) fn note_violated(&mut self, network: &Network, literal: Lit) {
        if literal.node() < network.first_gate {
            self.inputs.push(literal);
        } else if literal.is_negated() {
            self.gates.push(literal);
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

impl Solver<'_> {
    /// None once the model satisfies every assigned literal.
    pub(super) fn next_decision(&mut self) -> Result<Option<Lit>, HubInTheWay> {
        loop {
            let decision =
                if self.activity.is_cold() { self.newest_need() } else { self.most_active_need() };
            if decision.is_some() || !self.repair_model()? {
                return Ok(decision);
            }
        }
    }

    /// Before any conflict: the path first, then depth first.
    fn newest_need(&mut self) -> Option<Lit> {
        while let Some(&literal) = self.frontier.path.last() {
            if let need @ Some(_) = self.need_of(literal) {
                return need;
            }
            self.frontier.path.pop();
        }
        while let Some(&literal) = self.frontier.gates.last() {
            if let need @ Some(_) = self.need_of(literal) {
                return need;
            }
            self.frontier.gates.pop();
        }
        None
    }

    /// After conflicts: where they were.
    fn most_active_need(&mut self) -> Option<Lit> {
        let mut lists =
            [std::mem::take(&mut self.frontier.gates), std::mem::take(&mut self.frontier.path)];
        let mut best = None;
        for list in &mut lists {
            list.retain(|&literal| {
                let Some(need) = self.need_of(literal) else { return false };
                let activity = self.activity.of(need).max(self.activity.of(literal));
                if best.is_none_or(|(_, highest)| activity >= highest) {
                    best = Some((need, activity));
                }
                true
            });
            self.work += list.len() as u64 / 4;
        }
        [self.frontier.gates, self.frontier.path] = lists;
        best.map(|(need, _)| need)
    }

    /// The decision that a literal of the frontier calls for. With none, it can leave the frontier.
    #[inline(always)]
    fn need_of(&mut self, literal: Lit) -> Option<Lit> {
        if !self.trail.is_true(literal) {
            return None;
        }
        let need = match literal.role() {
            Role::Path => self.path_need(literal.node()),
            _ if self.model.holds(literal) => return None,
            Role::Good if !literal.is_negated() => {
                self.network.fanins[literal.node()].into_iter().find(|&it| !self.trail.is_true(it))
            }
            Role::Good => self.justification(self.network.fanins[literal.node()]),
            Role::Faulty => self.justification(self.cone.fanins(literal.node())),
        };
        if need.is_none() {
            self.frontier.settled.push((literal, self.trail.level()));
        }
        need
    }

    fn path_need(&mut self, node: usize) -> Option<Lit> {
        let good = Lit::good(node);
        if self.trail.as_assigned(good).is_none() {
            return Some(self.model.as_held(good));
        }
        if let Some(closed) = self.closed_fanouts(node) {
            let mut onward = self.cone.successors_past(self.network, node, closed).map(Lit::path);
            let first = onward.find(|&next| !self.trail.is_false(next));
            return first.filter(|&next| !self.trail.is_true(next));
        }
        let mut best: Option<(Lit, f32, u32)> = None;
        for next in self.cone.successors(self.network, node) {
            let on_path = Lit::path(next);
            if self.trail.is_true(on_path) {
                return None;
            }
            let (activity, route) = (self.activity.of(on_path), self.cone.route(next));
            let is_better = |(_, highest, shortest)| {
                activity > highest || activity == highest && route < shortest
            };
            if !self.trail.is_false(on_path) && best.is_none_or(is_better) {
                best = Some((on_path, activity, route));
            }
        }
        best.map(|(on_path, ..)| on_path)
    }

    /// The input to make 0, unless one is.
    #[inline(always)]
    fn justification(&self, [a, b]: [Lit; 2]) -> Option<Lit> {
        if self.trail.is_false(a) || self.trail.is_false(b) {
            return None;
        }
        let (activity_a, activity_b) = (self.activity.of(a), self.activity.of(b));
        let prefers_a = if activity_a == activity_b {
            self.network.cost(!a) <= self.network.cost(!b)
        } else {
            activity_a > activity_b
        };
        Some(if prefers_a { !a } else { !b })
    }
}
