//! `--method gd`: the generalised D-algorithm alone.

use super::targeting;
use crate::Result;
use crate::engine::Testability;
use crate::engine::gd::Gd;
use crate::generate::Campaign;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, stop) = (campaign.circuit, campaign.stop.clone());
    let measures = Testability::of(circuit);
    targeting::run(campaign, "gd", |backtracks| Gd::new(circuit, &measures, backtracks, &stop));
    Ok(())
}
