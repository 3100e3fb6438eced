//! `--method genetic`: patterns bred against the undetected faults, then search for the rest.
//!
//! Levashenko and others name this as the step after their GD algorithm. A pattern's fitness is the
//! number of open faults that it detects, each shared among the patterns that detect it, so that a
//! rare find counts for much. Only the best few of a generation join the test set. The others that
//! still detect something live on, and their children merge what they detect into fewer patterns.

mod population;

use fastrand::Rng;
use population::{Population, SIZE};

use crate::Result;
use crate::generate::Campaign;
use crate::pattern::WeightedRandom;

/// Breeding ends when so many generations in a row detect no open fault.
const BARREN_GENERATIONS: usize = 8;

/// Breeding is promising if at most one fault in so many escapes random patterns.
const HARD_ONE_IN: usize = 200;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let given = campaign.patterns().len();
    let generations = breed(campaign);
    let bred = campaign.patterns().len() - given;
    campaign.note(format!("Generations bred: {generations}. Patterns taken from them: {bred}."));
    super::auto::run(campaign)
}

/// Whether one generation of random patterns detects nearly all that the campaign has. Only then, as
/// on arithmetic circuits, does breeding tend to need fewer patterns than packing by search.
pub(super) fn is_promising(campaign: &Campaign) -> bool {
    let random = Rng::with_seed(campaign.options.seed);
    let patterns = WeightedRandom::new(campaign.circuit.input_radices(), random).draw(SIZE);
    let firsts = campaign.simulator.first_detections(
        campaign.faults,
        &campaign.detected(),
        &patterns,
        &campaign.stop,
    );
    firsts.iter().filter(|first| first.is_none()).count() <= firsts.len() / HARD_ONE_IN
}

/// Adds patterns until breeding finds no more, and returns the number of generations.
pub(super) fn breed(campaign: &mut Campaign) -> usize {
    let mut population = Population::new(campaign.circuit.input_radices(), campaign.random.fork());
    let (mut generations, mut barren) = (0, 0);
    while barren < BARREN_GENERATIONS && !campaign.stop.is_due() {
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
        barren = if campaign.add(&best, "genetic") == 0 { barren + 1 } else { 0 };
        generations += 1;
    }
    generations
}

#[cfg(test)]
mod tests;
