//! Copying the fault's cone, and starting the path through it.
//!
//! This is the solver's own injection and miter. Those of `sat` build a formula for each fault,
//! which costs far more than most searches here. This one takes one change at a time, whose guard
//! has been assumed. So the fault is only some constant pins, and the copy ends wherever an assigned side input blocks it.

use super::cone::{Details, NO_ROUTE};
use super::literal::Lit;
use super::network::FanoutEdge;
use super::solver::Solver;
use super::trail::{Conflict, Reason};
use crate::fault::GuardedChange;

impl Solver<'_> {
    /// Builds the faulty copy and evaluates it under the model. Past `most_nodes` nodes it ends at
    /// the first chance: as soon as it holds an output.
    pub(super) fn build_cone(&mut self, guarded: GuardedChange, most_nodes: usize) {
        let Self { network, cone, trail, model, events, .. } = self;
        network.find_overrides(guarded, &mut cone.overrides);
        cone.overrides.iter().for_each(|&(node, ..)| events.push(node));
        cone.is_whole = true;
        while let Some(next) = events.pop() {
            if cone.nodes.len() >= most_nodes && !cone.outputs.is_empty() {
                cone.is_whole = false;
                events.clear();
                break;
            }
            let node = next as usize;
            let (good, faulty) = (Lit::good(node), Lit::faulty(node));
            let in_copy = |fanin: Lit| {
                if cone.contains(fanin.node()) { fanin.in_faulty_copy() } else { fanin }
            };
            let mut fanins = network.fanins[node].map(in_copy);
            let mut is_root = false;
            while let Some((_, side, constant)) = cone.overrides.pop_if(|&mut (at, ..)| at == next)
            {
                (fanins[usize::from(side)], is_root) = (constant, true);
            }
            let [a, b] = fanins;
            let is_zero = trail.is_false(a) || trail.is_false(b);
            if is_zero || trail.is_true(a) && trail.is_true(b) {
                if trail.is_true(good ^ is_zero) {
                    continue;
                }
                trail.assign(faulty ^ is_zero, Reason::Chosen);
            }
            model.set(faulty, model.holds(a) & model.holds(b));
            cone.indices[node] = cone.details.len() as u32;
            cone.details.push(Details { fanins, route: NO_ROUTE });
            cone.nodes.push(next);
            if is_root {
                cone.roots.push(FanoutEdge { reader: good, ..FanoutEdge::default() });
            }
            if network.is_output[node] {
                cone.outputs.push(next);
                cone.details[cone.indices[node] as usize].route = 0;
            }
            network.fanouts(node).iter().for_each(|fanout| events.push(fanout.node() as u32));
        }
        self.work.steps += self.cone.nodes.len() as u64;
    }

    /// Rates the way from each node to an output, and removes the nodes that have none. A side
    /// input costs one if the model lets the effect pass, and otherwise more, by its controllability.
    pub(super) fn find_routes(&mut self) {
        let Self { network, cone, trail, model, .. } = self;
        for &node in cone.nodes.iter().rev() {
            let index = cone.indices[node as usize] as usize;
            let Details { fanins, route: onward } = cone.details[index];
            if onward == NO_ROUTE {
                cone.indices[node as usize] = 0;
                continue;
            }
            let mut route = onward;
            for (fanin, good) in fanins.into_iter().zip(network.fanins[node as usize]) {
                if fanin == good && !trail.is_true(fanin) {
                    cone.is_side_input[fanin.node()] = true;
                    route += if model.holds(fanin) { 1 } else { 2 + network.cost(fanin).ilog2() };
                }
            }
            cone.details[index].route = route;
            for fanin in fanins {
                let before = &mut cone.details[cone.indices[fanin.node()] as usize];
                before.route = before.route.min(route);
            }
        }
        cone.nodes.retain(|&node| cone.indices[node as usize] != 0);
    }

    /// Starts the path, and puts on it the dominators: the nodes that all paths pass. In topological
    /// order, those are the ones that no edge jumps over.
    pub(super) fn assume_path(&mut self) -> Result<(), Conflict> {
        self.trail.assign(Lit::path(0), Reason::Chosen);
        let furthest_from = |node| self.cone.successors(self.network, node).max().unwrap_or(0);
        let mut furthest = furthest_from(0);
        for node in self.cone.nodes.iter().map(|&node| node as usize) {
            if node == furthest {
                self.trail.imply(Lit::path(node), Reason::Chosen)?;
            }
            if self.network.is_output[node] {
                break;
            }
            furthest = furthest.max(furthest_from(node));
        }
        Ok(())
    }
}
