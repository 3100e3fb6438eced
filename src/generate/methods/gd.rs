//! `--method gd`: the generalised D-algorithm alone.

use super::targeting;
use crate::Result;
use crate::engine::gd::Gd;
use crate::engine::{Search, Sharing, Testability};
use crate::generate::Campaign;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, stop) = (campaign.circuit, &campaign.stop.clone());
    let (measures, sharing) = (&Testability::of(circuit), &Sharing::of(campaign.faults));
    let search = || Gd(Search::new(circuit, measures, sharing, stop));
    targeting::in_passes(campaign, TUNING.named.gd_compaction, sharing, search);
    Ok(())
}
