//! Reordering by sifting (Rudell, 1993): a variable is tried at each level, and stays at the best.

use std::cmp::Reverse;

use super::diagram::{Diagram, Variable};
use crate::stop::Stop;
use crate::tuning::TUNING;

impl Diagram {
    /// Each variable in turn, the widest layer first.
    pub(super) fn sift_all(&mut self, stop: &Stop) {
        let mut levels: Vec<_> = (0..self.layers.len()).collect();
        levels.sort_by_key(|&level| Reverse(self.layers[level].len()));
        let variables: Vec<_> = levels.into_iter().map(|level| self.variables[level]).collect();
        variables.into_iter().take_while(|_| !stop.is_due()).for_each(|it| self.sift(it));
    }

    pub(super) fn sift(&mut self, variable: Variable) {
        let (start, last) = (self.level(variable), self.layers.len() - 1);
        let (mut level, mut best) = (start, (self.size, start));
        for end in if start < last - start { [0, last] } else { [last, 0] } {
            self.shift(&mut level, start);
            while level != end && self.size <= best.0 + best.0 / TUNING.image.detour_divisor {
                let next = if end < level { level - 1 } else { level + 1 };
                self.shift(&mut level, next);
                if self.size < best.0 {
                    best = (self.size, level);
                }
            }
        }
        self.shift(&mut level, best.1);
    }

    /// Moves the variable at `level`.
    pub(super) fn shift(&mut self, level: &mut usize, to: usize) {
        (*level..to).chain((to..*level).rev()).for_each(|upper| self.swap(upper));
        *level = to;
    }
}
