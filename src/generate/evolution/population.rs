//! One generation of patterns, and the step to the next.

use fastrand::Rng;

use crate::Patterns;
use crate::bits::BitMatrix;
use crate::logic::Radix;
use crate::pattern::WeightedRandom;
use crate::tuning::TUNING;

const SIZE: usize = TUNING.evolution.population;

pub(super) struct Population<'a> {
    radices: &'a [Radix],
    members: Patterns,
    /// The patterns taken so far, the latest last. Faults near theirs are often still open.
    ancestors: Patterns,
    source: WeightedRandom<'a>,
    random: Rng,
}

impl<'a> Population<'a> {
    pub(super) fn new(radices: &'a [Radix], mut random: Rng) -> Self {
        let mut source = WeightedRandom::new(radices, random.fork());
        let (members, ancestors) = (source.draw(SIZE), Patterns::new(radices.len()));
        Self { radices, members, ancestors, source, random }
    }

    pub(super) fn members(&self) -> &Patterns {
        &self.members
    }

    /// Gives up the fittest members, and makes the next generation. `detections` has a row for
    /// each open fault and a column for each member.
    pub(super) fn advance(&mut self, detections: &BitMatrix) -> Patterns {
        let ranked = rank(detections);
        let (taken, others) =
            ranked.split_at(ranked.len().div_ceil(TUNING.evolution.taken_divisor));
        let taken = self.members.select(taken.iter().copied());
        let survivors = self.members.select(others.iter().copied().take(SIZE / 2));
        self.ancestors.extend(taken.rows());
        self.members = survivors.clone();
        let immigrants = if self.ancestors.is_empty() { SIZE } else { TUNING.evolution.immigrants };
        self.members.extend(self.source.draw(immigrants).rows());
        while self.members.len() < SIZE {
            let child = self.child(&survivors);
            self.members.push(&child);
        }
        taken
    }

    fn child(&mut self, survivors: &Patterns) -> Vec<u8> {
        let random = &mut self.random;
        let [mother, father] = [(); 2].map(|()| {
            // A tournament of two, among survivors by their rank or among ancestors by their youth.
            let [a, b] = [(); 2].map(|()| random.usize(..usize::MAX));
            match (survivors.len(), self.ancestors.len()) {
                (count @ 1.., _) if random.u8(..TUNING.evolution.ancestor_divisor) > 0 => {
                    survivors.row((a % count).min(b % count))
                }
                (_, count) => self.ancestors.row((a % count).max(b % count)),
            }
        });
        let mut child = mother.to_vec();
        if child.is_empty() {
            return child;
        }
        if random.bool() {
            // Inputs that are declared together mostly work together, so a run crosses as a whole.
            let [a, b] = [(); 2].map(|()| random.usize(..=child.len()));
            let run = a.min(b)..a.max(b);
            child[run.clone()].copy_from_slice(&father[run]);
        }
        // From one mutation to a part of the inputs, each power of two as likely as another.
        let scale = random.u32(..=(child.len() / TUNING.evolution.mutation_divisor).max(1).ilog2());
        for _ in 0..1_usize << scale {
            let index = random.usize(..child.len());
            let radix = self.radices[index];
            child[index] = (child[index] + random.u8(1..=radix.top())) % (radix.top() + 1);
        }
        child
    }
}

/// Members that together detect all that any does. Each is the fittest for what is left by then.
/// Unlike a cover, this is a ranking: its order is the result, and no member is left out later.
fn rank(detections: &BitMatrix) -> Vec<usize> {
    let share = |row| (1_u64 << 32) / detections.count_ones(row) as u64;
    let mut rows: Vec<_> =
        (0..detections.row_count()).filter(|&row| detections.count_ones(row) > 0).collect();
    let mut fitness = vec![0; detections.column_count()];
    for &row in &rows {
        let share = share(row);
        detections.ones(row).for_each(|member| fitness[member] += share);
    }
    let mut ranked = Vec::new();
    while let Some((1.., fittest)) = fitness.iter().copied().zip(0..).max() {
        ranked.push(fittest);
        for row in rows.extract_if(.., |&mut row| detections.get(row, fittest)) {
            let share = share(row);
            detections.ones(row).for_each(|member| fitness[member] -= share);
        }
    }
    ranked
}
