//! `--method podem`: PODEM alone.

use super::targeting;
use crate::Result;
use crate::engine::Testability;
use crate::engine::podem::Podem;
use crate::generate::Campaign;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, stop) = (campaign.circuit, &campaign.stop.clone());
    let measures = &Testability::of(circuit);
    let search = || Podem::new(circuit, measures, stop);
    targeting::in_passes(campaign, TUNING.named.podem_compaction, |_| 0, search);
    Ok(())
}
