//! Implication at nodes of high fanout, such as a reset or an enable with thousands of loads.
//!
//! Most faults behind such a node assign it, so visiting all its fanouts each time would be
//! quadratic. A search visits only those that are assigned, or lie in the cone or beside it. That
//! misses no conflict, since any other fanout is checked against its inputs when it is assigned.
//!
//! A fault that reaches such a node may have to be refuted at each of its fanouts in turn. So the
//! path tries them in order, and passes over those that are closed to it at level 0.

use super::literal::{Lit, Role};
use super::network::FanoutEdge;
use super::solver::{HighFanoutValues, Solver};
use super::trail::Conflict;
use crate::engine::Fit;

impl Solver<'_> {
    /// Runs `add`, whose searches give up where they would change what the model has on a node of
    /// high fanout. None if the fault was left undecided for that reason.
    pub(crate) fn with_high_fanout_frozen(
        &mut self,
        add: impl FnOnce(&mut Self) -> Fit,
    ) -> Option<Fit> {
        self.high_fanout_values = HighFanoutValues::Frozen;
        let fit = add(self);
        let outcome = std::mem::replace(&mut self.high_fanout_values, HighFanoutValues::Free);
        (fit != Fit::Unknown || outcome != HighFanoutValues::Blocking).then_some(fit)
    }

    /// Draws the conclusions from a literal with many fanouts.
    pub(super) fn imply_many_fanouts(&mut self, literal: Lit) -> Result<(), Conflict> {
        let Self { network, cone, trail, .. } = self;
        let fanouts = network.fanouts(literal.node()).len();
        if fanouts <= network.thresholds.high_fanout {
            return self.imply_fanouts(literal);
        }
        // Each node of the cone has two inputs beside it.
        let near = trail.len() + 3 * cone.nodes.len();
        self.work.steps += near.min(fanouts) as u64;
        if fanouts <= near {
            return self.imply_fanouts(literal);
        }
        self.partly_visited.push(literal);
        let assigned = trail.entries.iter().map(|entry| entry.literal);
        let assigned = assigned.filter(|it| it.role() == Role::Good).map(Lit::node);
        let in_cone = cone.nodes.iter().map(|&node| node as usize);
        let beside = in_cone.clone().flat_map(|node| network.fanins[node].map(Lit::node));
        let is_fanout =
            |&node: &usize| network.fanins[node].map(Lit::node).contains(&literal.node());
        let gates =
            assigned.chain(in_cone).chain(beside).filter(|&node| node >= network.first_gate);
        let near: Vec<_> = gates.filter(is_fanout).collect();
        near.into_iter()
            .try_for_each(|node| trail.imply_around(Lit::good(node), network.fanins[node]))
    }

    /// Visits all fanouts of those nodes that the pattern's faults have pinned. That pays once for
    /// each pattern, since more secondary faults can then be turned away without a search.
    pub(super) fn imply_from_pinned_high_fanout(&mut self) {
        while let Some(literal) = self.partly_visited.pop() {
            if self.trail.is_true(literal) {
                let outcome = self.imply_fanouts(literal).and_then(|()| self.propagate());
                assert!(outcome.is_ok(), "what one pattern satisfies cannot conflict");
            }
        }
    }

    /// How many of the fanouts of `node` are closed to the path for the rest of this search, from the
    /// first on. None unless it has high fanout.
    #[inline(always)]
    pub(super) fn closed_fanouts(&mut self, node: usize) -> Option<usize> {
        let fanouts = self.cone.fanouts(self.network, node).len();
        (fanouts > self.network.thresholds.high_fanout).then(|| self.pass_closed(node))
    }

    fn pass_closed(&mut self, node: usize) -> usize {
        let Self { network, cone, trail, .. } = self;
        let is_closed = |fanout: &&FanoutEdge| {
            let on_path = Lit::path(fanout.node());
            !cone.contains(on_path.node())
                || trail.is_false(on_path) && trail.level_of(on_path) == 0
        };
        let before = cone.closed.get(&node).copied().unwrap_or(0);
        let more = cone.fanouts(network, node)[before..].iter().take_while(is_closed).count();
        cone.closed.insert(node, before + more);
        cone.closed_in_all += more;
        before + more
    }

    /// The fanouts of `node` in the cone, if it has high fanout and they are quicker found from there.
    pub(super) fn few_fanouts_in_cone(&self, node: usize) -> Option<Vec<usize>> {
        let Self { network, cone, .. } = self;
        let in_cone = cone.nodes.iter().map(|&fanout| fanout as usize);
        let reads = |&fanout: &usize| network.fanins[fanout].map(Lit::node).contains(&node);
        let is_quicker =
            network.fanouts(node).len() > network.thresholds.high_fanout.max(cone.nodes.len());
        is_quicker.then(|| in_cone.filter(reads).collect())
    }
}
