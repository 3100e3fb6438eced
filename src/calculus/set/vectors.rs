//! Lists a set in ascending order, although its diagram takes the inputs in another.
//!
//! The leading inputs are fixed one by one until few enough vectors are left to be sorted.

use num_bigint::BigUint;

use super::{Node, VectorSet};
use crate::logic::ValueSet;
use crate::pattern::Cube;
use crate::tuning::TUNING;

impl VectorSet {
    /// Every vector, ascending. They are made as they are asked for.
    pub fn vectors(&self) -> impl Iterator<Item = Vec<u8>> {
        self.vectors_sorting(TUNING.calculus.sorted_values)
    }

    /// The same, holding about `most_values` values at one time.
    pub(crate) fn vectors_sorting(&self, most_values: usize) -> impl Iterator<Item = Vec<u8>> {
        let batch = BigUint::from(most_values / self.radices.len().max(1) + 1);
        let mut cube = Cube::universe(&self.radices);
        // The leading inputs that are fixed, and the value of the last of them.
        let mut pending = vec![(0_usize, 0)];
        let next_batch = move || {
            loop {
                let (fixed, value) = pending.pop()?;
                if let Some(last) = fixed.checked_sub(1) {
                    cube.0[last] = ValueSet::only(value);
                }
                let free = cube.0.iter_mut().zip(&self.radices).skip(fixed);
                free.for_each(|(set, &radix)| *set = ValueSet::all(radix));
                let counts = self.counts_within(&cube);
                if counts[self.root.index()] <= batch {
                    return Some(self.sorted_within(&cube, &counts));
                }
                pending.extend(self.radices[fixed].values().rev().map(|value| (fixed + 1, value)));
            }
        };
        std::iter::from_fn(next_batch).flatten()
    }

    fn sorted_within(&self, cube: &Cube, counts: &[BigUint]) -> Vec<Vec<u8>> {
        let mut is_ordered = vec![false; self.radices.len()];
        self.order.iter().for_each(|&input| is_ordered[input] = true);
        let others = (0..self.radices.len()).filter(|&input| !is_ordered[input]);
        let is_live = |node: Node| counts[node.index()] != BigUint::ZERO;
        let mut partial =
            Vec::from_iter(is_live(self.root).then(|| (self.root, vec![0; cube.0.len()])));
        for input in self.order.iter().copied().chain(others) {
            let mut longer = Vec::with_capacity(partial.len());
            for (node, mut vector) in partial {
                let children = self.decision(node).filter(|&(tested, _)| tested == input);
                let child = |value| children.map_or(node, |(_, all)| all[usize::from(value)]);
                let mut values = cube.0[input].iter().filter(|&value| is_live(child(value)));
                let first = values.next().expect("a live node has a live child");
                for value in values {
                    vector[input] = value;
                    longer.push((child(value), vector.clone()));
                }
                vector[input] = first;
                longer.push((child(first), vector));
            }
            partial = longer;
        }
        let mut vectors: Vec<_> = partial.into_iter().map(|(_, vector)| vector).collect();
        vectors.sort_unstable();
        vectors
    }
}
