//! Dynamic compaction that starts from patterns of the deterministic phase, not from random ones.
//!
//! Such a *seed* already detects many hard faults. A search changes few inputs, so most of those
//! stay detected, and only the faults that no seed detects need a second search.

use super::ranking::Target;
use crate::Patterns;
use crate::engine::Engine;
use crate::engine::structural::{Solver, Solvers};
use crate::generate::Campaign;
use crate::generate::driver::{self, Job};
use crate::tuning::TUNING;

/// Builds a pattern from each of `seeds` that is the first to detect one of the `hard` faults.
pub(super) fn run(campaign: &mut Campaign, solvers: &Solvers, hard: &[Target], seeds: &Patterns) {
    let faults: Vec<_> = hard.iter().map(|target| target.fault).collect();
    let firsts =
        campaign.simulator.first_detections(campaign.faults, &faults, seeds, &campaign.stop);
    let (mut hardest, mut missed) = (vec![None; seeds.len()], Vec::new());
    for (fault, first) in faults.into_iter().zip(firsts) {
        match first {
            Some(row) => _ = hardest[row as usize].get_or_insert(fault),
            None => missed.push(fault),
        }
    }
    let useful: Vec<_> = (hardest.into_iter().zip(seeds.rows()))
        .filter_map(|(fault, seed)| Some((fault?, seed)))
        .collect();
    let mut rounds = useful.chunks(TUNING.dynamic.patterns_per_round);
    driver::run(campaign, solvers, TUNING.dynamic.budget, |campaign| {
        missed.retain(|&fault| campaign.is_open(fault));
        let round = rounds.next().unwrap_or_default();
        let job = |(index, &(primary, seed)): (usize, &(_, &[u8]))| Job {
            primary,
            is_testable: true,
            attempts: &[],
            secondaries: missed.iter().skip(index).step_by(round.len()).copied().collect(),
            fill: seed.to_vec(),
            found_by: Some(Solver::NAME),
        };
        round.iter().enumerate().map(job).collect()
    });
}
