//! Tells which defects of transistors that have no test are uncertain, and finds current tests.
//!
//! Both ask whether a legal pattern applies one of some rows to a cell: those in which the defect
//! leaves it unsure, and those in which it joins the rails.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::campaign::{Campaign, ClassStatus};
use super::second_search::search_again;
use crate::fault::{Behaviour, Effect, FaultId, FaultKind};
use crate::logic::{FaultRow, FaultTable};
use crate::lowering::Lowering;
use crate::switch::{Cell, Defect};
use crate::{FaultStatus, Result};

#[derive(Default)]
pub(super) struct Uncertainty {
    /// The faults without a test that are not untestable, ascending. One is aborted if the end of
    /// the run keeps it from being told.
    pub(super) statuses: Vec<(FaultId, FaultStatus)>,
    pub(super) current_tests: Vec<(FaultId, Vec<u8>)>,
}

impl Uncertainty {
    pub(super) fn includes(&self, fault: FaultId) -> bool {
        self.statuses.binary_search_by_key(&fault, |&(id, _)| id).is_ok()
    }
}

pub(super) fn of(campaign: &Campaign) -> Result<Uncertainty> {
    let faults = campaign.lowering.whole_faults;
    if !faults.has_transistor_faults() {
        return Ok(Uncertainty::default());
    }
    let is_suspect =
        |&id: &FaultId| faults.kind(id).is_of_transistor() && campaign.prover(id).is_some();
    let suspects: Vec<_> = faults.ids().filter(is_suspect).collect();
    let unsure_rows = |cell: &Cell, transistor, defect| {
        cell.table(transistor, defect).filtered(FaultRow::has_unknown_outcome)
    };
    let (mut result, mut shorts) = (Uncertainty::default(), Vec::new());
    for (id, found) in suspects.iter().zip(excite(campaign, &suspects, unsure_rows)?) {
        match found {
            Excitation::By(_) => {
                result.statuses.push((*id, FaultStatus::Uncertain));
                shorts.extend((!faults.kind(*id).takes_two_cycles()).then_some(*id));
            }
            Excitation::Undecided => result.statuses.push((*id, FaultStatus::Aborted)),
            Excitation::Never => {}
        }
    }
    let contention = |cell: &Cell, transistor, _| cell.contention_table(transistor);
    for (id, found) in shorts.iter().zip(excite(campaign, &shorts, contention)?) {
        if let Excitation::By(pattern) = found {
            result.current_tests.push((*id, pattern));
        }
    }
    campaign.log.end("uncertain defects", |_| {});
    Ok(result)
}

#[derive(Clone)]
enum Excitation {
    By(Vec<u8>),
    Never,
    Undecided,
}

/// For each fault of a transistor, a legal pattern that applies one of its `rows`.
fn excite(
    campaign: &Campaign,
    ids: &[FaultId],
    rows: impl Fn(&Cell, usize, Defect) -> FaultTable,
) -> Result<Vec<Excitation>> {
    if ids.is_empty() || campaign.stop.is_due() {
        return Ok(vec![Excitation::Undecided; ids.len()]);
    }
    let &Lowering { whole, whole_faults, .. } = campaign.lowering;
    let (selected, mut known) =
        (whole_faults.select(whole, ids.iter().copied()), FxHashMap::default());
    let faults = &selected.rewritten(|id, fault| {
        let (&FaultKind::Transistor { defect, index }, Effect::Table(_, terminals)) =
            (selected.kind(id), fault.effect)
        else {
            return None;
        };
        let cell = &whole.switch_level.sites[&fault.line].cell;
        let behaviour = (known.entry((Arc::as_ptr(cell), index)))
            .or_insert_with(|| Behaviour::of_table(rows(cell, index as usize, defect)));
        Some((behaviour.clone(), terminals.to_vec()))
    });
    let lowering = &Lowering::exciting(whole, faults)?;
    search_again(campaign, lowering, |search| {
        let patterns = lowering.widen(search.patterns.zero_filled());
        let found = |id| match (search.detectors[search.classes.class_of(id)], search.status(id)) {
            (Some(row), _) => Excitation::By(patterns.row(row as usize).to_vec()),
            (None, ClassStatus::Untestable(_)) => Excitation::Never,
            (None, _) => Excitation::Undecided,
        };
        faults.ids().map(found).collect()
    })
}
