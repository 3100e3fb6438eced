//! `--random-first`: weighted random patterns before a search, as FAN and SOCRATES have them.

use crate::generate::Campaign;
use crate::pattern::WeightedRandom;
use crate::tuning::TUNING;

/// The method that random patterns are credited to, and the name of their phase.
pub(super) const RANDOM: &str = "random";

/// Keeps each pattern that is the first to detect some fault, until a whole block has none.
pub(super) fn run(campaign: &mut Campaign) {
    let mut source = WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    while !campaign.stop.is_due() {
        let (block, open) = (source.draw(TUNING.simulation.block), campaign.open());
        let firsts =
            campaign.simulator.first_detections(campaign.faults, &open, &block, &campaign.stop);
        let mut rows: Vec<_> = firsts.iter().flatten().copied().collect();
        if rows.is_empty() {
            break;
        }
        rows.sort_unstable();
        rows.dedup();
        for (fault, first) in open.into_iter().zip(firsts) {
            if let Some(first) = first {
                let row = rows.partition_point(|&row| row < first) as u32;
                campaign.settle_simulated(fault, row, RANDOM);
            }
        }
        campaign.extend(&block.select(rows.into_iter().map(|row| row as usize)), RANDOM);
    }
    campaign.end_phase(RANDOM);
}
