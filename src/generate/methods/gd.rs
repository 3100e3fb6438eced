//! `--method gd`: the generalised D-algorithm alone.

use super::targeting;
use crate::Result;
use crate::engine::Testability;
use crate::engine::gd::{Gd, Sharing};
use crate::generate::Campaign;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, faults, stop) = (campaign.circuit, campaign.faults, &campaign.stop.clone());
    let (measures, sharing) = (&Testability::of(circuit), &Sharing::of(faults));
    let search = || Gd::new(circuit, measures, sharing, stop);
    let priority = |id| sharing.most(faults.line_fault(id));
    targeting::in_passes(campaign, TUNING.named.gd_compaction, priority, search);
    Ok(())
}
