//! One attempt at a primary fault.

use fastrand::Rng;

use super::Campaign;
use crate::engine::sat::SatSearch;
use crate::engine::{CubeSearch, Engine, Fit, Verdict};
use crate::fault::FaultId;
use crate::tuning::{Limits, TUNING};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Attempt {
    /// The engine's own search.
    Search(Limits),
    /// The SAT solver searches for so many conflicts, and the engine goes on from its test.
    Sat(u64),
}

impl Attempt {
    /// Those of `auto`, each stronger than the last. A fault that resists one is often detected by
    /// the test of another before the next.
    pub(super) const IN_TURN: [Self; 4] = {
        let [a, b, c] = TUNING.deterministic.conflicts;
        [Self::conflicts(a), Self::conflicts(b), Self::conflicts(c), Self::Sat(u64::MAX)]
    };

    /// The same, but the SAT solver gets growing limits, so that other work can go on in between.
    pub(super) fn in_passes() -> impl Iterator<Item = Self> {
        let grow = |&conflicts: &u64| Some(conflicts.saturating_mul(TUNING.sat.growth));
        let limits = std::iter::successors(Some(TUNING.sat.first_conflicts), grow);
        TUNING.deterministic.conflicts.into_iter().map(Self::conflicts).chain(limits.map(Self::Sat))
    }

    pub(super) const fn conflicts(conflicts: u64) -> Self {
        Self::Search(Limits::conflicts(conflicts))
    }

    /// What its results are credited to.
    pub(super) fn method<E: Engine>(self) -> &'static str {
        match self {
            Self::Search(_) => E::NAME,
            Self::Sat(_) => SatSearch::NAME,
        }
    }

    /// Adds the fault to the engine's pattern, which must hold none yet, if it has a test.
    pub(super) fn make(self, campaign: &Campaign, engine: &mut impl Engine, id: FaultId) -> Fit {
        let fault = campaign.faults.get(id);
        match self {
            _ if campaign.stop.is_due() => Fit::Unknown,
            Self::Search(limits) => engine.add(fault, limits),
            Self::Sat(conflicts) => {
                let (verdict, work) =
                    SatSearch::new(campaign.circuit, &campaign.stop).decide(fault, conflicts);
                *engine.work() += work;
                match verdict {
                    Verdict::Test(cube) => {
                        engine.start(&cube.sample(&mut Rng::with_seed(id.0.into())));
                        add_detected(campaign, engine, id)
                    }
                    Verdict::Untestable => Fit::Impossible,
                    Verdict::Aborted => Fit::Unknown,
                }
            }
        }
    }
}

/// Adds the first fault to a pattern that was started from a test for it.
pub(super) fn add_detected<E: Engine>(campaign: &Campaign, engine: &mut E, fault: FaultId) -> Fit {
    let fit = engine.add(campaign.faults.get(fault), Limits::NONE);
    if fit == Fit::Impossible {
        campaign.refute(fault, E::NAME);
    }
    fit
}
