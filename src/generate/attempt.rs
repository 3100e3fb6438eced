//! One attempt at a primary fault.

use fastrand::Rng;

use super::Campaign;
use crate::engine::sat::SatSearch;
use crate::engine::{CubeSearch, Engine, Fit, Verdict, Work};
use crate::fault::FaultId;
use crate::tuning::{Limits, TUNING};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Attempt {
    /// The engine's own search.
    Search(Limits),
    /// The SAT solver finds a test, from which the engine goes on.
    Sat,
}

impl Attempt {
    /// Those of `auto`, each stronger than the last. A fault that resists one is often detected by
    /// the test of another before the next.
    pub(super) const IN_TURN: [Self; 4] = {
        let [a, b, c] = TUNING.deterministic.conflicts;
        [Self::conflicts(a), Self::conflicts(b), Self::conflicts(c), Self::Sat]
    };

    pub(super) const fn conflicts(conflicts: u64) -> Self {
        Self::Search(Limits::conflicts(conflicts))
    }

    /// What its results are credited to.
    pub(super) fn method<E: Engine>(self) -> &'static str {
        match self {
            Self::Search(_) => E::NAME,
            Self::Sat => SatSearch::NAME,
        }
    }

    /// Adds the fault to the engine's pattern, which must hold none yet, if it has a test.
    pub(super) fn make(self, campaign: &Campaign, engine: &mut impl Engine, id: FaultId) -> Fit {
        let fault = campaign.faults.get(id);
        match self {
            _ if campaign.stop.is_due() => Fit::Unknown,
            Self::Search(limits) => engine.add(fault, limits),
            Self::Sat => {
                let (verdict, conflicts) =
                    SatSearch::new(campaign.circuit, &campaign.stop).decide(fault);
                let steps = TUNING.sat.steps_per_fault;
                *engine.work() += Work { steps, ..Work::of_search(conflicts) };
                match verdict {
                    Verdict::Test(cube) => {
                        let test = cube.sample(&mut Rng::with_seed(id.0.into()));
                        start_from_test(campaign, engine, id, &test)
                    }
                    Verdict::Untestable => Fit::Impossible,
                    Verdict::Aborted => Fit::Unknown,
                }
            }
        }
    }
}

/// Begins a pattern with a fault whose test is known.
pub(super) fn start_from_test<E: Engine>(
    campaign: &Campaign,
    engine: &mut E,
    fault: FaultId,
    test: &[u8],
) -> Fit {
    engine.start(test);
    let fit = engine.add(campaign.faults.get(fault), Limits::NONE);
    if fit == Fit::Impossible {
        campaign.refute(fault, E::NAME);
    }
    fit
}
