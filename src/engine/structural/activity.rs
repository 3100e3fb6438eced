//! How much each variable has had to do with recent conflicts: the VSIDS heuristic of Chaff
//! (Moskewicz and others, 2001), in the form that MiniSat gave it.
//!
//! Old conflicts should count for less. Rather than decay every score, the increment grows, and all
//! are scaled down before it overflows.

use super::literal::Lit;
use crate::tuning::TUNING;

pub(super) struct Activity {
    scores: Vec<f32>,
    /// The variables whose score is not zero, so that clearing costs no more than the search.
    bumped: Vec<u32>,
    increment: f32,
    rescale_at: f32,
}

impl Activity {
    pub(super) fn new(nodes: usize, rescale_at: f32) -> Self {
        let scores = vec![0.0; nodes * Lit::PER_NODE / 2];
        Self { scores, bumped: Vec::new(), increment: 1.0, rescale_at }
    }

    /// Whether this search has had no conflict yet.
    pub(super) fn is_empty(&self) -> bool {
        self.bumped.is_empty()
    }

    #[inline(always)]
    pub(super) fn of(&self, literal: Lit) -> f32 {
        if self.is_empty() { 0.0 } else { self.scores[literal.variable()] }
    }

    pub(super) fn bump(&mut self, literal: Lit) {
        let score = &mut self.scores[literal.variable()];
        if *score == 0.0 {
            self.bumped.push(literal.variable() as u32);
        }
        *score += self.increment;
        debug_assert!(score.is_finite(), "an activity has overflowed");
    }

    /// Ends one conflict.
    pub(super) fn decay(&mut self) {
        self.increment *= TUNING.structural.activity_growth;
        if self.increment > self.rescale_at {
            self.increment /= self.rescale_at;
            for &variable in &self.bumped {
                // A score of zero would put the variable on the list a second time.
                let score = &mut self.scores[variable as usize];
                *score = (*score / self.rescale_at).max(f32::MIN_POSITIVE);
            }
        }
    }

    pub(super) fn clear(&mut self) {
        self.bumped.drain(..).for_each(|variable| self.scores[variable as usize] = 0.0);
        self.increment = 1.0;
    }
}
