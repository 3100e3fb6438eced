//! Dynamic compaction that starts from patterns of the deterministic phase, not from random ones.
//!
//! Such a *seed* already detects many rare faults, and most seeds join the set as they are. The last
//! ones, on which the fewest faults depend, are offered the faults that no seed detects. A search
//! changes few inputs, so they lose little.

use super::ranking::Target;
use crate::engine::Engine;
use crate::engine::structural::{Solver, Solvers};
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::generate::driver::{self, Job};
use crate::tuning::TUNING;
use crate::{Effort, Patterns};

/// What the searches of the deterministic phase start from, and those of their patterns that are seeds.
pub(super) struct Seeds {
    pub(super) patterns: Patterns,
    are_wanted: bool,
    /// Random patterns, and the first of them that the last batch has started from.
    fills: Patterns,
    first_fill: usize,
}

impl Seeds {
    pub(super) fn new(effort: Effort, fills: Patterns) -> Self {
        let patterns = Patterns::new(fills.width());
        Self { patterns, are_wanted: effort == Effort::Fast, fills, first_fill: 0 }
    }

    /// One for each task of a batch. Seeds that are not alike detect more faults by chance.
    pub(super) fn next_fills(&mut self) -> Patterns {
        let tasks = TUNING.deterministic.tasks;
        self.first_fill += if self.are_wanted { tasks } else { 0 };
        self.fills.select((self.first_fill..).take(tasks).map(|row| row % self.fills.len()))
    }

    /// Keeps the tests of a batch that has `decided` enough faults. Returns whether those were so
    /// many that variants would only add patterns.
    pub(super) fn offer(&mut self, tests: &Patterns, decided: usize) -> bool {
        let for_each = if self.are_wanted { decided / tests.len().max(1) } else { 0 };
        if for_each >= TUNING.deterministic.faults_per_seed {
            self.patterns.extend(tests.rows());
        }
        for_each >= TUNING.deterministic.faults_without_variants
    }
}

/// Makes a pattern of each seed that is the first to detect one of the `rare` targets.
pub(super) fn run(campaign: &mut Campaign, solvers: &Solvers, rare: &[Target], seeds: &Patterns) {
    // They are sorted only afterwards, since they come in the order that simulates fastest.
    let faults: Vec<_> = rare.iter().map(|target| target.fault).collect();
    let firsts =
        campaign.simulator.first_detections(campaign.faults, &faults, seeds, &campaign.stop);
    let mut hardest_first: Vec<_> = rare.iter().zip(firsts).collect();
    hardest_first.sort_by_key(|(target, _)| target.ease());
    let (mut hardest, mut detections, mut missed) =
        (vec![None; seeds.len()], Vec::new(), Vec::new());
    for (&Target { fault, .. }, first) in hardest_first {
        let Some(row) = first.map(|row| row as usize) else {
            missed.push(fault);
            continue;
        };
        hardest[row].get_or_insert(fault);
        detections.push((fault, row, Solver::NAME));
    }
    let mut useful: Vec<_> =
        hardest.into_iter().enumerate().filter_map(|(row, fault)| Some((row, fault?))).collect();

    // The faults that a seed detects are seldom lost, so one simulation after all rounds does for them.
    let seeded: Vec<_> = detections.iter().map(|&(fault, ..)| fault).collect();
    campaign.postponing(&seeded, Solver::NAME, |campaign| {
        change_last(campaign, solvers, (seeds, &mut useful), missed);
        let kept: Vec<_> = useful.iter().map(|&(row, _)| row).collect();
        campaign.extend_with_rows((seeds, &kept), detections, Solver::NAME);
    });
}

/// Takes seeds off the end of `useful`, which has each with its hardest fault, and makes patterns of
/// them that detect `missed` faults too.
fn change_last(
    campaign: &mut Campaign,
    solvers: &Solvers,
    (seeds, useful): (&Patterns, &mut Vec<(usize, FaultId)>),
    mut missed: Vec<FaultId>,
) {
    let tuning = TUNING.dynamic;
    let needed_for = |faults: &[FaultId]| faults.len().div_ceil(tuning.faults_per_changed_seed);
    let fewest_kept = useful.len().saturating_sub(needed_for(&missed));
    driver::run(campaign, solvers, tuning.budget, |campaign| {
        missed.retain(|&fault| campaign.is_open(fault));
        let count = needed_for(&missed).min(tuning.patterns_per_round);
        let round = useful.split_off(useful.len().saturating_sub(count).max(fewest_kept));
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
    use crate::generate::methods::auto::ranking::Ranking;
    use crate::generate::methods::auto::testing::with_campaign;
    use crate::pattern::WeightedRandom;
    use crate::testing::{cases, detects, every_fault, random_circuit};

    proptest! {
        #![proptest_config(cases(60))]

        #[test]
        fn each_fault_is_settled_exactly_if_a_pattern_detects_it(seed: u64) {
            let circuit = &random_circuit(seed);
            let faults = &every_fault(circuit, seed);
            with_campaign(circuit, faults, |campaign, (_, solvers)| {
                let open = campaign.open();
                let seeds = WeightedRandom::new(circuit.input_radices(), campaign.random.fork()).draw(24);
                let ranking = Ranking::by_simulating(campaign, &seeds.select(0..4));
                run(campaign, solvers, &ranking.targets, &seeds);
                prop_assert!(campaign.patterns.len() <= seeds.len());
                for (&id, detector) in open.iter().zip(&campaign.detectors) {
                    let is_test = |pattern| detects(circuit, pattern, faults.get(id));
                    match detector {
                        Some(row) => prop_assert!(is_test(campaign.patterns.row(*row as usize))),
                        None => prop_assert!(campaign.is_open(id) && !campaign.patterns.rows().any(is_test)),
                    }
                }
                Ok(())
            })?;
        }
    }
}
