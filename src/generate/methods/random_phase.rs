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
        let mut rows: Vec<_> = firsts.iter().flatten().map(|&row| row as usize).collect();
        if rows.is_empty() {
            break;
        }
        rows.sort_unstable();
        rows.dedup();
        let detection = |(fault, first): (_, Option<u32>)| Some((fault, first? as usize, RANDOM));
        let detections = open.into_iter().zip(firsts).filter_map(detection);
        campaign.extend_with_rows((&block, &rows), detections, RANDOM);
    }
    campaign.end_phase(RANDOM);
}
