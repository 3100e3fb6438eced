//! Branch and bound for a cover of a given size, with Lagrangian bounds (Beasley, 1990).
//!
//! Give each uncovered row any weight. If the `k` heaviest columns together weigh less than the
//! rows, no `k` columns cover them; and a column too light to complete the heaviest `k - 1` is in no
//! such cover. The weights move by subgradient steps towards that proof: up for rows that the
//! heaviest columns miss, down for rows that they hit twice. They are integers, so the proof is
//! exact. Where it fails, the search branches on the columns of the row that has fewest.

use std::cmp::Reverse;

use crate::bits::{BitMatrix, ones};
use crate::stop::Stop;
use crate::tuning::TUNING;

/// The weights are scaled to this mean, which leaves them room to grow and to shrink.
const MEAN_WEIGHT: u64 = 1 << 16;

/// A weight of zero could never grow again.
const LEAST_WEIGHT: u64 = 64;

/// The budget ran out, or the run has to end.
#[derive(Debug)]
pub(crate) struct Undecided;

pub(super) struct Search<'a> {
    /// For each column, its rows.
    pub(super) columns: &'a BitMatrix,
    /// In operations on a word or a weight.
    pub(super) budget: &'a mut u64,
    pub(super) stop: &'a Stop,
}

struct Node {
    uncovered: Vec<u64>,
    weights: Vec<u64>,
    /// The columns that may still be chosen, and the weight of each.
    candidates: Vec<(usize, u64)>,
}

impl Search<'_> {
    /// At most `size` columns that hit every row, if there are such.
    pub(super) fn within(&mut self, size: usize) -> Result<Option<Vec<usize>>, Undecided> {
        let rows = self.columns.column_count();
        let mut uncovered = BitMatrix::new(1, rows);
        (0..rows).for_each(|row| uncovered.set(0, row, true));
        let root = Node {
            uncovered: uncovered.row(0).to_vec(),
            weights: vec![MEAN_WEIGHT; rows],
            candidates: (0..self.columns.row_count()).map(|column| (column, 0)).collect(),
        };
        self.branch(root, size, TUNING.cover.root_iterations)
    }

    fn branch(
        &mut self,
        mut node: Node,
        size: usize,
        iterations: usize,
    ) -> Result<Option<Vec<usize>>, Undecided> {
        if node.uncovered.iter().all(|&word| word == 0) {
            return Ok(Some(Vec::new()));
        }
        let [first, last] = TUNING.cover.step_divisors;
        for iteration in 0..if size > 1 { iterations } else { 1 } {
            if iteration > 0 {
                self.subgradient_step(
                    &mut node,
                    size,
                    first + (last - first) * iteration as u64 / TUNING.cover.root_iterations as u64,
                );
            }
            if size == 0 || !self.weigh(&mut node, size)? {
                return Ok(None);
            }
        }
        let hits = self.hits(&node, node.candidates.len());
        let scarcest = ones(node.uncovered.iter().copied()).min_by_key(|&row| hits[row]);
        let scarcest = scarcest.expect("a row is uncovered");
        let mut left_before: Vec<Vec<u64>> = Vec::new();
        while let Some(index) =
            node.candidates.iter().position(|&(column, _)| self.columns.get(column, scarcest))
        {
            let (column, _) = node.candidates.remove(index);
            let words = node.uncovered.iter().zip(self.columns.row(column));
            let uncovered: Vec<_> = words.map(|(uncovered, own)| uncovered & !own).collect();
            // A choice that leaves all that a failed one left fails too.
            if left_before
                .iter()
                .any(|left| left.iter().zip(&uncovered).all(|(left, now)| left & !now == 0))
            {
                continue;
            }
            left_before.push(uncovered.clone());
            let child = Node {
                uncovered,
                weights: node.weights.clone(),
                candidates: node.candidates.clone(),
            };
            if let Some(mut cover) = self.branch(child, size - 1, TUNING.cover.node_iterations)? {
                cover.push(column);
                return Ok(Some(cover));
            }
        }
        Ok(None)
    }

    /// Sorts the candidates, heaviest first, and drops the useless. False if no cover is left.
    fn weigh(&mut self, node: &mut Node, size: usize) -> Result<bool, Undecided> {
        let Node { uncovered, weights, candidates } = node;
        let mut cost = weights.len();
        for (column, weight) in candidates.iter_mut() {
            let rows = self.rows_of(*column, uncovered).inspect(|_| cost += 1);
            *weight = rows.map(|row| weights[row]).sum();
            cost += TUNING.cover.operations_per_column + uncovered.len();
        }
        *self.budget = self.budget.saturating_sub(cost as u64);
        if *self.budget == 0 || self.stop.is_due() {
            return Err(Undecided);
        }
        candidates.sort_unstable_by_key(|&(column, weight)| (Reverse(weight), column));
        let total: u64 = ones(uncovered.iter().copied()).map(|row| weights[row]).sum();
        let others: u64 = candidates.iter().take(size - 1).map(|&(_, weight)| weight).sum();
        let least = total.saturating_sub(others).max(1);
        candidates.truncate(candidates.partition_point(|&(_, weight)| weight >= least));
        Ok(candidates.len() >= size || others >= total)
    }

    /// Moves each weight by about one part in `parts`.
    fn subgradient_step(&self, node: &mut Node, size: usize, parts: u64) {
        let (hits, rows) = (self.hits(node, size), ones(node.uncovered.iter().copied()));
        for row in rows.clone() {
            node.weights[row] = node.weights[row] * (parts + 1) / (parts + hits[row]);
        }
        let mean =
            rows.clone().map(|row| node.weights[row]).sum::<u64>() / rows.clone().count() as u64;
        rows.for_each(|row| {
            node.weights[row] = LEAST_WEIGHT + node.weights[row] * MEAN_WEIGHT / (mean + 1)
        });
    }

    /// For each uncovered row, how many of the first `count` candidates have it.
    fn hits(&self, node: &Node, count: usize) -> Vec<u64> {
        let mut hits = vec![0; node.weights.len()];
        for &(column, _) in node.candidates.iter().take(count) {
            self.rows_of(column, &node.uncovered).for_each(|row| hits[row] += 1);
        }
        hits
    }

    fn rows_of(&self, column: usize, among: &[u64]) -> impl Iterator<Item = usize> {
        ones(self.columns.row(column).iter().zip(among).map(|(own, among)| own & among))
    }
}
