//! Implication at hubs: nodes with thousands of fanouts, such as a reset or an enable.
//!
//! Most faults behind a hub assign it, so visiting all its fanouts each time would be quadratic. A
//! search visits only those that are assigned, or lie in the cone or beside it. That misses no
//! conflict, since any other fanout is checked against its inputs when it is assigned itself.
//!
//! A fault that reaches a hub may have to be refuted at each of its fanouts in turn. So the path
//! tries them in order, and passes over those that are closed for good.

use super::literal::{Lit, Role};
use super::network::FanoutEdge;
use super::trail::Conflict;
use super::{Fit, Solver};

/// A node with more fanouts is a hub. Low in tests, whose circuits are small.
pub(super) const MOST_FANOUTS: usize = if cfg!(test) { 8 } else { 4096 };

/// Whether a search may change the value of a hub in the pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HubValues {
    Free,
    Kept,
    /// Kept, and a search has given up for that reason.
    InTheWay,
}

pub(super) struct HubInTheWay;

impl Solver<'_> {
    /// Runs `add`, whose searches give up where they would change the value of a hub. None if the
    /// fault was left undecided for that reason.
    pub(crate) fn keeping_hubs(&mut self, add: impl FnOnce(&mut Self) -> Fit) -> Option<Fit> {
        self.hub_values = HubValues::Kept;
        let fit = add(self);
        let was_held_up =
            std::mem::replace(&mut self.hub_values, HubValues::Free) == HubValues::InTheWay;
        (fit != Fit::Unknown || !was_held_up).then_some(fit)
    }

    /// Draws the conclusions from a literal with many fanouts.
    pub(super) fn imply_many_fanouts(&mut self, literal: Lit) -> Result<(), Conflict> {
        let Self { network, cone, trail, .. } = self;
        let fanouts = network.fanouts(literal.node()).len();
        if fanouts <= MOST_FANOUTS {
            return self.imply_fanouts(literal);
        }
        let near = trail.len() + 3 * cone.nodes.len();
        self.work += near.min(fanouts) as u64;
        if fanouts <= near {
            return self.imply_fanouts(literal);
        }
        self.hubs.push(literal);
        let assigned = trail.entries.iter().map(|entry| entry.literal);
        let assigned = assigned.filter(|it| it.role() == Role::Good).map(Lit::node);
        let in_cone = cone.nodes.iter().map(|&node| node as usize);
        let beside = in_cone.clone().flat_map(|node| network.fanins[node].map(Lit::node));
        let reads_hub =
            |&node: &usize| network.fanins[node].map(Lit::node).contains(&literal.node());
        let gates =
            assigned.chain(in_cone).chain(beside).filter(|&node| node >= network.first_gate);
        let near: Vec<_> = gates.filter(reads_hub).collect();
        near.into_iter()
            .try_for_each(|node| trail.imply_around(Lit::good(node), network.fanins[node]))
    }

    /// Visits all fanouts of the hubs that the pattern's faults have pinned. That pays once for each
    /// pattern, since it lets [`Self::may_fit`] turn faults away.
    pub(super) fn imply_from_pinned_hubs(&mut self) {
        while let Some(literal) = self.hubs.pop() {
            if self.trail.is_true(literal) {
                let outcome = self.imply_fanouts(literal).and_then(|()| self.propagate());
                assert!(outcome.is_ok(), "what one pattern satisfies cannot conflict");
            }
        }
    }

    /// How many of the fanouts of `node` are closed to the path for the rest of this search, from the
    /// first on. None unless it is a hub.
    #[inline(always)]
    pub(super) fn closed_fanouts(&mut self, node: usize) -> Option<usize> {
        (self.cone.fanouts(self.network, node).len() > MOST_FANOUTS).then(|| self.pass_closed(node))
    }

    fn pass_closed(&mut self, hub: usize) -> usize {
        let Self { network, cone, trail, .. } = self;
        let is_closed = |fanout: &&FanoutEdge| {
            let on_path = Lit::path(fanout.gate.node());
            !cone.contains(on_path.node())
                || trail.is_false(on_path) && trail.entries[trail.index(on_path)].level == 0
        };
        let before = cone.closed.get(&hub).copied().unwrap_or(0);
        let more = cone.fanouts(network, hub)[before..].iter().take_while(is_closed).count();
        cone.closed.insert(hub, before + more);
        cone.closed_in_all += more;
        before + more
    }

    /// The fanouts of `node` in the cone, if it is a hub and they are quicker found from there.
    pub(super) fn cone_fanouts_of_hub(&self, node: usize) -> Option<Vec<usize>> {
        let Self { network, cone, .. } = self;
        let in_cone = cone.nodes.iter().map(|&fanout| fanout as usize);
        let reads = |&fanout: &usize| network.fanins[fanout].map(Lit::node).contains(&node);
        let is_quicker = network.fanouts(node).len() > MOST_FANOUTS.max(cone.nodes.len());
        is_quicker.then(|| in_cone.filter(reads).collect())
    }
}
