//! `--method sat`: the SAT solver alone.

use super::targeting;
use crate::Result;
use crate::engine::sat::SatSearch;
use crate::generate::Campaign;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, stop) = (campaign.circuit, &campaign.stop.clone());
    targeting::in_one_pass(campaign, TUNING.named.sat_compaction, || SatSearch::new(circuit, stop));
    Ok(())
}
