//! `--method podem`: PODEM alone.

use super::targeting;
use crate::Result;
use crate::engine::Testability;
use crate::engine::podem::Podem;
use crate::generate::Campaign;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, stop) = (campaign.circuit, campaign.stop.clone());
    let measures = Testability::of(circuit);
    targeting::run(campaign, "podem", |backtracks| {
        Podem::new(circuit, &measures, backtracks, &stop)
    });
    Ok(())
}
