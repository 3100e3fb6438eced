//! The faulty copy: the nodes that a change can reach, given what is assigned already.

use rustc_hash::FxHashMap;

use super::Solver;
use super::literal::Lit;
use super::necessary::differing_planes;
use super::network::{FanoutEdge, Network};
use super::trail::{Conflict, Reason};
use crate::circuit::Line;
use crate::fault::Change;

const NO_ROUTE: u32 = u32::MAX;

pub(super) struct Cone {
    /// In topological order.
    pub(super) nodes: Vec<u32>,
    pub(super) outputs: Vec<u32>,
    /// The nodes that read the faulty line. They count as the fanouts of node 0.
    roots: Vec<FanoutEdge>,
    /// For each node, 0 or its place in `details`.
    indices: Vec<u32>,
    details: Vec<Details>,
    /// Whether a node outside the cone is read by one inside.
    is_side_input: Vec<bool>,
    /// The constant that a pin of a node reads from the faulty line, as `(node, side, constant)`.
    overrides: Vec<(u32, u8, Lit)>,
    /// False if nodes were left out, so that a failed search proves nothing.
    pub(super) is_whole: bool,
    /// By hub, how many of its first fanouts the path cannot take; and the sum of those.
    pub(super) closed: FxHashMap<usize, usize>,
    pub(super) closed_in_all: usize,
}

#[derive(Clone, Copy, Default)]
struct Details {
    fanins: [Lit; 2],
    /// How hard it looks to take the effect from this node's input to an output.
    route: u32,
}

impl Cone {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            nodes: Vec::new(),
            outputs: Vec::new(),
            roots: Vec::new(),
            indices: vec![0; nodes],
            details: vec![Details::default()],
            is_side_input: vec![false; nodes],
            overrides: Vec::new(),
            is_whole: true,
            closed: FxHashMap::default(),
            closed_in_all: 0,
        }
    }

    #[inline(always)]
    pub(super) fn contains(&self, node: usize) -> bool {
        self.indices[node] != 0
    }

    #[inline(always)]
    pub(super) fn is_side_input(&self, node: usize) -> bool {
        self.is_side_input[node]
    }

    /// What the faulty copy of a node reads: constants, faulty copies or good nodes.
    #[inline(always)]
    pub(super) fn fanins(&self, node: usize) -> [Lit; 2] {
        self.details[self.indices[node] as usize].fanins
    }

    pub(super) fn route(&self, node: usize) -> u32 {
        self.details[self.indices[node] as usize].route
    }

    /// The nodes of the cone to which the path can go on from `node`.
    #[inline(always)]
    pub(super) fn successors<'a>(
        &'a self,
        network: &'a Network,
        node: usize,
    ) -> impl Iterator<Item = usize> {
        self.successors_past(network, node, 0)
    }

    /// The same, leaving out the first `skipped` fanouts.
    #[inline(always)]
    pub(super) fn successors_past<'a>(
        &'a self,
        network: &'a Network,
        node: usize,
        skipped: usize,
    ) -> impl Iterator<Item = usize> {
        let fanouts = self.fanouts(network, node)[skipped..].iter();
        fanouts.map(|fanout| fanout.gate.node()).filter(|&gate| self.contains(gate))
    }

    #[inline(always)]
    pub(super) fn fanouts<'a>(&'a self, network: &'a Network, node: usize) -> &'a [FanoutEdge] {
        if node == 0 { &self.roots } else { network.fanouts(node) }
    }

    pub(super) fn clear(&mut self) {
        for &node in &self.nodes {
            let index = std::mem::take(&mut self.indices[node as usize]);
            for fanin in self.details[index as usize].fanins {
                self.is_side_input[fanin.node()] = false;
            }
        }
        self.nodes.clear();
        self.outputs.clear();
        self.roots.clear();
        self.details.truncate(1);
        self.closed.clear();
        self.closed_in_all = 0;
    }

    /// Finds the pins that read the faulty line, through any gates that are mere wires.
    fn find_overrides(&mut self, network: &Network, line: Line, change: Change) {
        self.overrides.clear();
        let constant = |plane| (line, plane, Lit::FALSE ^ (usize::from(change.to) > plane));
        let mut pending: smallvec::SmallVec<[_; 16]> =
            differing_planes(change).map(constant).collect();
        while let Some((line, plane, constant)) = pending.pop() {
            for &fanout in network.circuit.line_fanouts(line) {
                let (first_node, uses) = network.uses(fanout, plane);
                for used in uses {
                    let constant = constant ^ used.inverts;
                    match used.side {
                        Some(side) => {
                            self.overrides.push((first_node as u32 + used.index, side, constant))
                        }
                        None => pending.extend(
                            fanout
                                .gate()
                                .map(|gate| (Line::stem(gate), used.index as usize, constant)),
                        ),
                    }
                }
            }
        }
        self.overrides.sort_unstable_by(|a, b| b.cmp(a));
    }
}

impl Solver<'_> {
    /// Builds the faulty copy and evaluates it under the model. Past `most_nodes` nodes it ends at
    /// the first chance: as soon as it holds an output.
    pub(super) fn build_cone(&mut self, line: Line, change: Change, most_nodes: usize) {
        let Self { network, cone, trail, model, events, .. } = self;
        cone.find_overrides(network, line, change);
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
                cone.roots.push(FanoutEdge { gate: good, other: Lit::TRUE });
            }
            if network.is_output[node] {
                cone.outputs.push(next);
                cone.details[cone.indices[node] as usize].route = 0;
            }
            network.fanouts(node).iter().for_each(|fanout| events.push(fanout.gate.node() as u32));
        }
        self.work += self.cone.nodes.len() as u64;
    }

    /// Rates the way from each node to an output, and drops the nodes that have none.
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

    /// Starts the path, and puts on it every node that all paths pass.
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
