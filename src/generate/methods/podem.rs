//! `--method podem`: PODEM alone.

use super::targeting;
use crate::Result;
use crate::engine::podem::Podem;
use crate::generate::Campaign;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    targeting::in_passes::<Podem>(campaign, TUNING.named.podem_compaction);
    Ok(())
}
