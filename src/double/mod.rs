//! Tests for double faults: every two faults of a list, present at once.
//!
//! A set that detects each single fault detects nearly every pair too. So it is topped up:
//!
//! 1. Simulation finds the pairs that the set misses. Most pairs need none of their own.
//! 2. Random patterns and a SAT solver find a test for each of those, or the proof that it has none.
//! 3. Many pairs are fitted into each new pattern, and a cover chooses the fewest patterns.
//! 4. A last simulation of the added patterns confirms each pair.
//!
//! Nothing is collapsed, since what holds between single faults need not hold beside another fault.
//!
//! ```
//! use mvatpg::double::generate_double;
//! use mvatpg::{Circuit, FaultList, Options};
//!
//! // Each branch of `a` makes up for the other, so neither fault has a test alone.
//! let circuit = Circuit::parse("RADIX(3)\nINPUT(a)\nOUTPUT(f)\nf = MAX(a, a)")?;
//! let faults = FaultList::named(&circuit, ["a@f.1/sa0", "a@f.2/sa0"])?;
//! let (tests, pairs) = generate_double(&circuit, &faults, &Options::default())?;
//! assert_eq!(tests.coverage.untestable(), 2);
//! assert_eq!((pairs.detected, pairs.added_patterns), (1, 1));
//! # Ok::<(), mvatpg::Error>(())
//! ```

mod compaction;
mod detection;
mod flow;
mod pairs;
mod screen;
mod search;

pub use flow::{DoubleFaults, MOST_FAULTS, generate_double, generate_double_diagnostic};

#[cfg(test)]
mod tests;
