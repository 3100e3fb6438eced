//! The fault's cone: the nodes that a change can reach, given what is assigned already.

use rustc_hash::FxHashMap;

use super::literal::Lit;
use super::necessary::differing_planes;
use super::network::{FanoutEdge, Network};
use crate::circuit::Line;
use crate::fault::GuardedChange;

/// No path leads from the node to an output.
pub(super) const NO_ROUTE: u32 = u32::MAX;

pub(super) struct Cone {
    /// In topological order.
    pub(super) nodes: Vec<u32>,
    pub(super) outputs: Vec<u32>,
    /// The nodes that read the faulty line. They count as the fanouts of node 0.
    pub(super) roots: Vec<FanoutEdge>,
    /// For each node, 0 or its index in `details`.
    pub(super) indices: Vec<u32>,
    pub(super) details: Vec<Details>,
    /// Whether a node outside the cone is read by one inside.
    pub(super) is_side_input: Vec<bool>,
    /// The constant that a pin of a node reads from the faulty line, as `(node, side, constant)`.
    pub(super) overrides: Vec<(u32, u8, Lit)>,
    /// False if nodes were left out, so that a failed search proves nothing.
    pub(super) is_whole: bool,
    /// By node of high fanout, how many of its first fanouts the path cannot take; and the sum of those.
    pub(super) closed: FxHashMap<usize, usize>,
    pub(super) closed_in_all: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Details {
    pub(super) fanins: [Lit; 2],
    /// How hard it looks to take the effect from this node's input to an output.
    pub(super) route: u32,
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
        fanouts.map(|fanout| fanout.node()).filter(|&gate| self.contains(gate))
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
}

impl Network<'_> {
    /// Finds the pins that read the faulty line, through any gates that are mere wires. They come
    /// as in [`Cone::overrides`], the last first.
    pub(super) fn find_overrides(
        &self,
        guarded: GuardedChange,
        overrides: &mut Vec<(u32, u8, Lit)>,
    ) {
        let GuardedChange { line, change, .. } = guarded;
        overrides.clear();
        let constant = |plane| (line, plane, Lit::FALSE ^ (usize::from(change.to) > plane));
        let mut pending: smallvec::SmallVec<[_; 16]> =
            differing_planes(change).map(constant).collect();
        while let Some((line, plane, constant)) = pending.pop() {
            for &fanout in self.circuit.line_fanouts(line) {
                let (first_node, uses) = self.uses(fanout, plane);
                for used in uses {
                    let constant = constant ^ used.inverts;
                    match used.side {
                        Some(side) => {
                            overrides.push((first_node as u32 + used.index, side, constant))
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
        overrides.sort_unstable_by(|a, b| b.cmp(a));
    }
}
