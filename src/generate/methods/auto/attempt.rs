//! Deciding one fault, with more strength at each attempt.

use fastrand::Rng;

use super::{SAT, STRUCTURAL};
use crate::engine::sat::SatEngine;
use crate::engine::structural::{Fit, Limits, Solver};
use crate::engine::{Engine, Verdict};
use crate::fault::FaultId;
use crate::generate::Campaign;

/// Roughly what a call of the SAT solver costs, in the steps of structural search.
const SAT_WORK: u64 = 10_000_000;

/// A fault that resists a weak attempt is often detected by the test of another before the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Attempt {
    /// Structural search with so many conflicts.
    Structural(u32),
    Sat,
}

impl Attempt {
    /// Past a thousand conflicts the SAT solver's better heuristics repay the cost of its formula.
    pub(super) const IN_TURN: [Self; 4] =
        [Self::Structural(20), Self::Structural(100), Self::Structural(1000), Self::Sat];

    pub(super) fn method(self) -> &'static str {
        match self {
            Self::Structural(_) => STRUCTURAL,
            Self::Sat => SAT,
        }
    }

    /// Adds the fault to the solver's pattern, which must hold none yet, if it has a test.
    pub(super) fn make(self, campaign: &Campaign, solver: &mut Solver, target: FaultId) -> Fit {
        let fault = campaign.faults.get(target);
        solver.charge(if self == Self::Sat { SAT_WORK } else { 0 });
        match self {
            _ if campaign.stop.is_due() => Fit::Unknown,
            Self::Structural(conflicts) => solver.add(fault, Limits::whole_cone(conflicts)),
            Self::Sat => match SatEngine::new(campaign.circuit, &campaign.stop).search(fault) {
                Verdict::Test(cube) => {
                    solver.restart(&cube.sample(&mut Rng::with_seed(target.0.into())));
                    solver.add(fault, Limits::NONE)
                }
                Verdict::Untestable => Fit::Impossible,
                Verdict::Aborted => Fit::Unknown,
            },
        }
    }
}
