//! Rules 1 to 4 of Levashenko and others: relations between the fault kinds of one line.
//!
//! Each rule says that the changes of one fault lie among the changes of others. That is worked out
//! from the value maps here, so it holds at any radix and for a user's own maps too.
//!
//! - Rules 3 and 4: the changes of a one-sided window, or of the longest shift, all belong to one
//!   stuck-at fault. A test for the former detects the latter, which needs no search of its own.
//! - Rules 1 and 2: the changes of a shift are spread over the stuck-at faults, and those of an
//!   extreme stuck-at fault over the shifts. If these are untestable, so is that.

use crate::FaultList;
use crate::fault::{FaultId, ValueMap};
use crate::logic::{Radix, ValueSet};

pub(crate) struct Rules<'a> {
    faults: &'a FaultList,
    lines: Vec<Vec<FaultId>>,
    /// For each kind of the list, the kinds that have only some of its changes.
    narrower: Vec<Vec<usize>>,
}

impl<'a> Rules<'a> {
    pub(crate) fn of(faults: &'a FaultList) -> Self {
        let maps = || faults.kinds().iter().map(|(_, behaviour)| behaviour.map());
        let narrower = |wide: Option<&ValueMap>| {
            let is_within =
                |narrow: Option<_>| narrow.zip(wide).is_some_and(|(a, b)| is_narrower(a, b));
            let kinds = maps().enumerate().filter(|&(_, narrow)| is_within(narrow));
            kinds.map(|(kind, _)| kind).collect()
        };
        let lines = faults.by_line().into_iter().map(|(_, ids)| ids).collect();
        Self { faults, lines, narrower: maps().map(narrower).collect() }
    }

    /// The waiting faults that any test of some other waiting fault on their line detects.
    pub(crate) fn dominating(&self, is_waiting: impl Fn(FaultId) -> bool) -> Vec<FaultId> {
        let mut is_present = vec![false; self.narrower.len()];
        let mut dominating = Vec::new();
        for ids in &self.lines {
            let waiting = || ids.iter().copied().filter(|&id| is_waiting(id));
            waiting().for_each(|id| is_present[self.faults.kind_id(id)] = true);
            dominating.extend(waiting().filter(|&id| {
                self.narrower[self.faults.kind_id(id)].iter().any(|&kind| is_present[kind])
            }));
            waiting().for_each(|id| is_present[self.faults.kind_id(id)] = false);
        }
        dominating
    }

    /// The further faults that have no change but those of untestable faults on their line.
    pub(crate) fn also_untestable(&self, is_untestable: impl Fn(FaultId) -> bool) -> Vec<FaultId> {
        let mut implied = Vec::new();
        for ids in self.lines.iter().filter(|ids| ids.iter().any(|&id| is_untestable(id))) {
            let changes = |id| changes(self.faults.line_fault(id).map);
            let mut unseen = [ValueSet::EMPTY; Radix::MAX];
            for (from, to) in
                ids.iter().filter(|&&id| is_untestable(id)).flat_map(|&id| changes(id))
            {
                unseen[from] = unseen[from] | ValueSet::only(to);
            }
            let is_unseen = |id| changes(id).all(|(from, to)| unseen[from].contains(to));
            implied.extend(ids.iter().filter(|&&id| !is_untestable(id) && is_unseen(id)));
        }
        implied
    }
}

fn changes(map: &ValueMap) -> impl Iterator<Item = (usize, u8)> {
    map.values().iter().copied().enumerate().filter(|&(from, to)| from != usize::from(to))
}

fn is_narrower(narrow: &ValueMap, wide: &ValueMap) -> bool {
    narrow.values().len() == wide.values().len()
        && changes(narrow).all(|(from, to)| wide.values()[from] == to)
        && narrow != wide
}
