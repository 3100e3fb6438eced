//! The next decision: lead the path on, or justify a literal that the model does not satisfy.
//!
//! Until the first conflict the order is FAN's. After it, the most active literal goes first.

use super::literal::{Lit, Role};
use super::solver::{Blocked, Solver};
use crate::tuning::TUNING;

impl Solver<'_> {
    /// None once the model satisfies every assigned literal.
    pub(super) fn next_decision(&mut self) -> Result<Option<Lit>, Blocked> {
        loop {
            let decision = if self.activity.is_empty() {
                self.newest_objective()
            } else {
                self.most_active_objective()
            };
            if decision.is_some() || !self.repair_model()? {
                return Ok(decision);
            }
        }
    }

    /// Before any conflict: the path first, then depth first.
    fn newest_objective(&mut self) -> Option<Lit> {
        while let Some(&literal) = self.frontier.path.last() {
            if let objective @ Some(_) = self.objective_of(literal) {
                return objective;
            }
            self.frontier.path.pop();
        }
        while let Some(&literal) = self.frontier.gates.last() {
            if let objective @ Some(_) = self.objective_of(literal) {
                return objective;
            }
            self.frontier.gates.pop();
        }
        None
    }

    /// After conflicts: the objective that had most to do with them.
    fn most_active_objective(&mut self) -> Option<Lit> {
        let mut lists =
            [std::mem::take(&mut self.frontier.gates), std::mem::take(&mut self.frontier.path)];
        let mut best = None;
        for list in &mut lists {
            list.retain(|&literal| {
                let Some(objective) = self.objective_of(literal) else { return false };
                let activity = self.activity.of(objective).max(self.activity.of(literal));
                if best.is_none_or(|(_, highest)| activity >= highest) {
                    best = Some((objective, activity));
                }
                true
            });
            self.work.steps += list.len() as u64 / TUNING.structural.literals_scanned_per_step;
        }
        [self.frontier.gates, self.frontier.path] = lists;
        best.map(|(objective, _)| objective)
    }

    /// The decision that a literal of the frontier calls for. With none, it can leave the frontier.
    #[inline(always)]
    fn objective_of(&mut self, literal: Lit) -> Option<Lit> {
        if !self.trail.is_true(literal) {
            return None;
        }
        let objective = match literal.role() {
            Role::Path => self.path_objective(literal.node()),
            _ if self.model.holds(literal) => return None,
            Role::Good if !literal.is_negated() => {
                self.network.fanins[literal.node()].into_iter().find(|&it| !self.trail.is_true(it))
            }
            Role::Good => self.justification(self.network.fanins[literal.node()]),
            Role::Faulty => self.justification(self.cone.fanins(literal.node())),
        };
        if objective.is_none() {
            self.frontier.settled.push((literal, self.trail.level()));
        }
        objective
    }

    /// A value for a node on the path, and then the fanout to which the path goes on.
    fn path_objective(&mut self, node: usize) -> Option<Lit> {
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

    /// The input to make 0 for an AND that must be 0, unless one is.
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
