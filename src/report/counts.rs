//! How many faults of each kind ended in each way.

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::fault::{Behaviour, FaultKind};
use crate::{Circuit, Coverage, Error, FaultList, FaultStatus, Result};

/// How many faults, uncollapsed, ended with each [`FaultStatus`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// The sum of the others.
    pub faults: usize,
    /// Shown by a simulation of the patterns.
    pub detected: usize,
    /// Proved to have no test.
    pub untestable: usize,
    /// Left open by a limit.
    pub aborted: usize,
    /// Missed by the patterns, and not searched for.
    pub undetected: usize,
    /// Proved to have no test, but able to leave a cell unsure. Only a transistor's defect can be.
    pub uncertain: usize,
}

impl Counts {
    fn count(&mut self, status: FaultStatus) {
        self.faults += 1;
        *match status {
            FaultStatus::Detected(_) => &mut self.detected,
            FaultStatus::Untestable => &mut self.untestable,
            FaultStatus::Aborted => &mut self.aborted,
            FaultStatus::Undetected => &mut self.undetected,
            FaultStatus::Uncertain => &mut self.uncertain,
        } += 1;
    }

    fn add(&mut self, other: &Self) {
        self.faults += other.faults;
        self.detected += other.detected;
        self.untestable += other.untestable;
        self.aborted += other.aborted;
        self.undetected += other.undetected;
        self.uncertain += other.uncertain;
    }

    /// The share of all faults that is detected.
    pub(super) fn fault_coverage(&self) -> String {
        percent(self.detected, self.faults)
    }

    /// The share that is detected of the faults that were not proved untestable.
    pub(super) fn test_coverage(&self) -> String {
        percent(self.detected, self.faults - self.untestable)
    }
}

/// Rounded down, so that 100% means all.
pub(super) fn percent(part: usize, whole: usize) -> String {
    match (10_000 * part as u64).checked_div(whole as u64) {
        Some(hundredths) => format!("{}.{:02}%", hundredths / 100, hundredths % 100),
        None => "-".to_owned(),
    }
}

#[derive(Clone, Debug)]
pub(super) struct Breakdown {
    /// By family of kinds, in the order that `--faults` lists them.
    pub(super) families: Vec<(String, Counts)>,
    /// By [single kind](FaultKind::single_kind), family by family.
    pub(super) single_kinds: Vec<(String, Counts)>,
    pub(super) total: Counts,
    pub(super) collapsed: usize,
}

impl Breakdown {
    pub(super) fn of(circuit: &Circuit, faults: &FaultList, coverage: &Coverage) -> Result<Self> {
        if coverage.statuses().len() != faults.len() {
            return Err(Error::mismatch("the result was made for another fault list"));
        }
        let mut kinds: Vec<_> =
            faults.kinds().iter().map(|kind| (kind, Counts::default())).collect();
        for (id, &status) in faults.ids().zip(coverage.statuses()) {
            kinds[faults.kind_id(id)].1.count(status);
        }
        kinds.sort_by_key(|&((kind, _), _)| kind);
        let single_kind = |(kind, behaviour): &Kind| kind.single_kind(behaviour, circuit.digits());
        let mut total = Counts::default();
        kinds.iter().for_each(|(_, counts)| total.add(counts));
        Ok(Self {
            families: sums_by(&kinds, |(kind, _)| kind.family().to_owned()),
            single_kinds: sums_by(&kinds, single_kind),
            total,
            collapsed: coverage.collapsed(),
        })
    }
}

type Kind = (FaultKind, Behaviour);

/// By instance of a module, with the faults of the instances inside it.
pub(super) fn by_instance(
    circuit: &Circuit,
    faults: &FaultList,
    coverage: &Coverage,
) -> Vec<Counts> {
    let instances = &circuit.origin.hierarchy.instances;
    let mut counts = vec![Counts::default(); instances.len()];
    for (id, &status) in faults.ids().zip(coverage.statuses()) {
        if let Some(instance) = circuit.instance_of(faults.line(id)) {
            counts[instance as usize].count(status);
        }
    }
    for (index, instance) in instances.iter().enumerate().rev() {
        if let Some(parent) = instance.parent {
            let inner = counts[index];
            counts[parent as usize].add(&inner);
        }
    }
    counts
}

/// The sum for each name, in the order in which the names first come.
fn sums_by(kinds: &[(&Kind, Counts)], name: impl Fn(&Kind) -> String) -> Vec<(String, Counts)> {
    let (mut sums, mut indices) = (Vec::new(), FxHashMap::default());
    for (kind, counts) in kinds {
        let index = *indices.entry(name(kind)).or_insert_with_key(|name| {
            sums.push((name.clone(), Counts::default()));
            sums.len() - 1
        });
        sums[index].1.add(counts);
    }
    sums
}
