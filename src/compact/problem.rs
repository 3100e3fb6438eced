//! The faults that a set has to detect, and the tools for working on it.

use index_vec::{IndexVec, define_index_type};

use crate::bits::BitMatrix;
use crate::engine::structural::{Network, Solvers};
use crate::fault::{Fault, FaultId};
use crate::sim::Simulator;
use crate::stop::Stop;
use crate::{Circuit, FaultList, Patterns};

define_index_type! {
    /// One of [`Problem::targets`].
    pub(crate) struct TargetId = u32;
    DEFAULT = TargetId::from_raw_unchecked(0);
}

pub(crate) type ByTarget<T> = IndexVec<TargetId, T>;

#[derive(Clone)]
pub(crate) struct Problem<'a> {
    pub(super) faults: &'a FaultList,
    pub(super) simulator: &'a Simulator<'a>,
    pub(super) network: &'a Network<'a>,
    pub(super) solvers: &'a Solvers<'a>,
    pub(super) stop: &'a Stop,
    /// Testable faults, in the order that simulates fastest.
    pub(crate) targets: ByTarget<FaultId>,
    /// How many different patterns must detect each target.
    pub(super) needs: ByTarget<u32>,
    /// Patterns that stand before the set, and must not come again in it.
    pub(super) taken: Patterns,
}

impl<'a> Problem<'a> {
    /// Each of `targets` is to be detected once.
    pub(crate) fn new(
        faults: &'a FaultList,
        targets: Vec<FaultId>,
        simulator: &'a Simulator<'a>,
        (network, solvers): (&'a Network<'a>, &'a Solvers<'a>),
        stop: &'a Stop,
    ) -> Self {
        let needs = vec![1; targets.len()].into();
        let taken = Patterns::new(simulator.circuit().input_count());
        Self { faults, simulator, network, solvers, stop, targets: targets.into(), needs, taken }
    }

    /// What is left to do after `patterns`.
    pub(crate) fn after(&self, patterns: &Patterns) -> Self {
        let counts = self.counts(&patterns.distinct());
        let left = self.targets.indices().filter(|&target| counts[target] < self.needs[target]);
        Self {
            targets: left.clone().map(|target| self.targets[target]).collect(),
            needs: left.map(|target| self.needs[target] - counts[target]).collect(),
            taken: patterns.clone(),
            ..*self
        }
    }

    pub(super) fn needs_each_once(&self) -> bool {
        self.needs.iter().all(|&need| need == 1)
    }

    /// Whether any cover of the targets will do, even one that repeats a pattern which is taken.
    pub(super) fn is_plain_cover(&self) -> bool {
        self.needs_each_once() && self.counts(&self.taken).iter().all(|&count| count == 0)
    }

    pub(super) fn circuit(&self) -> &'a Circuit {
        self.simulator.circuit()
    }

    pub(super) fn fault(&self, target: TargetId) -> Fault<'a> {
        self.faults.get(self.targets[target])
    }

    pub(super) fn all_targets(&self) -> Vec<TargetId> {
        self.targets.indices().collect()
    }

    /// The targets of each fanout-free region.
    pub(super) fn regions(&self) -> Vec<Vec<TargetId>> {
        let region = |&fault: &FaultId| self.circuit().region_end(self.faults.line(fault));
        let ends: ByTarget<_> = self.targets.iter().map(region).collect();
        self.all_targets().chunk_by(|&a, &b| ends[a] == ends[b]).map(Vec::from).collect()
    }

    /// How many patterns detect each target. Like all that simulates here, it may miss detections
    /// once the run has to end.
    pub(super) fn counts(&self, patterns: &Patterns) -> ByTarget<u32> {
        let Self { simulator, faults, targets, stop, .. } = self;
        simulator.counts_and_firsts(faults, &targets.raw, patterns, stop).0.into()
    }

    pub(super) fn first_detections(&self, patterns: &Patterns) -> ByTarget<Option<u32>> {
        self.simulator.first_detections(self.faults, &self.targets.raw, patterns, self.stop).into()
    }

    /// A row for each of `targets`, with a bit for each pattern that detects it.
    pub(super) fn detections(&self, targets: &[TargetId], patterns: &Patterns) -> BitMatrix {
        let faults: Vec<_> = targets.iter().map(|&target| self.targets[target]).collect();
        self.simulator.detections(self.faults, &faults, patterns, self.stop)
    }

    pub(super) fn no_patterns(&self) -> Patterns {
        Patterns::new(self.circuit().input_count())
    }
}
