//! Many sets in one diagram. The test sets of one circuit are much alike, so they share most nodes.

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::cubes::edges;
use super::{Node, VectorSet};
use crate::logic::ValueSet;
use crate::pattern::Cube;
use crate::stop::Stop;

const NODES_PER_POLL: u32 = 1024;

/// Sets of input vectors, known by their indices.
pub(crate) struct SharedSets {
    pub(in crate::calculus) diagram: VectorSet,
    pub(in crate::calculus) roots: Vec<Node>,
}

impl SharedSets {
    pub(crate) fn is_empty(&self, set: usize) -> bool {
        self.roots[set] == Node::NEVER
    }

    /// The number of vectors in each set, unless stopped.
    pub(crate) fn counts(&self, stop: &Stop) -> Option<Vec<BigUint>> {
        let (all, mut poll) = (Cube::universe(&self.diagram.radices), stop.every(NODES_PER_POLL));
        let counts = self.diagram.counts_while(&all, || !poll.is_due());
        self.roots.iter().map(|root| counts.get(root.index()).cloned()).collect()
    }

    pub(crate) fn contains(&self, set: usize, vector: &[u8]) -> bool {
        self.diagram.accepts(self.roots[set], vector)
    }

    /// A part of `cube` that lies wholly in the set, if the two share a vector.
    pub(crate) fn narrowed(&self, set: usize, cube: &Cube) -> Option<Cube> {
        let mut dead_ends = FxHashSet::default();
        // Each node from the root down, with the values of its input that lead to the next.
        let mut path: Vec<(Node, ValueSet)> = Vec::new();
        let mut node = self.roots[set];
        while node != Node::ALWAYS {
            let (input, children) = self.diagram.decision(node)?;
            let open = edges(children)
                .map(|(values, child)| (values & cube.0[input], child))
                .filter(|(values, child)| !values.is_empty() && !dead_ends.contains(&child.0));
            if let Some((values, child)) = open.max_by_key(|(values, _)| values.len()) {
                path.push((std::mem::replace(&mut node, child), values));
            } else {
                let (parent, _) = path.pop()?;
                dead_ends.insert(std::mem::replace(&mut node, parent).0);
            }
        }
        let mut narrowed = cube.clone();
        for (node, values) in path {
            narrowed.0[self.diagram.decision(node)?.0] = values;
        }
        Some(narrowed)
    }
}
