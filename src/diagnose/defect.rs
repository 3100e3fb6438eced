//! A defect: one fault, or several at once.

use crate::circuit::Line;
use crate::fault::{FaultId, FaultKind, parse_name};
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

/// The faults that the name of a [`Candidate`](super::Candidate) stands for: the one of that name,
/// or else those that are joined in it.
pub fn members<'a>(circuit: &Circuit, name: &'a str) -> Vec<&'a str> {
    let is_one = !name.contains(PAIR_SEPARATOR) || parse_name(circuit, name).is_ok();
    if is_one { vec![name] } else { name.split(PAIR_SEPARATOR).collect() }
}
