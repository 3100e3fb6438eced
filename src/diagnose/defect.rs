//! A defect: one fault, or several at once.

use crate::circuit::Line;
use crate::fault::{FaultId, FaultKind};
use crate::{Circuit, FaultList};

/// What stands between the names of two faults that are present at once.
pub const PAIR_SEPARATOR: &str = " + ";

/// Faults that are present at once.
pub(crate) type Defect = Vec<(Line, FaultKind)>;

pub(super) fn name_of(circuit: &Circuit, defect: &Defect) -> String {
    let name = |(line, kind): &(Line, FaultKind)| kind.name_on(circuit, *line);
    defect.iter().map(name).collect::<Vec<_>>().join(PAIR_SEPARATOR)
}

pub(super) fn defect_of(faults: &FaultList, ids: &[FaultId]) -> Defect {
    ids.iter().map(|&id| faults.entry(id)).collect()
}
