//! Reduced ordered binary decision diagrams with complement edges.
//!
//! A function is a graph in which each node tests one variable, in the same order on every path. No
//! two nodes are alike and none has two equal children, so equal functions are the same edge. NOT
//! flips one bit of an edge. Every gate is lowered to AND and NOT, so AND is the only algorithm:
//!
//! 1. Answer at once if an operand is constant, if the two are equal or opposite, or if the cache
//!    holds the pair.
//! 2. Otherwise split both operands on the topmost variable, and AND the two pairs of cofactors.
//! 3. Join the results in a node, which the unique table reuses if it exists, and cache it.
//!
//! Nodes are never freed, and variables never reordered. AND keeps a stack of its own and the
//! tables grow as they fill, so no circuit is too deep, and the work can end at any step.
//!
//! Source: Brace, Rudell and Bryant, "Efficient Implementation of a BDD Package", 1990.

use std::collections::TryReserveError;
use std::hash::{BuildHasher, Hash};
use std::ops::Not;

use rustc_hash::FxBuildHasher;

use crate::stop::{Poll, Stop};
use crate::tuning::TUNING;

/// Steps between two checks of the time limit.
const STEPS_PER_POLL: u32 = 4096;

/// A function: twice the number of a node, plus one for its complement. Equal functions are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge(u32);

impl Edge {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);

    fn node(self) -> usize {
        self.0 as usize / 2
    }

    fn complemented_like(self, other: Self) -> Self {
        Self(self.0 ^ other.0 & 1)
    }
}

impl Not for Edge {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Why no more can be computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exhausted {
    Nodes,
    Memory,
    Time,
}

/// The first child, for the value 0, is never complemented. That keeps each function unique.
#[derive(Clone, Copy)]
struct Node {
    variable: u32,
    children: [Edge; 2],
    /// The next node in the same slot of the unique table, or 0.
    next: u32,
}

enum Task {
    And(Edge, Edge),
    /// Makes the node for this AND from the last two results.
    Join(Edge, Edge, u32),
}

pub(super) struct Bdd {
    /// Node 0 is the constant.
    nodes: Vec<Node>,
    most_nodes: usize,
    /// By hash, the first of a chain of nodes, or 0.
    unique: Vec<u32>,
    /// Two operands and their AND, in the slot of their hash.
    cache: Vec<[Edge; 3]>,
    tasks: Vec<Task>,
    results: Vec<Edge>,
    poll: Poll,
}

impl Bdd {
    pub(super) fn new(most_nodes: usize, stop: &Stop) -> Self {
        Self {
            nodes: vec![Node { variable: u32::MAX, children: [Edge::FALSE; 2], next: 0 }],
            most_nodes,
            unique: vec![0; TUNING.calculus.first_slots],
            cache: vec![[Edge::FALSE; 3]; TUNING.calculus.first_slots],
            tasks: Vec::new(),
            results: Vec::new(),
            poll: stop.every(STEPS_PER_POLL),
        }
    }

    /// Counts one step of work.
    pub(super) fn step(&mut self) -> Result<(), Exhausted> {
        if self.poll.is_due() { Err(Exhausted::Time) } else { Ok(()) }
    }

    /// Lower numbers lie nearer to the root.
    pub(super) fn variable(&mut self, variable: u32) -> Result<Edge, Exhausted> {
        self.node(variable, [Edge::FALSE, Edge::TRUE])
    }

    /// The variable at the root of `function`. For a constant it is greater than any real one.
    pub(super) fn top_variable(&self, function: Edge) -> u32 {
        self.nodes[function.node()].variable
    }

    /// The function with `variable` at 0 and at 1. `variable` must not lie below its top variable.
    pub(super) fn cofactors(&self, function: Edge, variable: u32) -> [Edge; 2] {
        let node = self.nodes[function.node()];
        if node.variable != variable {
            return [function; 2];
        }
        node.children.map(|child| child.complemented_like(function))
    }

    pub(super) fn and(&mut self, a: Edge, b: Edge) -> Result<Edge, Exhausted> {
        self.tasks.clear();
        self.results.clear();
        self.tasks.push(Task::And(a, b));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::And(a, b) => self.expand(a.min(b), a.max(b))?,
                Task::Join(a, b, variable) => {
                    let first = self.results.len() - 2;
                    let both =
                        self.node(variable, [self.results[first], self.results[first + 1]])?;
                    self.results.truncate(first);
                    self.results.push(both);
                    let slot = self.slot(a, b);
                    self.cache[slot] = [a, b, both];
                }
            }
        }
        Ok(self.results[0])
    }

    /// Pushes the AND of `a` and `b` if it is known, or else the tasks that compute it. The caller
    /// passes `a <= b`, so that both orders share one entry of the cache.
    #[inline]
    fn expand(&mut self, a: Edge, b: Edge) -> Result<(), Exhausted> {
        self.step()?;
        let known = if a == Edge::FALSE || a == !b {
            Some(Edge::FALSE)
        } else if a == Edge::TRUE || a == b {
            Some(b)
        } else {
            let [cached_a, cached_b, both] = self.cache[self.slot(a, b)];
            ((cached_a, cached_b) == (a, b)).then_some(both)
        };
        if let Some(both) = known {
            self.results.push(both);
            return Ok(());
        }
        let variable = self.top_variable(a).min(self.top_variable(b));
        let ([a0, a1], [b0, b1]) = (self.cofactors(a, variable), self.cofactors(b, variable));
        self.tasks.extend([Task::Join(a, b, variable), Task::And(a1, b1), Task::And(a0, b0)]);
        Ok(())
    }

    fn slot(&self, a: Edge, b: Edge) -> usize {
        slot_of((a, b), self.cache.len())
    }

    fn node(&mut self, variable: u32, [low, high]: [Edge; 2]) -> Result<Edge, Exhausted> {
        if low == high {
            return Ok(low);
        }
        let children = [low, high].map(|child| child.complemented_like(low));
        let slot = slot_of((variable, children), self.unique.len());
        let mut number = self.unique[slot];
        while number != 0 {
            let node = self.nodes[number as usize];
            if (node.variable, node.children) == (variable, children) {
                return Ok(Edge(2 * number).complemented_like(low));
            }
            number = node.next;
        }
        if self.nodes.len() > self.most_nodes {
            return Err(Exhausted::Nodes);
        }
        let number = self.nodes.len() as u32;
        self.nodes.try_reserve(1).map_err(|_| Exhausted::Memory)?;
        let next = std::mem::replace(&mut self.unique[slot], number);
        self.nodes.push(Node { variable, children, next });
        if self.nodes.len() > self.unique.len() {
            self.grow().map_err(|_| Exhausted::Memory)?;
        }
        Ok(Edge(2 * number).complemented_like(low))
    }

    fn grow(&mut self) -> Result<(), TryReserveError> {
        let Self { nodes, unique, cache, .. } = self;
        let slots = 2 * unique.len();
        unique.try_reserve_exact(unique.len())?;
        unique.clear();
        unique.resize(slots, 0);
        for (number, node) in (0..).zip(nodes).skip(1) {
            let slot = slot_of((node.variable, node.children), slots);
            node.next = std::mem::replace(&mut unique[slot], number);
        }
        if slots <= TUNING.calculus.cache_slots {
            // With one more bit of the hash, an entry belongs in its old slot or in that one's copy.
            cache.try_reserve_exact(cache.len())?;
            cache.extend_from_within(..);
        }
        Ok(())
    }
}

/// `slots` is a power of two.
fn slot_of(key: impl Hash, slots: usize) -> usize {
    FxBuildHasher.hash_one(key) as usize & (slots - 1)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::cases;

    const VARIABLES: u32 = 6;

    fn truth_table(bdd: &Bdd, function: Edge) -> u64 {
        let value = |row: u64| {
            let child =
                |rest, variable| bdd.cofactors(rest, variable)[(row >> variable & 1) as usize];
            u64::from((0..VARIABLES).fold(function, child) == Edge::TRUE)
        };
        (0..1 << VARIABLES).map(|row| value(row) << row).sum()
    }

    proptest! {
        #![proptest_config(cases(20))]

        #[test]
        fn each_function_has_its_truth_table_and_one_edge(seed: u64) {
            let (mut bdd, mut random) = (Bdd::new(usize::MAX, &Stop::default()), fastrand::Rng::with_seed(seed));
            let column = |variable: u32| (0..1 << VARIABLES).map(|row: u64| (row >> variable & 1) << row).sum();
            let mut known: Vec<(Edge, u64)> =
                (0..VARIABLES).map(|variable| (bdd.variable(variable).unwrap(), column(variable))).collect();
            for _ in 0..3000 {
                let [a, b] = [(); 2].map(|()| {
                    let (edge, table) = known[random.usize(..known.len())];
                    if random.bool() { (!edge, !table) } else { (edge, table) }
                });
                let both = (bdd.and(a.0, b.0).unwrap(), a.1 & b.1);
                match known.iter().find(|&&(_, table)| table == both.1) {
                    Some(&earlier) => prop_assert_eq!(earlier, both),
                    None => known.push(both),
                }
                prop_assert_eq!(truth_table(&bdd, both.0), both.1);
            }
        }
    }

    #[test]
    fn a_deep_diagram_needs_no_stack_and_ends_at_its_budget() {
        const DEPTH: u32 = 200_000;
        let deep_and = |most_nodes| {
            let mut bdd = Bdd::new(most_nodes, &Stop::default());
            let chain = (0..DEPTH).rev().try_fold(Edge::TRUE, |below, number| {
                let variable = bdd.variable(number)?;
                bdd.and(variable, below)
            })?;
            let last = bdd.variable(DEPTH)?;
            bdd.and(chain, last).map(|all| bdd.top_variable(all))
        };
        assert_eq!(deep_and(3 * DEPTH as usize), Ok(0));
        assert_eq!(deep_and(3 * DEPTH as usize - 1), Err(Exhausted::Nodes));
    }
}
