//! Cubes: one set of values for each input.

use std::fmt;

use crate::logic::{Radix, ValueSet};

/// All vectors that take each value from the set at the same index.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cube(pub(crate) Vec<ValueSet>);

impl Cube {
    /// The cube of all vectors.
    pub(crate) fn universe(radices: &[Radix]) -> Self {
        Self(radices.iter().map(|&radix| ValueSet::all(radix)).collect())
    }

    /// The least of the cube's vectors.
    pub(crate) fn lowest(&self) -> Vec<u8> {
        self.0.iter().filter_map(|set| set.lowest()).collect()
    }

    /// One of the cube's vectors, at random.
    pub(crate) fn sample(&self, random: &mut fastrand::Rng) -> Vec<u8> {
        let pick = |set: &ValueSet| set.iter().nth(random.usize(..set.len()));
        self.0.iter().filter_map(pick).collect()
    }
}

/// As in `{0,1,2} {2,3} 2`.
impl fmt::Display for Cube {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(ValueSet::to_string).collect::<Vec<_>>().join(" "))
    }
}
