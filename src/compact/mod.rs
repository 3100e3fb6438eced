//! Making test sets small, and proving how small they can be.

mod bound;
pub(crate) mod cover;
mod minimise;
mod needless;
mod relax;
mod repeat;
mod shrink;
mod tally;

pub(crate) use bound::Bound;
pub(crate) use minimise::{Ambition, minimise};
pub(crate) use needless::Needed;
pub(crate) use relax::relax;
pub(crate) use repeat::repeat_detections;

use crate::bits::BitMatrix;
use crate::engine::structural::Solvers;
use crate::fault::{Fault, FaultId};
use crate::sim::Simulator;
use crate::stop::Stop;
use crate::{Circuit, FaultList, Patterns};

/// Testable faults that a set has to detect, and the tools for working on it.
#[derive(Clone)]
pub(crate) struct Problem<'a> {
    pub(crate) faults: &'a FaultList,
    pub(crate) simulator: &'a Simulator<'a>,
    pub(crate) solvers: &'a Solvers<'a>,
    pub(crate) stop: &'a Stop,
    /// In the order that simulates fastest. This module knows a fault by its place here.
    pub(crate) targets: Vec<FaultId>,
    /// How many different patterns must detect each target.
    pub(crate) needs: Vec<u32>,
    /// Patterns that stand before the set, and must not come again in it.
    pub(crate) taken: Patterns,
}

impl<'a> Problem<'a> {
    /// What is left to do after `patterns`.
    pub(crate) fn after(&self, patterns: &Patterns) -> Self {
        let counts = self.counts(&patterns.distinct());
        let left = (0..self.targets.len()).filter(|&index| counts[index] < self.needs[index]);
        Self {
            targets: left.clone().map(|index| self.targets[index]).collect(),
            needs: left.map(|index| self.needs[index] - counts[index]).collect(),
            taken: patterns.clone(),
            ..*self
        }
    }

    fn needs_each_once(&self) -> bool {
        self.needs.iter().all(|&need| need == 1)
    }

    fn circuit(&self) -> &'a Circuit {
        self.simulator.circuit()
    }

    fn fault(&self, index: u32) -> Fault<'a> {
        self.faults.get(self.targets[index as usize])
    }

    /// The places of the targets, a list for each fanout-free region.
    fn regions(&self) -> Vec<Vec<u32>> {
        let region = |&index: &u32| self.circuit().region_end(self.fault(index).line);
        let indices: Vec<_> = (0..self.targets.len() as u32).collect();
        indices.chunk_by(|a, b| region(a) == region(b)).map(Vec::from).collect()
    }

    /// Like all that simulates here, it may miss detections once the run has to end.
    fn counts(&self, patterns: &Patterns) -> Vec<u32> {
        self.simulator.counts_and_firsts(self.faults, &self.targets, patterns, self.stop).0
    }

    /// A row for each of `places`, with a bit for each pattern that detects it.
    fn detections(&self, indices: &[u32], patterns: &Patterns) -> BitMatrix {
        let targets: Vec<_> = indices.iter().map(|&index| self.targets[index as usize]).collect();
        self.simulator.detections(self.faults, &targets, patterns, self.stop)
    }

    fn no_patterns(&self) -> Patterns {
        Patterns::new(self.circuit().input_count())
    }
}
