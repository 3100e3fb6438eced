//! `--method podem`: PODEM alone.

use super::targeting;
use crate::Result;
use crate::engine::podem::Podem;
use crate::engine::{Search, Sharing, Testability};
use crate::generate::Campaign;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, stop) = (campaign.circuit, &campaign.stop.clone());
    let (measures, sharing) = (&Testability::of(circuit), &Sharing::of(campaign.faults));
    let search = || Podem(Search::new(circuit, measures, sharing, stop));
    targeting::in_passes(campaign, TUNING.named.podem_compaction, sharing, search);
    Ok(())
}
