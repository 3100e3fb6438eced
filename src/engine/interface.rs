//! What every search offers: a pattern in the making, to which faults are added one by one.

use std::ops::AddAssign;

use fastrand::Rng;

use crate::fault::Fault;
use crate::pattern::Cube;
use crate::tuning::Limits;

/// Builds one pattern at a time. The first fault added is its *primary* fault, and the others are
/// *secondary*.
///
/// Nothing may carry over from one [`Self::start`] to the next, so that it does not matter which
/// thread's engine takes a task.
pub(crate) trait Engine: Send {
    /// The method that its results are credited to.
    const NAME: &'static str;

    /// Begins a pattern that has no faults yet. An engine that holds a complete pattern gives the
    /// inputs that no fault needs the values in `fill`. The others leave them free.
    fn start(&mut self, fill: &[u8]);

    /// Changes the pattern so that it detects `fault` too. If that fails, it stays as it is.
    fn add(&mut self, fault: Fault, limits: Limits) -> Fit;

    /// Sets out for the first of `faults`, but may end by adding another, and says which it added.
    /// Only CONT does this. If it fails, the pattern stays as it is.
    fn add_any<'f>(&mut self, _faults: impl Iterator<Item = Fault<'f>>) -> Option<usize> {
        None
    }

    /// A test without search, which most secondary faults fail once the pattern is full.
    fn may_fit(&mut self, _fault: Fault) -> bool {
        true
    }

    /// What detects every fault added since the start.
    fn test(&self) -> Test;

    /// Counts the work that the engine does, and that its caller does for it.
    fn work(&mut self) -> &mut Work;
}

/// Whether a fault fits into the pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// Proved: not beside the values that earlier faults were given. So a primary fault is
    /// untestable.
    Impossible,
    /// A limit was hit, or the run has to end.
    Unknown,
    Added,
}

pub(crate) enum Test {
    Pattern(Vec<u8>),
    Cube(Cube),
}

impl Test {
    /// One pattern, with each free input drawn at random.
    pub(crate) fn filled(self, random: &mut Rng) -> Vec<u8> {
        match self {
            Self::Pattern(pattern) => pattern,
            Self::Cube(cube) => cube.sample(random),
        }
    }
}

/// Counts that are the same on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Work {
    /// One for each fault given to an engine.
    pub(crate) searches: u64,
    /// For PODEM, CONT and the GD algorithm, backtracks.
    pub(crate) conflicts: u64,
    /// Learned clauses that the structural solver deleted in the course of a search.
    pub(crate) deleted_clauses: u64,
    /// The measure of time that [`crate::tuning`] defines.
    pub(crate) steps: u64,
}

impl Work {
    /// One search that took so many conflicts.
    pub(crate) fn of_search(conflicts: u64) -> Self {
        Self { searches: 1, conflicts, ..Self::default() }
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.searches += other.searches;
        self.conflicts += other.conflicts;
        self.deleted_clauses += other.deleted_clauses;
        self.steps += other.steps;
    }
}
