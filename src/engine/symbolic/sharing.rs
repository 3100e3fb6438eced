//! How many faults share each change. The GD paper's experiment takes the most frequent change
//! first, since its test detects all of those faults.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::FaultList;
use crate::circuit::Line;
use crate::fault::LineFault;

/// By good and faulty value.
type Counts = FxHashMap<(u8, u8), u32>;

/// Lines that have the same kinds of fault, as most do, have one table between them.
#[derive(Default)]
pub(crate) struct Sharing(FxHashMap<Line, Arc<Counts>>);

impl Sharing {
    pub(crate) fn of(faults: &FaultList) -> Self {
        let (mut by_kinds, mut by_line) = (FxHashMap::default(), FxHashMap::default());
        for (line, ids) in faults.by_line() {
            let kinds: Vec<_> = ids.iter().map(|&id| faults.kind_id(id)).collect();
            let counts = by_kinds.entry(kinds).or_insert_with(|| {
                let mut counts = Counts::default();
                for change in ids.iter().flat_map(|&id| changes(faults.line_fault(id))) {
                    *counts.entry(change).or_default() += 1;
                }
                Arc::new(counts)
            });
            by_line.insert(line, Arc::clone(counts));
        }
        Self(by_line)
    }

    pub(super) fn faults(&self, line: Line, change: (u8, u8)) -> u32 {
        self.0.get(&line).and_then(|counts| counts.get(&change)).copied().unwrap_or(0)
    }

    /// How many share the most frequent change of `fault`.
    pub(crate) fn most(&self, fault: LineFault) -> u32 {
        changes(fault).map(|change| self.faults(fault.line, change)).max().unwrap_or(0)
    }
}

fn changes(fault: LineFault) -> impl Iterator<Item = (u8, u8)> {
    fault.map.changed().iter().map(move |good| (good, fault.map.apply(good)))
}
