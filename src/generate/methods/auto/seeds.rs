//! Dynamic compaction that starts from patterns of the deterministic phase, not from random ones.
//!
//! Such a *seed* already detects many rare faults, and most seeds join the set as they are. The last
//! ones, on which the fewest faults depend, are offered the faults that no seed detects. A search
//! changes few inputs, so they lose little.

use crate::Patterns;
use crate::engine::Engine;
use crate::engine::structural::{Solver, Solvers};
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::generate::driver::{self, Job};
use crate::tuning::TUNING;

/// Makes a pattern of each seed that is the first to detect one of the `rare` faults. Those come
/// hardest first.
pub(super) fn run(campaign: &mut Campaign, solvers: &Solvers, rare: &[FaultId], seeds: &Patterns) {
    let firsts = campaign.simulator.first_detections(campaign.faults, rare, seeds, &campaign.stop);
    let (mut hardest, mut missed) = (vec![None; seeds.len()], Vec::new());
    for (&fault, &first) in rare.iter().zip(&firsts) {
        match first {
            Some(row) => _ = hardest[row as usize].get_or_insert(fault),
            None => missed.push(fault),
        }
    }
    let useful: Vec<_> =
        hardest.into_iter().enumerate().filter_map(|(row, fault)| Some((row, fault?))).collect();
    let needed = missed.len().div_ceil(TUNING.dynamic.faults_per_changed_seed);
    let (kept, changed) = useful.split_at(useful.len().saturating_sub(needed));

    let kept: Vec<_> = kept.iter().map(|&(row, _)| row).collect();
    for (&fault, first) in rare.iter().zip(firsts) {
        if let Some(row) = first.and_then(|row| kept.binary_search(&(row as usize)).ok()) {
            campaign.settle_simulated(fault, row as u32, Solver::NAME);
        }
    }
    campaign.extend(&seeds.select(kept), Solver::NAME);

    let mut rounds = changed.chunks(TUNING.dynamic.patterns_per_round);
    driver::run(campaign, solvers, TUNING.dynamic.budget, |campaign| {
        missed.retain(|&fault| campaign.is_open(fault));
        let round = rounds.next().unwrap_or_default();
        let job = |(index, &(row, primary))| Job {
            primary,
            is_testable: true,
            attempts: &[],
            secondaries: missed.iter().skip(index).step_by(round.len()).copied().collect(),
            fill: seeds.row(row).to_vec(),
            found_by: Some(Solver::NAME),
        };
        round.iter().enumerate().map(job).collect()
    });
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Options;
    use crate::engine::Pool;
    use crate::lowering::Lowering;
    use crate::pattern::WeightedRandom;
    use crate::statistics::PhaseLog;
    use crate::stop::Stop;
    use crate::testing::{cases, detects, every_fault, random_circuit};

    proptest! {
        #![proptest_config(cases(60))]

        #[test]
        fn each_fault_is_settled_exactly_if_a_pattern_detects_it(seed: u64) {
            let circuit = &random_circuit(seed);
            let (faults, options, log) = (every_fault(circuit, seed), Options::default(), PhaseLog::new());
            let (lowering, stop) = (Lowering::of(circuit, &faults).unwrap(), &Stop::default());
            let mut campaign = Campaign::new(&lowering, &options, stop, &log);
            let (network, open) = (campaign.network.clone().unwrap(), campaign.open());
            let seeds = WeightedRandom::new(circuit.input_radices(), campaign.random.fork()).draw(24);
            run(&mut campaign, &Pool::new(&log.meter, &|| Solver::new(&network, stop)), &open, &seeds);
            prop_assert!(campaign.patterns.len() <= seeds.len());
            for (&id, detector) in open.iter().zip(&campaign.detectors) {
                let is_test = |pattern| detects(circuit, pattern, faults.get(id));
                match detector {
                    Some(row) => prop_assert!(is_test(campaign.patterns.row(*row as usize))),
                    None => prop_assert!(campaign.is_open(id) && !campaign.patterns.rows().any(is_test)),
                }
            }
        }
    }
}
