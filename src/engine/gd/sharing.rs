//! How many faults share each change. The paper's experiment takes the most frequent change first,
//! since its test detects all of those faults.

use rustc_hash::FxHashMap;

use crate::FaultList;
use crate::circuit::Line;
use crate::fault::LineFault;

/// By line, good value and faulty value.
#[derive(Default)]
pub(crate) struct Sharing(FxHashMap<(Line, u8, u8), u32>);

impl Sharing {
    pub(crate) fn of(faults: &FaultList) -> Self {
        let mut counts = FxHashMap::default();
        for change in faults.ids().flat_map(|id| changes(faults.line_fault(id))) {
            *counts.entry(change).or_default() += 1;
        }
        Self(counts)
    }

    pub(super) fn faults(&self, line: Line, good: u8, faulty: u8) -> u32 {
        self.0.get(&(line, good, faulty)).copied().unwrap_or(0)
    }

    /// How many share the most frequent change of `fault`.
    pub(crate) fn most(&self, fault: LineFault) -> u32 {
        changes(fault)
            .map(|(line, good, faulty)| self.faults(line, good, faulty))
            .max()
            .unwrap_or(0)
    }
}

fn changes(fault: LineFault) -> impl Iterator<Item = (Line, u8, u8)> {
    fault.map.changed().iter().map(move |good| (fault.line, good, fault.map.apply(good)))
}
