//! Sets of input vectors, held as multiple-valued decision diagrams.

mod cubes;
mod shared;
mod vectors;

use std::fmt;

pub use cubes::InputCube;
use num_bigint::BigUint;
pub(crate) use shared::SharedSets;

use crate::logic::{Digits, Radix};
use crate::pattern::Cube;

/// An exact count, however large. It prints in decimal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Count(BigUint);

impl Count {
    pub(crate) fn of_vectors(radices: &[Radix]) -> Self {
        Self(radices.iter().map(|radix| BigUint::from(radix.count())).product())
    }

    /// The count, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A node of a [`VectorSet`]. It follows all its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node(u32);

impl Node {
    pub(super) const NEVER: Self = Self(0);
    pub(super) const ALWAYS: Self = Self(1);

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A set of input vectors, which may be far too many to list.
#[derive(Clone, Debug)]
pub struct VectorSet {
    radices: Vec<Radix>,
    /// The input at each level. The set does not depend on the others.
    order: Vec<usize>,
    /// Each node's level, and the index of its first child. The two constants come first.
    nodes: Vec<(u32, usize)>,
    /// One child for each value of a node's input.
    children: Vec<Node>,
    root: Node,
    /// Those in which its cubes print.
    digits: Digits,
}

impl VectorSet {
    /// Whether there is no vector.
    pub fn is_empty(&self) -> bool {
        self.root == Node::NEVER
    }

    /// The number of vectors.
    pub fn count(&self) -> Count {
        Count(self.counts_within(&Cube::universe(&self.radices)).swap_remove(self.root.index()))
    }

    /// Whether `vector`, one value for each input, is in the set.
    pub fn contains(&self, vector: &[u8]) -> bool {
        let fits = |(&value, radix): (&u8, &Radix)| value <= radix.top();
        vector.len() == self.radices.len()
            && vector.iter().zip(&self.radices).all(fits)
            && self.accepts(self.root, vector)
    }

    fn accepts(&self, mut node: Node, vector: &[u8]) -> bool {
        while let Some((input, children)) = self.decision(node) {
            node = children[usize::from(vector[input])];
        }
        node == Node::ALWAYS
    }

    pub(super) fn empty(radices: &[Radix], order: &[usize]) -> Self {
        Self {
            radices: radices.to_vec(),
            order: order.to_vec(),
            nodes: vec![(order.len() as u32, 0); 2],
            children: Vec::new(),
            root: Node::NEVER,
            digits: Digits::Plain,
        }
    }

    pub(crate) fn shown_in(self, digits: Digits) -> Self {
        Self { digits, ..self }
    }

    pub(super) fn add_node(&mut self, level: u32, children: &[Node]) -> Node {
        self.nodes.push((level, self.children.len()));
        self.children.extend(children);
        Node(self.nodes.len() as u32 - 1)
    }

    pub(super) fn rooted_at(self, root: Node) -> Self {
        Self { root, ..self }
    }

    /// The input that a node tests, and its child for each value; none for a constant.
    fn decision(&self, node: Node) -> Option<(usize, &[Node])> {
        let (level, first) = self.nodes[node.index()];
        let input = *self.order.get(level as usize)?;
        Some((input, &self.children[first..][..self.radices[input].count()]))
    }

    fn decisions(&self) -> impl Iterator<Item = (usize, &[Node])> {
        (0..self.nodes.len() as u32).filter_map(|node| self.decision(Node(node)))
    }

    /// For each node, how many vectors of `cube` it accepts.
    fn counts_within(&self, cube: &Cube) -> Vec<BigUint> {
        self.counts_while(cube, || true)
    }

    /// The same for the first nodes, for as long as `goes_on`.
    fn counts_while(&self, cube: &Cube, mut goes_on: impl FnMut() -> bool) -> Vec<BigUint> {
        let all = cube.0.iter().map(|set| set.len()).product();
        let mut counts = vec![BigUint::ZERO, all];
        for (input, children) in self.decisions().take_while(|_| goes_on()) {
            let values = cube.0[input];
            let below = values.iter().map(|value| &counts[children[usize::from(value)].index()]);
            // A child does not depend on this input, so it counts each of its values alike.
            counts.push(below.sum::<BigUint>() / values.len());
        }
        counts
    }
}
