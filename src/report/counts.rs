//! How many faults of each kind ended in each way.

use serde::Serialize;

use crate::{Coverage, Error, FaultList, FaultStatus, Result};

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct Counts {
    pub(super) faults: usize,
    pub(super) detected: usize,
    pub(super) untestable: usize,
    pub(super) aborted: usize,
    pub(super) undetected: usize,
}

impl Counts {
    fn count(&mut self, status: FaultStatus) {
        self.faults += 1;
        *match status {
            FaultStatus::Detected(_) => &mut self.detected,
            FaultStatus::Untestable => &mut self.untestable,
            FaultStatus::Aborted => &mut self.aborted,
            FaultStatus::Undetected => &mut self.undetected,
        } += 1;
    }

    fn add(&mut self, other: &Self) {
        self.faults += other.faults;
        self.detected += other.detected;
        self.untestable += other.untestable;
        self.aborted += other.aborted;
        self.undetected += other.undetected;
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
    pub(super) families: Vec<(&'static str, Counts)>,
    pub(super) total: Counts,
    pub(super) collapsed: usize,
}

impl Breakdown {
    pub(super) fn of(faults: &FaultList, coverage: &Coverage) -> Result<Self> {
        if coverage.statuses().len() != faults.len() {
            return Err(Error::new("the result was made for another fault list"));
        }
        let mut kinds: Vec<_> =
            faults.kinds().iter().map(|(kind, _)| (kind, Counts::default())).collect();
        for (id, &status) in faults.ids().zip(coverage.statuses()) {
            kinds[faults.kind_id(id)].1.count(status);
        }
        kinds.sort_by_key(|&(kind, _)| kind);
        let (mut families, mut total) = (Vec::new(), Counts::default());
        for family in kinds.chunk_by(|a, b| a.0.family() == b.0.family()) {
            let mut sum = Counts::default();
            family.iter().for_each(|(_, counts)| sum.add(counts));
            total.add(&sum);
            families.push((family[0].0.family(), sum));
        }
        Ok(Self { families, total, collapsed: coverage.collapsed() })
    }
}
