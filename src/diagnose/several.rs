//! Several wrong rows of one gate, or several slow transitions of one line.
//!
//! A real defect seldom changes only one row. A pattern puts one row on a gate and one transition on
//! a line, so each can be chosen by itself, to fit the patterns that bring it about.

use std::collections::BTreeMap;

use super::evidence::Fit;
use crate::FaultList;
use crate::fault::{FaultId, FaultKind};

/// For each line where they exist, listed faults that together explain all `wrong` values.
pub(super) fn on_one_line(
    faults: &FaultList,
    fits: impl Iterator<Item = (FaultId, Fit)>,
    wrong: usize,
) -> Vec<Vec<FaultId>> {
    // By line, and then by the values that excite it: the fault that explains most.
    let mut best = BTreeMap::<_, BTreeMap<_, (FaultId, u32)>>::new();
    for (id, fit) in fits.filter(|(_, fit)| fit.spoiled == 0) {
        let excitation = match *faults.kind(id) {
            FaultKind::Row { ref inputs, .. } => inputs.to_vec(),
            FaultKind::Slow { from, to } => vec![from, to],
            _ => continue,
        };
        let own = best.entry(faults.get(id).line).or_default().entry(excitation).or_insert((id, 0));
        if fit.explained > own.1 {
            *own = (id, fit.explained);
        }
    }
    let explains_all = |chosen: &BTreeMap<_, (FaultId, u32)>| {
        chosen.values().map(|&(_, explained)| explained as usize).sum::<usize>() == wrong
    };
    let sets = best.into_values().filter(explains_all);
    let mut sets: Vec<Vec<_>> =
        sets.map(|chosen| chosen.values().map(|it| it.0).collect()).collect();
    sets.sort_by_key(Vec::len);
    sets
}
