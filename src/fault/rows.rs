//! The wrong entries of a gate's table, and which gates have too many.

use super::FaultKind;
use crate::circuit::{Circuit, Net};
use crate::logic::{Function, Gate, Radix, Vectors};
use crate::words::{counted, some_of};

/// Each row needs a pattern of its own, so a larger table would swamp the set.
pub(super) const MOST_ROWS: usize = 4096;

/// A note names so many gates, and counts the others.
const GATES_SHOWN: usize = 8;

pub(crate) fn has_table(function: &Function) -> bool {
    !matches!(function.gate(), Gate::Input | Gate::Unknown)
}

pub(crate) fn has_few_rows(function: &Function) -> bool {
    Radix::vector_count(function.inputs()).is_some_and(|rows| rows <= MOST_ROWS)
}

/// The function must have [few rows](has_few_rows). A don't-care has no wrong value.
pub(crate) fn wrong_rows(function: &Function) -> impl Iterator<Item = FaultKind> {
    Vectors::over(function.inputs()).flat_map(|inputs| {
        let (good, values) = (function.eval(&inputs), function.output().values());
        let is_specified = values.contains(&good);
        let wrong = values.filter(move |&value| is_specified && value != good);
        wrong.map(move |value| FaultKind::Row { inputs: inputs[..].into(), value })
    })
}

/// Says which `gates` got no faults inside, as they have too many rows.
pub(crate) fn note_on_large(circuit: &Circuit, gates: &[Net]) -> Option<String> {
    let names: Vec<_> = gates.iter().map(|&gate| circuit.name(gate)).collect();
    (!gates.is_empty()).then(|| {
        format!(
            "faults inside gates are left out for {} of more than {MOST_ROWS} rows: {}",
            counted(gates.len(), "gate"),
            some_of(&names, GATES_SHOWN, ", ")
        )
    })
}
