//! `--method cont`: CONT alone.

use super::targeting;
use crate::Result;
use crate::engine::cont::Cont;
use crate::engine::{Search, Sharing, Testability};
use crate::generate::Campaign;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, stop) = (campaign.circuit, &campaign.stop.clone());
    let (measures, sharing) = (&Testability::of(circuit), &Sharing::of(campaign.faults));
    let search = || Cont(Search::new(circuit, measures, sharing, stop));
    let switches = targeting::in_passes(campaign, TUNING.named.podem_compaction, sharing, search);
    campaign.note(format!("CONT switched its target in {switches} of the tests that it built."));
    Ok(())
}
