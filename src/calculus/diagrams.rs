//! Functions of multiple-valued inputs as binary decision diagrams, within a node budget.
//!
//! An input of radix `m` takes `ceil(log2 m)` adjacent variables, most significant first. Codes
//! above `m - 1` stand for `m - 1`, so every assignment is an input vector and equal functions
//! have equal diagrams.

use oxidd::bcdd::{BCDDFunction, BCDDManagerRef};
use oxidd::{BooleanFunction, Function, HasWorkers, Manager, ManagerRef, WorkerPool};
use rustc_hash::FxHashMap;

use super::set::{Node, SharedSets, VectorSet};
use crate::logic::Radix;
use crate::logic::planes::Algebra;
use crate::{Error, Result};

/// Each order is tried within these fractions of the budget before the best one gets all of it.
const TRIAL_DIVISORS: [usize; 2] = [256, 16];

/// The most nodes that the library can address.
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
    manager: BCDDManagerRef,
    never: BCDDFunction,
    radices: &'a [Radix],
    /// The input at each level.
    order: &'a [usize],
    level_of_variable: Vec<u32>,
    first_variable_of_input: Vec<Option<u32>>,
    most_nodes: usize,
    /// How many operations were done within the budget.
    progress: usize,
    is_exhausted: bool,
}

impl<'a> Diagrams<'a> {
    /// Runs `work` under the first of `orders` that keeps it small. An order lists every input that
    /// `work` asks for, from the root down.
    pub(crate) fn solve<T: Send>(
        radices: &[Radix],
        orders: &[Vec<usize>],
        budget: Budget,
        work: impl Fn(&mut Diagrams) -> T + Sync,
    ) -> Result<T> {
        let mut ranked: Vec<_> = orders.iter().map(|order| (order, 0)).collect();
        for divisor in TRIAL_DIVISORS {
            for (order, progress) in &mut ranked {
                match Diagrams::attempt(radices, order, budget.nodes / divisor, &work) {
                    Ok(result) => return Ok(result),
                    Err(reached) => *progress = reached,
                }
            }
            ranked.sort_by_key(|&(_, progress)| std::cmp::Reverse(progress));
        }
        Diagrams::attempt(radices, ranked[0].0, budget.nodes, &work).map_err(|_| {
            Error::new(format!(
                "the decision diagrams need more than the budget of {} nodes",
                budget.nodes
            ))
            .with_help("raise --node-budget")
        })
    }

    /// The result, or how far `work` got.
    fn attempt<T: Send>(
        radices: &'a [Radix],
        order: &'a [usize],
        most_nodes: usize,
        work: &(impl Fn(&mut Diagrams) -> T + Sync),
    ) -> Result<T, usize> {
        // The library collects garbage in the background when nearly full. That point lies beyond
        // the budget, so timing never decides whether an attempt succeeds.
        let capacity = most_nodes + most_nodes / 8 + 256;
        let manager = oxidd::bcdd::new_manager(capacity, (capacity / 8).min(1 << 21), 1);
        // Operations recurse once for each variable, and the library's own thread has a deep stack.
        manager.workers().install(|| {
            let mut diagrams = Self::new(manager.clone(), radices, order, most_nodes);
            let result = work(&mut diagrams);
            if diagrams.is_exhausted { Err(diagrams.progress) } else { Ok(result) }
        })
    }

    fn new(
        manager: BCDDManagerRef,
        radices: &'a [Radix],
        order: &'a [usize],
        most_nodes: usize,
    ) -> Self {
        let mut level_of_variable = Vec::new();
        let mut first_variable_of_input = vec![None; radices.len()];
        for (level, &input) in (0..).zip(order) {
            first_variable_of_input[input] = Some(level_of_variable.len() as u32);
            level_of_variable.extend((0..code_bits(radices[input])).map(|_| level));
        }
        let never = manager.with_manager_exclusive(|manager| {
            manager.add_vars(level_of_variable.len() as u32);
            BCDDFunction::f(manager)
        });
        Self {
            manager,
            never,
            radices,
            order,
            level_of_variable,
            first_variable_of_input,
            most_nodes,
            progress: 0,
            is_exhausted: false,
        }
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    /// The planes of an input, which must be in the order.
    pub(crate) fn input(&mut self, input: usize) -> Vec<BCDDFunction> {
        let radix = self.radices[input];
        let first = self.first_variable_of_input[input].expect("the order lists the input");
        let manager = self.manager.clone();
        let variable = |number| manager.with_manager_shared(|m| BCDDFunction::var(m, number).ok());
        let low_to_high: Vec<_> = (first..first + code_bits(radix))
            .rev()
            .map(|number| self.within_budget(|| variable(number)))
            .collect();
        let above = |plane: u8| {
            low_to_high.iter().enumerate().fold(self.constant(false), |above, (place, bit)| {
                if plane >> place & 1 == 1 { self.and(bit, &above) } else { self.or(bit, &above) }
            })
        };
        (0..radix.top()).map(above).collect()
    }

    /// The input vectors under which `function` holds.
    pub(crate) fn set(&mut self, function: &BCDDFunction) -> VectorSet {
        let SharedSets { diagram, roots } = self.sets(std::slice::from_ref(function));
        diagram.rooted_at(roots[0])
    }

    /// The input vectors under which each of `functions` holds.
    #[expect(
        clippy::mutable_key_type,
        reason = "a function hashes by its edge, which never changes"
    )]
    pub(crate) fn sets(&mut self, functions: &[BCDDFunction]) -> SharedSets {
        let mut set = VectorSet::empty(self.radices, self.order);
        let always = self.constant(true);
        if self.is_exhausted {
            return SharedSets { diagram: set, roots: vec![Node::NEVER; functions.len()] };
        }
        let mut nodes = FxHashMap::default();
        nodes.extend([(self.never.clone(), Node::NEVER), (always, Node::ALWAYS)]);
        let mut pending = functions.to_vec();
        while let Some(function) = pending.pop() {
            let Some(level) = self.level(&function).filter(|_| !nodes.contains_key(&function))
            else {
                continue;
            };
            let children = self.children(&function, level);
            match children.iter().map(|child| nodes.get(child).copied()).collect::<Option<Vec<_>>>()
            {
                Some(children) => drop(nodes.insert(function, set.add_node(level, &children))),
                None => pending.extend([function].into_iter().chain(children)),
            }
        }
        SharedSets { diagram: set, roots: functions.iter().map(|it| nodes[it]).collect() }
    }

    fn level(&self, function: &BCDDFunction) -> Option<u32> {
        self.level_of_variable.get(top_variable(function) as usize).copied()
    }

    /// What is left of `function` for each value of the input at its top `level`.
    fn children(&self, function: &BCDDFunction, level: u32) -> Vec<BCDDFunction> {
        let input = self.order[level as usize];
        let (radix, first) = (self.radices[input], self.first_variable_of_input[input]);
        let variables = first.map_or(0..0, |first| first..first + code_bits(radix));
        let child = |value: u8| {
            variables.clone().fold(function.clone(), |rest, variable| {
                match (top_variable(&rest) == variable).then(|| rest.cofactors()).flatten() {
                    Some((one, _)) if value >> (variables.end - 1 - variable) & 1 == 1 => one,
                    Some((_, zero)) => zero,
                    None => rest,
                }
            })
        };
        radix.values().map(child).collect()
    }

    fn within_budget(&mut self, operation: impl FnOnce() -> Option<BCDDFunction>) -> BCDDFunction {
        let result = if self.is_exhausted { None } else { operation() };
        let has_room = self.manager.with_manager_shared(|manager| {
            manager.approx_num_inner_nodes() <= self.most_nodes && manager.gc_count() == 0
        });
        self.is_exhausted = result.is_none() || !has_room;
        self.progress += usize::from(!self.is_exhausted);
        result.unwrap_or_else(|| self.never.clone())
    }
}

impl Algebra for Diagrams<'_> {
    type Bit = BCDDFunction;

    fn constant(&mut self, value: bool) -> BCDDFunction {
        let never = self.never.clone();
        if value { self.not(&never) } else { never }
    }

    fn not(&mut self, a: &BCDDFunction) -> BCDDFunction {
        a.not().expect("a complement is a mark on an edge, and needs no node")
    }

    fn and(&mut self, a: &BCDDFunction, b: &BCDDFunction) -> BCDDFunction {
        self.within_budget(|| a.and(b).ok())
    }
}

fn code_bits(radix: Radix) -> u32 {
    radix.top().ilog2() + 1
}

/// Variables are never reordered, so a level is a variable's number; a constant's is the greatest.
fn top_variable(function: &BCDDFunction) -> u32 {
    function.with_manager_shared(|manager, edge| manager.get_node(edge).level())
}
