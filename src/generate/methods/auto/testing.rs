//! What the tests of the parts of `auto` start from.

use crate::engine::Pool;
use crate::engine::structural::{Network, Solver, Solvers};
use crate::generate::Campaign;
use crate::lowering::Lowering;
use crate::statistics::PhaseLog;
use crate::stop::Stop;
use crate::{Circuit, FaultList, Options};

/// Gives `test` a campaign in which every fault is open.
pub(super) fn with_campaign<T>(
    circuit: &Circuit,
    faults: &FaultList,
    test: impl FnOnce(&mut Campaign, (&Network, &Solvers)) -> T,
) -> T {
    let (options, log, stop) = (Options::default(), PhaseLog::new(), &Stop::default());
    let lowering = Lowering::of(circuit, faults).unwrap();
    let mut campaign = Campaign::new(&lowering, &options, stop, &log);
    let network = campaign.network.clone().unwrap();
    test(&mut campaign, (&network, &Pool::new(&log.meter, &|| Solver::new(&network, stop))))
}
