//! Deciding one fault for good: structural search, and the SAT solver if that gives up.

use fastrand::Rng;

use crate::engine::sat::SatEngine;
use crate::engine::structural::{Fit, Limits, Solver};
use crate::engine::{Engine, Verdict};
use crate::fault::FaultId;
use crate::generate::Campaign;

pub(super) const STRUCTURAL: &str = "structural";
pub(super) const SAT: &str = "sat";

/// Past this many conflicts the SAT solver's better heuristics repay the cost of its formula.
const STRUCTURAL_CONFLICTS: u32 = 1000;

/// How a fault ended, and by which method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decision {
    /// The fault has been added to the solver's pattern.
    Tested(&'static str),
    Untestable(&'static str),
    /// The run has to end.
    Stopped,
}

/// `solver` must hold no fault yet.
pub(super) fn decide(campaign: &Campaign, solver: &mut Solver, target: FaultId) -> Decision {
    if campaign.stop.is_due() {
        return Decision::Stopped;
    }
    let fault = campaign.faults.get(target);
    match solver.add(fault, Limits::whole_cone(STRUCTURAL_CONFLICTS)) {
        Fit::Added => Decision::Tested(STRUCTURAL),
        Fit::Impossible => Decision::Untestable(STRUCTURAL),
        Fit::Unknown => match SatEngine::new(campaign.circuit, &campaign.stop).search(fault) {
            Verdict::Test(cube) => {
                solver.start(&cube.sample(&mut Rng::with_seed(target.0.into())));
                solver.add(fault, Limits::NONE);
                Decision::Tested(SAT)
            }
            Verdict::Untestable => Decision::Untestable(SAT),
            Verdict::Aborted => Decision::Stopped,
        },
    }
}
