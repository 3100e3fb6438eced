//! Searching out of turn for the faults that no simulated pattern takes as far as their stem.
//!
//! Where simulation decides faults for less than a search does, a pass of searches hardly moves. But
//! simulation proves nothing untestable, and these faults mostly are, for a reason close to them.

use super::batch::Batch;
use super::ranking::{Ranking, most_rows};
use crate::engine::Fit;
use crate::engine::structural::{Solver, Solvers};
use crate::generate::Campaign;
use crate::generate::attempt::Attempt;
use crate::pattern::WeightedRandom;
use crate::sim::Observed;
use crate::tuning::TUNING;

/// Each attempt goes on for as long as it decides a fair part of its faults.
pub(super) fn search(campaign: &mut Campaign, solvers: &Solvers, ranking: &mut Ranking) {
    let tuning = TUNING.unexcited;
    let mut source = WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    let mut unexcited = ranking.undecided.clone();
    for patterns in
        [ranking.known.patterns(), &source.draw(most_rows(campaign).min(tuning.patterns))]
    {
        let Campaign { simulator, faults, stop, .. } = &*campaign;
        let targets = ranking.faults(&unexcited);
        let firsts = simulator.firsts_at(Observed::Stems, faults, &targets, patterns, stop);
        let mut firsts = firsts.into_iter();
        unexcited.retain(|_| firsts.next() == Some(None));
    }
    let fills = source.draw(TUNING.deterministic.tasks);
    for &attempt in &Attempt::IN_TURN[..tuning.attempts] {
        let mut untried = unexcited.clone();
        while !campaign.stop.is_due()
            && let Some(sample) = ranking.take_sample(&mut untried, tuning.batch)
        {
            let batch = Batch::of(campaign, solvers, attempt, &ranking.faults(&sample), &fills);
            let (decided, _) = batch.total(|fit| fit != Fit::Unknown);
            ranking.record(campaign, attempt.method::<Solver>(), &sample, &batch);
            if decided as usize * tuning.decided_divisor < sample.len() {
                break;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::methods::auto::testing::with_campaign;
    use crate::{Circuit, FaultList, Patterns};

    #[test]
    fn only_the_faults_that_stay_in_their_region_are_searched_for() {
        // `high` hides `low` at once. A fault on the stem `g` is untestable too, but is hidden later.
        let text = "RADIX(3)\nINPUT(a, b, c)\nOUTPUT(f)\nlow = MIN(a, b)\nhigh = MAX(a, b)\n\
            absorbed = MAX(low, high)\ng = MIN(b, c)\nh = MIN(g, g, absorbed)\nf = MAX(absorbed, h)";
        let circuit = &Circuit::parse(text).unwrap();
        let faults = &FaultList::named(circuit, ["low/sa0", "g/sa0", "f/sa1"]).unwrap();
        with_campaign(circuit, faults, |campaign, (_, solvers)| {
            let mut ranking = Ranking::by_simulating(campaign, &Patterns::new(3));
            search(campaign, solvers, &mut ranking);
            let proved = faults.ids().filter(|&id| campaign.prover(id).is_some());
            assert!(proved.map(|id| faults.name(circuit, id)).eq(["low/sa0"]));
            assert_eq!(ranking.undecided.len(), 2);
        });
    }
}
