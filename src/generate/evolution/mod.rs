//! A genetic algorithm that evolves patterns against the open faults.
//!
//! Levashenko and others name this as the step after their GD algorithm. A pattern's fitness is the
//! number of open faults that it detects, each shared among the patterns that detect it, so that a
//! rare find counts for much. Only the best few of a generation join the test set. The others that
//! still detect something live on, and their children merge what they detect into fewer patterns.

mod population;

use fastrand::Rng;
use population::Population;

use super::Campaign;
use crate::pattern::WeightedRandom;
use crate::tuning::TUNING;

/// Whether one generation of random patterns detects nearly all that the campaign has. Only then, as
/// on arithmetic circuits, does evolution tend to need fewer patterns than dynamic compaction.
pub(super) fn is_promising(campaign: &Campaign) -> bool {
    let random = Rng::with_seed(campaign.options.seed);
    let patterns = WeightedRandom::new(campaign.circuit.input_radices(), random)
        .draw(TUNING.evolution.population);
    let firsts = campaign.simulator.first_detections(
        campaign.faults,
        &campaign.detected(),
        &patterns,
        &campaign.stop,
    );
    firsts.iter().filter(|first| first.is_none()).count()
        <= firsts.len() / TUNING.evolution.hard_divisor
}

/// Adds patterns until evolution finds no more, and returns the number of generations.
pub(super) fn evolve(campaign: &mut Campaign) -> usize {
    let mut population = Population::new(campaign.circuit.input_radices(), campaign.random.fork());
    let (mut generations, mut stagnant) = (0, 0);
    while stagnant < TUNING.evolution.stagnant_generations && !campaign.stop.is_due() {
        let open = campaign.open();
        if open.is_empty() {
            break;
        }
        let detections = campaign.simulator.detections(
            campaign.faults,
            &open,
            population.members(),
            &campaign.stop,
        );
        let best = population.advance(&detections);
        stagnant = if campaign.add(&best, "genetic") == 0 { stagnant + 1 } else { 0 };
        generations += 1;
    }
    campaign.end_phase("evolution");
    generations
}

#[cfg(test)]
mod tests;
