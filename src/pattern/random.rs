//! Weighted random patterns.
//!
//! Uniform values are weak above radix 2: deep MIN and MAX logic drifts to the middle values, and
//! a change passes a gate only where the side inputs are extreme. So most patterns take two levels
//! only, with a few inputs free. Wide gates need most of their inputs alike, so some patterns lean
//! to one level.

use fastrand::Rng;

use super::Patterns;
use crate::logic::Radix;
use crate::tuning::TUNING;

pub(crate) struct WeightedRandom<'a> {
    radices: &'a [Radix],
    random: Rng,
    drawn: usize,
}

impl<'a> WeightedRandom<'a> {
    pub(crate) fn new(radices: &'a [Radix], random: Rng) -> Self {
        Self { radices, random, drawn: 0 }
    }

    pub(crate) fn draw(&mut self, count: usize) -> Patterns {
        let width = self.radices.len();
        let greatest = self.radices.iter().map(|radix| radix.top()).max().unwrap_or(1);
        let (mut patterns, mut row, mut dice) =
            (Patterns::new(width), vec![0; width], vec![0; width]);
        patterns.reserve(count);
        for _ in 0..count {
            let (leaning, strays) = (
                TUNING.random.high_chances[self.drawn % TUNING.random.high_chances.len()],
                TUNING.random.uniform_chances[self.drawn % TUNING.random.uniform_chances.len()],
            );
            self.drawn += 1;
            // Now and then the two levels are not the extremes.
            let inset = if self.drawn.is_multiple_of(3) { greatest - 1 } else { 0 };
            let low = self.random.u8(..=inset);
            let below_top = self.random.u8(..=inset - low);
            self.random.fill(&mut dice);
            for ((value, &die), radix) in row.iter_mut().zip(&dice).zip(self.radices) {
                *value = if die < leaning {
                    radix.top().saturating_sub(below_top)
                } else {
                    low.min(radix.top())
                };
            }
            if greatest > 1 && strays > 0 {
                self.random.fill(&mut dice);
                for index in (0..width).filter(|&index| dice[index] < strays) {
                    row[index] = self.random.u8(self.radices[index].values());
                }
            }
            patterns.push(&row);
        }
        patterns
    }
}
