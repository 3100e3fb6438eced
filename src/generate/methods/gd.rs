//! `--method gd`: the generalised D-algorithm alone.

use super::targeting;
use crate::Result;
use crate::engine::gd::Gd;
use crate::generate::Campaign;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    targeting::in_passes::<Gd>(campaign, TUNING.named.gd_compaction);
    Ok(())
}
