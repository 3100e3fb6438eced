//! Engines for parallel tasks. One is as large as the circuit, so they are reused.

use std::sync::{Arc, Mutex, MutexGuard};

use super::{Engine, Work};

/// Sums the work of all engines of a run. Clones agree.
#[derive(Clone, Default)]
pub(crate) struct Meter(Arc<Mutex<Work>>);

impl Meter {
    pub(crate) fn add(&self, work: Work) {
        *lock(&self.0) += work;
    }

    /// The work since the last call.
    pub(crate) fn take(&self) -> Work {
        std::mem::take(&mut lock(&self.0))
    }
}

pub(crate) struct Pool<'a, E> {
    make: &'a (dyn Fn() -> E + Sync),
    idle: Mutex<Vec<E>>,
    pub(crate) meter: Meter,
}

impl<'a, E: Engine> Pool<'a, E> {
    pub(crate) fn new(meter: &Meter, make: &'a (impl Fn() -> E + Sync)) -> Self {
        Self { make, idle: Mutex::default(), meter: meter.clone() }
    }

    /// Runs `task` on an engine that has just been started with `fill`, and counts only that.
    pub(crate) fn with<T>(&self, fill: &[u8], task: impl FnOnce(&mut E) -> T) -> T {
        let waiting = lock(&self.idle).pop();
        let mut engine = waiting.unwrap_or_else(self.make);
        *engine.work() = Work::default();
        engine.start(fill);
        let result = task(&mut engine);
        self.meter.add(*engine.work());
        lock(&self.idle).push(engine);
        result
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("no thread panics while it holds the lock")
}
