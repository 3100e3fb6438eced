//! What test generation returns.

use crate::calculus::FsCount;
use crate::{Coverage, Patterns, Phase};

/// A set of tests, and what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestSet {
    /// The input patterns.
    pub patterns: Patterns,
    /// The good circuit's response to each.
    pub responses: Patterns,
    /// How each fault ended, by a last simulation of exactly these patterns. If the end of the run
    /// cuts that short, earlier simulations stand in, and a note says so.
    pub coverage: Coverage,
    /// Proved: no set that detects the same faults is smaller.
    pub lower_bound: usize,
    /// Indices in the fault list of faults of which no two share a test.
    pub witness: Vec<usize>,
    /// How many faults each method settled.
    pub by_method: Vec<(&'static str, usize)>,
    /// From [`Method::Difference`](crate::Method::Difference): the groups of testable stuck-at faults that no input vector
    /// tells apart, as indices in the fault list.
    pub indistinguishable: Option<Vec<Vec<usize>>>,
    /// From [`Method::Sensitivity`](crate::Method::Sensitivity): how many of the faults are FS-detectable, whichever
    /// pattern detects them. Set inputs and masked outputs apply.
    pub fs_detectable: Option<FsCount>,
    /// Remarks of the method, for a person to read.
    pub notes: Vec<String>,
    /// Whether the time limit or the interrupt ended any search.
    pub is_cut_short: bool,
    /// The phases of the run in order, with their times and counts.
    pub phases: Vec<Phase>,
}
