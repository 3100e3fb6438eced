//! Builds the set by dynamic compaction, hardest fault first.

use super::known::KnownTests;
use super::ranking::{Ranking, Target};
use super::seeds;
use crate::Patterns;
use crate::engine::structural::Solvers;
use crate::generate::attempt::Attempt;
use crate::generate::driver::{self, Job};
use crate::generate::methods::random_phase::RANDOM;
use crate::generate::{Campaign, Effort};
use crate::pattern::WeightedRandom;
use crate::tuning::TUNING;

pub(super) fn run(campaign: &mut Campaign, solvers: &Solvers, ranking: Ranking, seeds: &Patterns) {
    let Ranking { mut targets, known, .. } = ranking;
    targets.retain(|target| campaign.is_open(target.fault));
    let source = &mut WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    // Builds patterns until no more than `left` of the targets that `count` sees are open.
    let mut compact = |campaign: &mut Campaign,
                       targets: &mut Vec<Target>,
                       count: fn(&[Target]) -> usize,
                       left| {
        targets.retain(|target| campaign.is_open(target.fault));
        targets.sort_by_key(Target::ease);
        driver::run(campaign, solvers, TUNING.dynamic.budget, |campaign| {
            targets.retain(|target| campaign.is_open(target.fault));
            if count(targets) > left { jobs(targets, &known, source) } else { Vec::new() }
        });
        targets.retain(|target| campaign.is_open(target.fault));
    };
    if campaign.options.effort == Effort::Fast {
        // Compaction gains most at the start. After that, choosing among the known tests is quicker.
        let hard =
            |targets: &[Target]| targets.iter().filter(|it| it.random_detections == 0).count();
        let most_left = TUNING.dynamic.uncompacted_faults.min(hard(&targets) / 2);
        // Common faults are detected by chance, and a pass over them costs the same with few patterns.
        let is_rare =
            |target: &mut Target| target.random_detections <= TUNING.dynamic.rare_detections;
        let mut rare: Vec<_> = targets.extract_if(.., is_rare).collect();
        let common: Vec<_> = targets.iter().map(|target| target.fault).collect();
        campaign.postponing(&common, RANDOM, |campaign| {
            if !seeds.is_empty() {
                seeds::run(campaign, solvers, &rare, seeds);
                rare.retain(|target| campaign.is_open(target.fault));
            }
            let affordable = (TUNING.dynamic.uncompacted_nets / campaign.circuit.net_count())
                .max(hard(&rare) / TUNING.dynamic.uncompacted_divisor);
            compact(campaign, &mut rare, hard, most_left.min(affordable));
            known.cover(campaign);
        });
        targets.append(&mut rare);
        known.cover(campaign);
    }
    compact(campaign, &mut targets, <[Target]>::len, 0);
    // Only a run that has to end leaves any.
    let left = targets.iter().filter_map(|target| Some((target.fault, target.test?)));
    known.add_unchanged(campaign, &left.collect::<Vec<_>>());
}

/// One round. The hardest `targets` are its primary faults, and the next are dealt out in turn.
fn jobs(targets: &[Target], known: &KnownTests, source: &mut WeightedRandom) -> Vec<Job<'static>> {
    let tuning = TUNING.dynamic;
    // An even number keeps two threads busy.
    let count = targets.len() / tuning.faults_per_pattern / 2 * 2;
    let count = count.clamp(2, tuning.patterns_per_round).min(targets.len());
    let easiest =
        tuning.easier_factor * targets[count - 1].random_detections + tuning.rare_detections;
    let offered = &targets[..targets.partition_point(|it| it.random_detections <= easiest)];
    let job = |(index, fill): (usize, &[u8])| {
        let Target { fault, test, .. } = offered[index];
        let secondaries = offered[index..].iter().step_by(count).skip(1);
        let test = test.map(|test| known.get(test));
        Job {
            primary: fault,
            is_testable: true,
            attempts: &Attempt::IN_TURN,
            secondaries: secondaries.map(|target| target.fault).collect(),
            fill: test.map_or(fill, |(test, _)| test).to_vec(),
            found_by: test.map(|(_, method)| method),
        }
    };
    source.draw(count).rows().enumerate().map(job).collect()
}
