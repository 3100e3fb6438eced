//! `--method cont`: CONT alone.

use super::targeting;
use crate::Result;
use crate::engine::cont::Cont;
use crate::generate::Campaign;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let switches = targeting::in_passes::<Cont>(campaign, TUNING.named.podem_compaction);
    campaign.note(format!("CONT switched its target in {switches} of the tests that it built."));
    Ok(())
}
