//! How many cycles the faults of a list take.

use super::{FaultKind, FaultList};
use crate::{ApiName, Circuit, Error, Result};

const TOP_UP: &str = "To top up a two-cycle set, grade it for faults on lines, and generate tests \
    for those that it misses";

impl FaultList {
    /// Whether the faults take patterns of [two cycles](Circuit::set_cycles). It is an error if only
    /// some do, since one set of patterns cannot serve both.
    pub fn need_two_cycles(&self) -> Result<bool> {
        let family = |wanted| {
            let mut kinds = self.kinds.iter().map(|(kind, _)| kind);
            kinds.find(|kind| kind.takes_two_cycles() == wanted).map(FaultKind::family)
        };
        match (family(false), family(true)) {
            (Some(one), Some(two)) => Err(Error::new(format!(
                "`{one}` faults take one cycle and `{two}` faults two, so they cannot share a run"
            ))
            .with_help(format!(
                "make a set for each, choosing with {}. {TOP_UP}",
                ApiName::FaultModel
            ))),
            (_, two) => Ok(two.is_some()),
        }
    }

    /// Refuses faults that do not take as many cycles as the circuit's patterns do.
    pub(crate) fn require_cycles_of(&self, circuit: &Circuit) -> Result<()> {
        let Some(family) = self.kinds.first().map(|(kind, _)| kind.family()) else { return Ok(()) };
        match (self.need_two_cycles()?, circuit.has_two_cycles()) {
            (true, false) => {
                Err(Error::mismatch(format!("`{family}` faults take patterns of two cycles"))
                    .with_help(format!("ask for those with {}", ApiName::TwoCycles)))
            }
            (false, true) => Err(Error::mismatch(format!(
                "`{family}` faults take one cycle, but the patterns here have two"
            ))
            .with_help(format!("use patterns of one cycle, or `transition` faults. {TOP_UP}"))),
            _ => Ok(()),
        }
    }
}
