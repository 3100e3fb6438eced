//! The phases of a run, each with its time and its counts.

use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};
use std::{fmt, mem};

use crate::engine::Meter;

/// What one phase of a run did, and where it left the run. Only `time` depends on the machine,
/// unless a time limit cuts in. As it ends, it is also logged through [`log`], at the level `info`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phase {
    /// Such as `deterministic` or `static compaction`. A phase may come more than once.
    pub name: &'static str,
    /// By the clock.
    pub time: Duration,
    /// The classes of equivalent faults that have neither a test nor a proof yet.
    pub undecided: usize,
    /// The classes that are proved untestable so far.
    pub untestable: usize,
    /// The size of the set.
    pub patterns: usize,
    /// Proved so far: no complete set is smaller.
    pub lower_bound: usize,
    /// The searches of this phase, each for one fault or for a pair.
    pub searches: u64,
    /// The conflicts of those searches; for PODEM, CONT and the GD algorithm, their backtracks.
    pub conflicts: u64,
    /// Learned clauses that the structural solver deleted to keep a long search quick.
    pub deleted_clauses: u64,
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:<20}{:>9.3} s", self.name, self.time.as_secs_f64())?;
        write!(f, "  undecided {}, untestable {}", self.undecided, self.untestable)?;
        let counts = [
            ("patterns", self.patterns as u64),
            ("lower bound", self.lower_bound as u64),
            ("searches", self.searches),
            ("conflicts", self.conflicts),
            ("deleted clauses", self.deleted_clauses),
        ];
        let mut shown = counts.into_iter().filter(|&(_, count)| count > 0);
        shown.try_for_each(|(name, count)| write!(f, ", {name} {count}"))
    }
}

/// The phases so far. Each begins where the one before ended.
pub(crate) struct PhaseLog {
    pub(crate) meter: Meter,
    /// None if the phases are not told apart. Else with the end of the last.
    phases: Option<Mutex<(Vec<Phase>, Instant)>>,
}

impl PhaseLog {
    pub(crate) fn new() -> Self {
        Self::after(Vec::new())
    }

    /// For a run that goes on now.
    pub(crate) fn after(phases: Vec<Phase>) -> Self {
        Self { meter: Meter::default(), phases: Some(Mutex::new((phases, Instant::now()))) }
    }

    /// For a run inside this one, all of whose work counts to the phase in hand.
    pub(crate) fn inner(&self) -> Self {
        Self { meter: self.meter.clone(), phases: None }
    }

    /// Ends a phase. `update` sets the counts of faults and patterns that it has changed.
    pub(crate) fn end(&self, name: &'static str, update: impl FnOnce(&mut Phase)) {
        let Some(mut guard) = self.lock() else { return };
        let ((phases, began), work) = (&mut *guard, self.meter.take());
        let mut phase = Phase {
            name,
            time: mem::replace(began, Instant::now()).elapsed(),
            searches: work.searches,
            conflicts: work.conflicts,
            deleted_clauses: work.deleted_clauses,
            ..phases.last().copied().unwrap_or_default()
        };
        update(&mut phase);
        log::info!("{phase}");
        phases.push(phase);
    }

    pub(crate) fn phases(&self) -> Vec<Phase> {
        self.lock().map(|guard| guard.0.clone()).unwrap_or_default()
    }

    fn lock(&self) -> Option<MutexGuard<'_, (Vec<Phase>, Instant)>> {
        Some(self.phases.as_ref()?.lock().expect("no thread panics while it holds the lock"))
    }
}
