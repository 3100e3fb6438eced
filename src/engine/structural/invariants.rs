//! What the solver asserts in debug builds. Each check costs about as much as the step before it.

use super::literal::{Lit, Role};
use super::solver::{Mark, Solver};

impl Solver<'_> {
    /// Whether `literal` is true, and stands on the trail before `index`.
    pub(super) fn is_true_before(&self, literal: Lit, index: usize) -> bool {
        self.trail.is_true(literal) && self.trail.index(literal) < index
    }

    /// Whether the clause of `!uip` and `others` is false now, and implies `!uip` after a backjump.
    pub(super) fn is_asserting(&self, uip: Lit, others: &[Lit]) -> bool {
        let (trail, level) = (&self.trail, self.trail.level());
        let is_earlier = |&other: &Lit| trail.is_false(other) && trail.level_of(other) < level;
        trail.is_true(uip) && trail.level_of(uip) == level && others.iter().all(is_earlier)
    }

    /// Whether the search that began at `start` has ended as it should: the model satisfies every
    /// assignment, and every node that it has changed or copied is the AND of its inputs.
    pub(super) fn is_solution(&self, start: Mark) -> bool {
        let Self { network, trail, model, cone, .. } = self;
        let is_and = |gate, [a, b]: [Lit; 2]| model.holds(gate) == model.holds(a) & model.holds(b);
        let is_satisfied = |literal: Lit| match literal.role() {
            Role::Good => model.holds(literal),
            Role::Faulty => !cone.contains(literal.node()) || model.holds(literal),
            Role::Path => true,
        };
        let is_consistent = |node: usize| {
            let good = Lit::good(node);
            !trail.is_false(model.as_held(good))
                && (node < network.first_gate || is_and(good, network.fanins[node]))
                && network
                    .fanouts(node)
                    .iter()
                    .all(|fanout| is_and(fanout.gate(), network.fanins[fanout.node()]))
        };
        trail.entries[start.0..].iter().all(|entry| is_satisfied(entry.literal))
            && model.flipped.iter().all(|literal| is_consistent(literal.node()))
            && (cone.nodes.iter().map(|&node| node as usize))
                .all(|node| is_and(Lit::faulty(node), cone.fanins(node)))
    }
}
