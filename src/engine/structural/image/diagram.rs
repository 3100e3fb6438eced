//! One set of vectors, as a quasi-reduced ordered binary decision diagram.
//!
//! Every path tests every variable, so the nodes form layers, and each child is in the next. That
//! is the least automaton which reads a vector and accepts it if it is in the set. Unlike the
//! diagrams of `calculus`, it changes in place: a variable can come, go or move, at the cost of only
//! the layers that this touches.
//!
//! Between operations, no two nodes of a layer are equal, and each lies on an accepting path.

use super::numbering::{Numbering, REJECT};

pub(super) type Variable = u32;

/// The children for 0 and for 1. Below the last layer there is one node, which accepts.
pub(super) type Node = [u32; 2];

/// What making a layer costs beside its nodes.
const VISITS_PER_LAYER: u64 = 4;

#[derive(Clone, Default)]
pub(super) struct Diagram {
    /// By level.
    pub(super) variables: Vec<Variable>,
    pub(super) layers: Vec<Vec<Node>>,
    pub(super) size: usize,
    /// Once it is set, nothing else has a meaning.
    pub(super) is_empty: bool,
    /// The nodes that operations have made.
    pub(super) visits: u64,
    numbers: Numbering,
}

impl Diagram {
    pub(super) fn level(&self, variable: Variable) -> usize {
        self.variables.iter().position(|&it| it == variable).expect("the variable has a layer")
    }

    /// Adds a variable at `level`, which takes either value in each vector.
    pub(super) fn insert(&mut self, level: usize, variable: Variable) {
        let nodes = (0..self.width(level) as u32).map(|node| [node; 2]).collect();
        self.insert_layer(level, variable, nodes);
    }

    /// Adds a variable that is a function of those at `levels`, just below them. Bit `i` of `table`
    /// is its value where they spell `i`, the first the lowest bit. The levels are ascending.
    pub(super) fn define(&mut self, variable: Variable, levels: &[usize], table: u16) {
        // What is left of the table, once the first of its variables has a value.
        let cofactor = |table: u32, value: u32| {
            (0..8).fold(0, |rest, row| rest | (table >> (2 * row + value) & 1) << row)
        };
        let end = levels[levels.len() - 1] + 1;
        let states = self.follow(levels, table.into(), |table, value| Some(cofactor(table, value)));
        let node = |&[child, table]: &Node| match table & 1 {
            0 => [child, REJECT],
            _ => [REJECT, child],
        };
        self.insert_layer(end, variable, states.iter().map(node).collect());
        self.merge_upwards(end, levels[0]);
    }

    /// Keeps the vectors in which some variable has the value given for it. The levels are ascending.
    pub(super) fn require_any(&mut self, wanted: &[(usize, bool)]) {
        const MET: u32 = u32::MAX - 1;
        let levels: Vec<_> = wanted.iter().map(|&(level, _)| level).collect();
        let states = self.follow(&levels, 0, |missed, value| match wanted.get(missed as usize) {
            Some(&(_, wanted)) if value != u32::from(wanted) => {
                Some(missed + 1).filter(|&missed| missed < levels.len() as u32)
            }
            _ => Some(MET),
        });
        let last = levels[levels.len() - 1];
        self.redirect(last, |state| states[state as usize][0]);
        self.drop_unreached(last + 1);
        self.merge_upwards(last, levels[0]);
    }

    /// Takes the variable at `level` out of each vector: existential quantification.
    pub(super) fn remove(&mut self, level: usize) {
        self.variables.remove(level);
        let removed = self.layers.remove(level);
        self.size -= removed.len();
        // A state is the union of two nodes, or of one and `REJECT`.
        let union = |[a, b]: Node| if a == b { [a, REJECT] } else { [a.min(b), a.max(b)] };
        let firsts: Vec<_> = removed.into_iter().map(|node| self.numbers.of(union(node))).collect();
        let (mut states, mut next) = (self.numbers.take(), level);
        if level > 0 {
            self.redirect(level - 1, |node| firsts[node as usize]);
        }
        while states.iter().any(|state| state[1] != REJECT) {
            let Self { layers, numbers, .. } = self;
            let node = |state: &Node| {
                let [a, b] = state.map(|it| *layers[next].get(it as usize).unwrap_or(&[REJECT; 2]));
                [0, 1].map(|value| numbers.of(union([a[value], b[value]])))
            };
            let nodes = states.iter().map(node).collect();
            self.replace_layer(next, nodes);
            (states, next) = (self.numbers.take(), next + 1);
        }
        if let Some(last) = next.checked_sub(1) {
            self.redirect(last, |state| states[state as usize][0]);
        }
        self.drop_unreached(next);
        if let Some(last) = next.checked_sub(1) {
            self.merge_upwards(last, level.saturating_sub(1));
        }
    }

    /// The value of the variable at `level`, if it is the same in all vectors.
    pub(super) fn constant(&self, level: usize) -> Option<bool> {
        let lacks = |value: usize| self.layers[level].iter().all(|node| node[value] == REJECT);
        [false, true].into_iter().find(|&value| lacks(usize::from(!value)))
    }

    /// Exchanges the variables at `level` and below it.
    pub(super) fn swap(&mut self, level: usize) {
        let (upper, lower) = self.layers.split_at_mut(level + 1);
        for node in &mut upper[level] {
            let [a, b] = node.map(|it| *lower[0].get(it as usize).unwrap_or(&[REJECT; 2]));
            *node = [0, 1].map(|value| self.numbers.of([a[value], b[value]]));
        }
        let nodes = self.numbers.take();
        self.replace_layer(level + 1, nodes);
        self.variables.swap(level, level + 1);
    }

    /// The product with an automaton that starts in `first` and reads the variables at `levels`.
    /// The children of the last of these become indices in the pairs of a node and a state returned.
    fn follow(
        &mut self,
        levels: &[usize],
        first: u32,
        read: impl Fn(u32, u32) -> Option<u32>,
    ) -> Vec<Node> {
        let mut states: Vec<_> = (0..self.width(levels[0]) as u32).map(|it| [it, first]).collect();
        for level in levels[0]..=levels[levels.len() - 1] {
            let (Self { layers, numbers, .. }, is_read) = (&mut *self, levels.contains(&level));
            let node = |&[node, state]: &Node| {
                [0, 1].map(|value| {
                    let child = layers[level][node as usize][value as usize];
                    let state = if is_read { read(state, value) } else { Some(state) };
                    let state = state.filter(|_| child != REJECT);
                    state.map_or(REJECT, |state| numbers.of([child, state]))
                })
            };
            let nodes = states.iter().map(node).collect();
            self.replace_layer(level, nodes);
            states = self.numbers.take();
        }
        states
    }

    /// Merges equal nodes and drops those that only reject: from `level` up to `top`, and further
    /// for as long as there are any.
    fn merge_upwards(&mut self, level: usize, top: usize) {
        for level in (0..=level).rev() {
            let numbers: Vec<_> =
                self.layers[level].iter().map(|&it| self.numbers.of(it)).collect();
            let nodes = self.numbers.take();
            let has_shrunk = nodes.len() < numbers.len();
            self.is_empty |= nodes.is_empty();
            self.replace_layer(level, nodes);
            if has_shrunk && level > 0 {
                self.redirect(level - 1, |node| numbers[node as usize]);
            } else if level <= top {
                return;
            }
        }
    }

    /// From `level` down, for as long as there are nodes without a parent.
    fn drop_unreached(&mut self, level: usize) {
        for level in level.max(1)..self.layers.len() {
            let mut numbers = vec![REJECT; self.width(level)];
            let children = self.layers[level - 1].as_flattened().iter();
            children.filter(|&&it| it != REJECT).for_each(|&child| numbers[child as usize] = 0);
            if !numbers.contains(&REJECT) {
                return;
            }
            let mut nodes = Vec::new();
            for (number, &node) in numbers.iter_mut().zip(&self.layers[level]) {
                if *number != REJECT {
                    *number = nodes.len() as u32;
                    nodes.push(node);
                }
            }
            self.replace_layer(level, nodes);
            self.redirect(level - 1, |node| numbers[node as usize]);
        }
    }

    fn redirect(&mut self, level: usize, to: impl Fn(u32) -> u32) {
        let children = self.layers[level].as_flattened_mut().iter_mut();
        children.filter(|child| **child != REJECT).for_each(|child| *child = to(*child));
    }

    fn width(&self, level: usize) -> usize {
        self.layers.get(level).map_or(1, Vec::len)
    }

    fn insert_layer(&mut self, level: usize, variable: Variable, nodes: Vec<Node>) {
        self.variables.insert(level, variable);
        self.layers.insert(level, Vec::new());
        self.replace_layer(level, nodes);
    }

    fn replace_layer(&mut self, level: usize, nodes: Vec<Node>) {
        self.size = self.size + nodes.len() - self.layers[level].len();
        self.visits += VISITS_PER_LAYER + nodes.len() as u64;
        self.layers[level] = nodes;
    }
}
