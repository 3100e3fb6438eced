//! `--method auto`.

use crate::Result;
use crate::generate::Campaign;
use crate::pattern::WeightedRandom;

/// Settles every open fault. Other methods call it for the faults that they leave.
pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let mut source = WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    campaign.add(&source.draw(512), "random");
    super::sat::run(campaign)
}
