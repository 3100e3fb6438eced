//! Telling a caller how far long work has come.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in a word or two.
    pub stage: &'static str,
    /// How many classes of equivalent faults are detected or proved untestable.
    pub settled: usize,
    /// How many classes there are.
    pub total: usize,
    /// The size of the set so far.
    pub patterns: usize,
}

/// A function that is told of [`Progress`].
#[derive(Clone)]
pub struct Observer(Arc<AssertUnwindSafe<Callback>>);

type Callback = Box<dyn Fn(Progress) + Send + Sync>;

impl Observer {
    /// Calls `observe` whenever a run has moved on.
    pub fn new(observe: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        // So that options which hold an observer can still cross `catch_unwind`.
        Self(Arc::new(AssertUnwindSafe(Box::new(observe))))
    }

    pub(crate) fn tell(&self, progress: Progress) {
        self.0.0(progress);
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer")
    }
}
