//! Solvers for parallel tasks. One is as large as the circuit, so they are reused.

use std::sync::Mutex;

use super::{Network, Solver};
use crate::stop::Stop;

pub(crate) struct Solvers<'a> {
    network: &'a Network<'a>,
    stop: Stop,
    idle: Mutex<Vec<Solver<'a>>>,
}

impl<'a> Solvers<'a> {
    pub(crate) fn new(network: &'a Network<'a>, stop: &Stop) -> Self {
        Self { network, stop: stop.clone(), idle: Mutex::default() }
    }

    /// Solvers for the same circuit that end at another time.
    pub(crate) fn until(&self, stop: &Stop) -> Self {
        Self::new(self.network, stop)
    }

    /// Runs `task` on a solver that has just been started with `pattern`.
    pub(crate) fn with<T>(&self, pattern: &[u8], task: impl FnOnce(&mut Solver<'a>) -> T) -> T {
        let idle = || self.idle.lock().expect("no thread panics while it holds the lock");
        let waiting = idle().pop();
        let mut solver = waiting.unwrap_or_else(|| Solver::new(self.network, &self.stop));
        solver.start(pattern);
        let result = task(&mut solver);
        idle().push(solver);
        result
    }
}
