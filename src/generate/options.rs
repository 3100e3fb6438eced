//! What a caller can ask of test generation.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::stop::Stop;
use crate::tuning::{TUNING, Thresholds};
use crate::{Observer, Patterns};

const DEFAULT_LIMIT_AT_MAX: Duration = Duration::from_secs(60);

/// How tests are searched for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// Weighted random patterns, structural search, then SAT; the set is rewritten to shrink it
    #[default]
    Auto,
    /// PODEM on value sets alone
    Podem,
    /// A SAT solver alone
    Sat,
    /// Patterns evolved against undetected faults, then search for the rest
    Genetic,
    /// The generalised D-algorithm alone
    Gd,
    /// Tests from full sensitivity, then search for the rest
    Sensitivity,
    /// Boolean difference theorems, for a circuit in Allen-Givone form
    Difference,
    /// Universal tests, for a circuit in Reed-Muller form
    ReedMuller,
    /// Two tests for each input of any circuit, then search for the rest
    InputPairs,
    /// CONT alone: PODEM that on a conflict switches to another open fault
    Cont,
}

/// How much work goes into making the set small. The set is complete at any effort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Effort {
    /// A complete set as soon as possible
    Fast,
    /// Strong compaction at modest cost
    #[default]
    Normal,
    /// Improve until the set is proved minimal or the time limit ends
    Max,
}

/// Options of [`generate`](crate::generate) and [`compact`](crate::compact).
///
/// Work is spread over the current [rayon] thread pool; its size does not change the result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// [`Method::Auto`] by default.
    pub method: Method,
    /// [`Effort::Normal`] by default.
    pub effort: Effort,
    /// Seeds every random choice; 1 by default.
    pub seed: u64,
    /// When it ends, the patterns found so far are returned, within two seconds. None by default;
    /// 60 s at [`Effort::Max`].
    pub time_limit: Option<Duration>,
    /// Setting this flag ends the run as the time limit does.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Told of progress.
    pub observer: Option<Observer>,
    /// Patterns to top up. They stay, unchanged, at the head of the set.
    pub start_from: Option<Patterns>,
    /// Leaves unneeded inputs as don't-cares; any filling keeps the coverage.
    pub keep_dont_cares: bool,
    /// How many different patterns are to detect each fault, where so many exist; 1 by default.
    pub detections: usize,
    /// [`Method::Podem`], [`Method::Cont`] and [`Method::Gd`] abort a fault when an attempt needs
    /// more; 10 000 by default.
    pub backtracks: u64,
    /// Those three methods search only for the faults that random patterns miss. Any other method
    /// refuses this.
    pub random_first: bool,
    pub(crate) thresholds: Thresholds,
}

impl Options {
    pub(super) fn rewrites_no_pattern(&self) -> bool {
        self.effort == Effort::Fast && !self.keep_dont_cares
    }

    /// The time limit that applies: the one given, or else the effort's own.
    pub fn limit(&self) -> Option<Duration> {
        self.time_limit.or((self.effort == Effort::Max).then_some(DEFAULT_LIMIT_AT_MAX))
    }

    /// The end of a run that begins now.
    pub(crate) fn stop(&self) -> Stop {
        Stop::new(self.limit(), self.interrupt.clone())
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            effort: Effort::default(),
            seed: 1,
            time_limit: None,
            interrupt: None,
            observer: None,
            start_from: None,
            keep_dont_cares: false,
            detections: 1,
            backtracks: TUNING.named.backtracks,
            random_first: false,
            thresholds: TUNING.thresholds,
        }
    }
}
