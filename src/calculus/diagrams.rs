//! Functions of multiple-valued inputs as binary decision diagrams, within a node budget.
//!
//! An input of radix `m` takes `ceil(log2 m)` adjacent variables, most significant first. Codes
//! above `m - 1` stand for `m - 1`, so every assignment is an input vector and equal functions
//! have equal diagrams.

use std::ops::Range;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::bdd::{Bdd, Edge, Exhausted};
use super::set::{Node, SharedSets, VectorSet};
use crate::logic::Radix;
use crate::logic::planes::Algebra;
use crate::stop::Stop;
use crate::tuning::TUNING;
use crate::{ApiName, Error, Result};

/// The most nodes that an edge can address.
const MOST_NODES: usize = 1 << 30;

/// How large decision diagrams may grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    nodes: usize,
}

impl Budget {
    /// At most so many nodes are made, those of intermediate results included.
    pub fn of(nodes: usize) -> Self {
        Self { nodes: nodes.min(MOST_NODES) }
    }

    /// The number of nodes.
    pub fn nodes(self) -> usize {
        self.nodes
    }
}

/// Sixteen million nodes.
impl Default for Budget {
    fn default() -> Self {
        Self::of(16_000_000)
    }
}

/// An [`Algebra`] of functions of the inputs. Past its budget it computes nothing more, and
/// [`Self::solve`] discards the result.
pub(crate) struct Diagrams<'a> {
    bdd: Bdd,
    radices: &'a [Radix],
    /// The input at each level.
    order: &'a [usize],
    level_of_variable: Vec<u32>,
    first_variable_of_input: Vec<Option<u32>>,
    /// How many operations were done within the budget.
    progress: usize,
    exhausted: Option<Exhausted>,
}

impl<'a> Diagrams<'a> {
    /// Runs `work` under the first of `orders` that keeps it small. An order lists every input that
    /// `work` asks for, from the root down.
    ///
    /// `stop` exhausts the diagrams too, but then the result is kept: `work` must not use what it
    /// computed after that.
    pub(crate) fn solve<T>(
        radices: &[Radix],
        orders: &[Vec<usize>],
        budget: Budget,
        stop: &Stop,
        work: impl Fn(&mut Diagrams) -> T,
    ) -> Result<T> {
        let attempt = |order: &[usize], most_nodes| {
            let mut diagrams = Diagrams::new(Bdd::new(most_nodes, stop), radices, order);
            let result = work(&mut diagrams);
            match diagrams.exhausted {
                None | Some(Exhausted::Time) => Ok(result),
                Some(cause) => Err((cause, diagrams.progress)),
            }
        };
        let mut ranked: Vec<_> = orders.iter().map(|order| (order, 0)).collect();
        for divisor in TUNING.calculus.trial_divisors {
            for (order, progress) in &mut ranked {
                match attempt(order, budget.nodes / divisor) {
                    Ok(result) => return Ok(result),
                    Err((_, reached)) => *progress = reached,
                }
            }
            ranked.sort_by_key(|&(_, progress)| std::cmp::Reverse(progress));
        }
        attempt(ranked[0].0, budget.nodes).map_err(|(cause, _)| match cause {
            Exhausted::Memory => {
                Error::limit("the decision diagrams need more memory than there is")
            }
            _ => Error::limit(format!(
                "the decision diagrams need more than the budget of {} nodes",
                budget.nodes
            ))
            .with_help(format!("raise {}", ApiName::NodeBudget)),
        })
    }

    fn new(bdd: Bdd, radices: &'a [Radix], order: &'a [usize]) -> Self {
        let mut level_of_variable = Vec::new();
        let mut first_variable_of_input = vec![None; radices.len()];
        for (level, &input) in (0..).zip(order) {
            first_variable_of_input[input] = Some(level_of_variable.len() as u32);
            level_of_variable.extend((0..code_bits(radices[input])).map(|_| level));
        }
        Self {
            bdd,
            radices,
            order,
            level_of_variable,
            first_variable_of_input,
            progress: 0,
            exhausted: None,
        }
    }

    /// The planes of an input, which must be in the order.
    pub(crate) fn input(&mut self, input: usize) -> Vec<Edge> {
        let low_to_high: Vec<_> = (self.variables(input).rev())
            .map(|number| self.within_budget(|bdd| bdd.variable(number)))
            .collect();
        let planes = 0..self.radices[input].top();
        let above = |plane: u8| {
            low_to_high.iter().enumerate().fold(Edge::FALSE, |above, (index, bit)| {
                if plane >> index & 1 == 1 { self.and(bit, &above) } else { self.or(bit, &above) }
            })
        };
        planes.map(above).collect()
    }

    /// The input vectors under which `function` holds.
    pub(crate) fn set(&mut self, function: &Edge) -> VectorSet {
        let SharedSets { diagram, roots } = self.sets(std::slice::from_ref(function));
        diagram.rooted_at(roots[0])
    }

    /// The input vectors under which each of `functions` holds.
    pub(crate) fn sets(&mut self, functions: &[Edge]) -> SharedSets {
        let mut set = VectorSet::empty(self.radices, self.order);
        let mut nodes =
            FxHashMap::from_iter([(Edge::FALSE, Node::NEVER), (Edge::TRUE, Node::ALWAYS)]);
        let mut pending = functions.to_vec();
        while let Some(function) = pending.pop().filter(|_| !self.is_exhausted()) {
            self.exhausted = self.bdd.step().err();
            let Some(level) = self.level(function).filter(|_| !nodes.contains_key(&function))
            else {
                continue;
            };
            let children = self.children(function, level);
            match children.iter().map(|child| nodes.get(child).copied()).collect::<Option<Vec<_>>>()
            {
                Some(children) => drop(nodes.insert(function, set.add_node(level, &children))),
                None => pending.extend([function].into_iter().chain(children)),
            }
        }
        let root = |function| if self.is_exhausted() { Node::NEVER } else { nodes[function] };
        SharedSets { diagram: set, roots: functions.iter().map(root).collect() }
    }

    /// A random vector under which `function` holds, if there is one. This needs no budget.
    pub(crate) fn sample(&self, mut function: Edge, random: &mut Rng) -> Option<Vec<u8>> {
        let mut vector: Vec<_> =
            self.radices.iter().map(|radix| random.u8(radix.values())).collect();
        while let Some(level) = self.level(function) {
            let mut children: Vec<_> = (0..).zip(self.children(function, level)).collect();
            children.retain(|&(_, child)| child != Edge::FALSE);
            (vector[self.order[level as usize]], function) = random.choice(children)?;
        }
        (function == Edge::TRUE).then_some(vector)
    }

    fn variables(&self, input: usize) -> Range<u32> {
        let first = self.first_variable_of_input[input].expect("the order lists the input");
        first..first + code_bits(self.radices[input])
    }

    fn level(&self, function: Edge) -> Option<u32> {
        self.level_of_variable.get(self.bdd.top_variable(function) as usize).copied()
    }

    /// What is left of `function` for each value of the input at its top `level`.
    fn children(&self, function: Edge, level: u32) -> Vec<Edge> {
        let input = self.order[level as usize];
        let variables = self.variables(input);
        let child = |value: u8| {
            variables.clone().fold(function, |rest, variable| {
                let bit = value >> (variables.end - 1 - variable) & 1;
                self.bdd.cofactors(rest, variable)[usize::from(bit)]
            })
        };
        self.radices[input].values().map(child).collect()
    }

    fn within_budget(
        &mut self,
        operation: impl FnOnce(&mut Bdd) -> Result<Edge, Exhausted>,
    ) -> Edge {
        let result = self.exhausted.map_or_else(|| operation(&mut self.bdd), Err);
        self.exhausted = result.err();
        self.progress += usize::from(result.is_ok());
        result.unwrap_or(Edge::FALSE)
    }
}

impl Algebra for Diagrams<'_> {
    type Bit = Edge;

    fn constant(&mut self, value: bool) -> Edge {
        if value { Edge::TRUE } else { Edge::FALSE }
    }

    fn not(&mut self, &a: &Edge) -> Edge {
        !a
    }

    fn and(&mut self, &a: &Edge, &b: &Edge) -> Edge {
        self.within_budget(|bdd| bdd.and(a, b))
    }

    fn is_exhausted(&self) -> bool {
        self.exhausted.is_some()
    }
}

fn code_bits(radix: Radix) -> u32 {
    radix.top().ilog2() + 1
}
