//! When long work has to end: at a deadline, or when the user asks.
//!
//! Searching ends at once. What it has found still has to be simulated, and gets a short
//! [grace](Stop::with_grace) for that. Where that will not do, the search
//! [ends before the deadline](Stop::reserve).

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::{Error, ErrorKind, Result};

/// Half of the two seconds within which a run ends. The rest is for steps that cannot be cut.
pub(crate) const GRACE: Duration = Duration::from_secs(1);

/// The search keeps at least two thirds of its time.
const MOST_RESERVED_DIVISOR: u32 = 3;

/// Once due, it stays so: work after which it is not due has not been cut short. Clones agree. The
/// default never asks for an end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    shared: Arc<Shared>,
    grace: Option<Duration>,
}

#[derive(Debug, Default)]
struct Shared {
    limit: Duration,
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    /// When the interrupt was first seen.
    interrupted: OnceLock<Instant>,
    reserved_micros: AtomicU64,
    has_ended_search: AtomicBool,
    #[cfg(test)]
    fuse: Option<tests::Fuse>,
}

impl Stop {
    /// The `limit` counts from now.
    pub(crate) fn new(limit: Option<Duration>, interrupt: Option<Arc<AtomicBool>>) -> Self {
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        let shared =
            Shared { limit: limit.unwrap_or_default(), deadline, interrupt, ..Shared::default() };
        Self { shared: Arc::new(shared), grace: None }
    }

    /// With no time limit.
    pub(crate) fn at(interrupt: Option<&Arc<AtomicBool>>) -> Self {
        Self::new(None, interrupt.cloned())
    }

    /// A stop that is due `grace` after the deadline or the interrupt.
    pub(crate) fn with_grace(&self, grace: Duration) -> Self {
        Self { shared: Arc::clone(&self.shared), grace: Some(grace) }
    }

    /// A stop that is due after half of this one's grace.
    pub(crate) fn halfway(&self) -> Self {
        Self { shared: Arc::clone(&self.shared), grace: self.grace.map(|grace| grace / 2) }
    }

    /// Ends the search so early that `needed` is left for the work after it, the grace included.
    pub(crate) fn reserve(&self, needed: Duration) {
        let reserved = needed.saturating_sub(GRACE).min(self.limit() / MOST_RESERVED_DIVISOR);
        self.shared.reserved_micros.store(reserved.as_micros() as u64, Ordering::Relaxed);
    }

    /// Zero if there is none.
    pub(crate) fn limit(&self) -> Duration {
        self.shared.limit
    }

    pub(crate) fn is_due(&self) -> bool {
        let Shared { deadline, interrupt, interrupted, reserved_micros, has_ended_search, .. } =
            &*self.shared;
        #[cfg(test)]
        if let Some(fuse) = &self.shared.fuse {
            return fuse.is_burnt(self.grace);
        }
        if interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            interrupted.get_or_init(Instant::now);
        }
        if let Some(grace) = self.grace {
            return deadline.iter().chain(interrupted.get()).any(|end| {
                Instant::now().checked_duration_since(*end).is_some_and(|late| late >= grace)
            });
        }
        let reserved = Duration::from_micros(reserved_micros.load(Ordering::Relaxed));
        if interrupted.get().is_some()
            || deadline.is_some_and(|end| Instant::now() + reserved >= end)
        {
            has_ended_search.store(true, Ordering::Relaxed);
        }
        has_ended_search.load(Ordering::Relaxed)
    }

    /// Whether any work has found it due. Time that has only passed since does not count.
    pub(crate) fn has_ended_search(&self) -> bool {
        self.shared.has_ended_search.load(Ordering::Relaxed)
    }

    /// Whether any work has seen the interrupt.
    pub(crate) fn is_interrupted(&self) -> bool {
        self.shared.interrupted.get().is_some()
    }

    /// For work that has no partial result.
    pub(crate) fn check(&self) -> Result<()> {
        match (self.is_due(), self.is_interrupted()) {
            (false, _) => Ok(()),
            (true, true) => {
                Err(Error::new("the work was interrupted").with_kind(ErrorKind::Interrupted))
            }
            (true, false) => Err(Error::limit("the time limit ended the work")),
        }
    }

    /// For a loop whose steps are too short to read the clock in each.
    pub(crate) fn every(&self, steps: u32) -> Poll {
        Poll { stop: self.clone(), steps, left: 0, was_due: false }
    }
}

/// Looks at a [`Stop`] at the first step, and then once in so many.
#[derive(Debug)]
pub(crate) struct Poll {
    stop: Stop,
    steps: u32,
    left: u32,
    was_due: bool,
}

impl Poll {
    /// Counts one step.
    #[inline(always)]
    pub(crate) fn is_due(&mut self) -> bool {
        if self.left == 0 {
            (self.left, self.was_due) = (self.steps, self.stop.is_due());
        }
        self.left -= 1;
        self.was_due
    }

    /// What the last look found.
    pub(crate) fn was_due(&self) -> bool {
        self.was_due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A clock that advances with each look at it, so that a test can end a run at any step.
    #[derive(Debug)]
    pub(super) struct Fuse {
        looks: AtomicU64,
        search: u64,
        grace: u64,
    }

    impl Fuse {
        pub(super) fn is_burnt(&self, grace: Option<Duration>) -> bool {
            let more = grace.unwrap_or_default().div_duration_f64(GRACE) * self.grace as f64;
            self.looks.fetch_add(1, Ordering::Relaxed) >= self.search + more as u64
        }
    }

    impl Stop {
        /// Due after `search` looks, and the grace after so many more.
        pub(crate) fn after_looks(search: u64, grace: u64) -> Self {
            let fuse = Some(Fuse { looks: AtomicU64::new(0), search, grace });
            Self { shared: Arc::new(Shared { fuse, ..Shared::default() }), grace: None }
        }

        pub(crate) fn looks(&self) -> u64 {
            self.shared.fuse.as_ref().map_or(0, |fuse| fuse.looks.load(Ordering::Relaxed))
        }
    }

    const HOUR: Duration = Duration::from_secs(3600);

    #[test]
    fn an_interrupt_lasts_and_the_grace_counts_from_it() {
        let flag = Arc::new(AtomicBool::new(false));
        let stop = Stop::new(Some(HOUR), Some(Arc::clone(&flag)));
        let mut poll = stop.every(2);
        assert!(!poll.is_due() && !stop.with_grace(Duration::ZERO).is_due());
        flag.store(true, Ordering::Relaxed);
        assert!(!stop.has_ended_search());
        assert_eq!([poll.is_due(), poll.is_due()], [false, true]);
        flag.store(false, Ordering::Relaxed);
        assert!(stop.is_due() && stop.has_ended_search());
        assert!(stop.with_grace(Duration::ZERO).is_due() && !stop.with_grace(HOUR).is_due());
    }

    #[test]
    fn a_reserve_never_takes_all_the_time() {
        let stop = Stop::new(Some(HOUR), None);
        stop.reserve(2 * HOUR);
        assert!(!stop.is_due());
        assert!(Stop::new(Some(Duration::ZERO), None).is_due());
        assert!(!Stop::new(Some(Duration::MAX), None).with_grace(GRACE).is_due());
    }
}
