//! One call: its threads, its progress and its interrupt.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{mem, process, thread};

use mvatpg::{Error, Observer, Progress};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::convert::Fallible;

/// That of a process's first thread, on which the command reads its files.
const STACK_BYTES: usize = 8 << 20;

/// The pool of the last call that ended, with the id of the process that started its threads.
///
/// Each call has a pool to itself, so that none waits for another. rayon's global one would also
/// hang in a forked child, as `multiprocessing` makes. The lock is held only with the GIL, and so
/// never during a fork.
static IDLE: Mutex<Option<(u32, ThreadPool)>> = Mutex::new(None);

#[pyclass(frozen, module = "mvatpg._core")]
pub(crate) struct Job {
    threads: Option<usize>,
    pub(crate) flag: Arc<AtomicBool>,
    latest: Arc<Mutex<Option<Progress>>>,
}

#[pymethods]
impl Job {
    #[new]
    fn new(threads: Option<usize>) -> Self {
        Self { threads, flag: Arc::default(), latest: Arc::default() }
    }

    fn interrupt(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    fn progress(&self) -> Option<(&'static str, usize, usize, usize)> {
        lock(&self.latest).map(|it| (it.stage, it.settled, it.total, it.patterns))
    }
}

impl Job {
    pub(crate) fn interrupt_flag(&self) -> Option<Arc<AtomicBool>> {
        Some(Arc::clone(&self.flag))
    }

    pub(crate) fn observer(&self) -> Option<Observer> {
        let latest = Arc::clone(&self.latest);
        Some(Observer::new(move |progress| *lock(&latest) = Some(progress)))
    }

    /// Does `work` without the GIL.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce() -> mvatpg::Result<T> + Send,
    ) -> Fallible<T> {
        let pool = self.pool()?;
        let result = py.detach(|| pool.install(work));
        take_idle();
        *lock(&IDLE) = Some((process::id(), pool));
        Ok(result?)
    }

    fn pool(&self) -> mvatpg::Result<ThreadPool> {
        let threads = self.threads.unwrap_or_else(cores);
        if let Some(pool) = take_idle().filter(|pool| pool.current_num_threads() == threads) {
            return Ok(pool);
        }
        let pool = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
        pool.map_err(|error| Error::new(format!("cannot start threads: {error}")))
    }
}

/// Asking reads several files, which would cost more than a small simulation.
fn cores() -> usize {
    static CORES: Mutex<Option<(u32, usize)>> = Mutex::new(None);
    let mut known = lock(&CORES);
    known.take_if(|(owner, _)| *owner != process::id());
    let ask = || (process::id(), thread::available_parallelism().map_or(1, usize::from));
    known.get_or_insert_with(ask).1
}

fn take_idle() -> Option<ThreadPool> {
    let (owner, pool) = lock(&IDLE).take()?;
    if owner == process::id() {
        return Some(pool);
    }
    // Its threads stayed with the parent, so there is nobody to tell to end.
    mem::forget(pool);
    None
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
