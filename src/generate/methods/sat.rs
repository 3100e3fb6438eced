//! `--method sat`: the SAT solver alone.

use crate::Result;
use crate::engine::sat::SatEngine;
use crate::generate::Campaign;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, stop) = (campaign.circuit, campaign.stop.clone());
    campaign.run_engine(&campaign.open(), "sat", || SatEngine::new(circuit, &stop));
    Ok(())
}
