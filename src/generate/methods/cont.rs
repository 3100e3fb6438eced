//! `--method cont`: CONT alone.

use super::targeting;
use crate::Result;
use crate::engine::Testability;
use crate::engine::cont::Cont;
use crate::generate::Campaign;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, stop) = (campaign.circuit, &campaign.stop.clone());
    let measures = &Testability::of(circuit);
    let search = || Cont::new(circuit, measures, stop);
    let switches = targeting::in_passes(campaign, TUNING.named.podem_compaction, |_| 0, search);
    campaign.note(format!("CONT switched its target in {switches} of the tests that it built."));
    Ok(())
}
