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
    let source = WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    let mut compaction = Compaction { solvers, known: &known, source };
    if campaign.options.effort != Effort::Fast {
        return compaction.complete(campaign, targets);
    }
    // Common faults are detected by chance, and a pass over them costs the same with few patterns.
    let is_rare = |target: &mut Target| target.random_detections <= TUNING.dynamic.rare_detections;
    let mut rare: Vec<_> = targets.extract_if(.., is_rare).collect();
    let common: Vec<_> = targets.iter().map(|target| target.fault).collect();
    if campaign.reserve.is_some() {
        // That pass is left to the last simulation.
        campaign.postponing(&common, RANDOM, |campaign| {
            compaction.begin_fast(campaign, &mut rare, seeds);
            compaction.complete(campaign, rare);
            campaign.reserve = Some(compaction.add_known_tests(campaign, targets));
        });
    } else {
        campaign.postponing(&common, RANDOM, |it| compaction.begin_fast(it, &mut rare, seeds));
        targets.append(&mut rare);
        known.cover(campaign);
        compaction.complete(campaign, targets);
    }
}

struct Compaction<'s, 'a> {
    solvers: &'s Solvers<'a>,
    known: &'s KnownTests,
    source: WeightedRandom<'s>,
}

impl Compaction<'_, '_> {
    /// Compaction gains most at the start. After that, choosing among the known tests is quicker.
    fn begin_fast(&mut self, campaign: &mut Campaign, rare: &mut Vec<Target>, seeds: &Patterns) {
        let (tuning, is_hard) = (TUNING.dynamic, |it: &Target| it.random_detections == 0);
        let open_hard = |campaign: &Campaign, targets: &[Target]| {
            targets.iter().filter(|it| is_hard(it) && campaign.is_open(it.fault)).count()
        };
        drop_settled(campaign, rare);
        let most_left = tuning.uncompacted_faults.min(open_hard(campaign, rare) / 2);
        if !seeds.is_empty() {
            seeds::run(campaign, self.solvers, rare, seeds);
        }
        let affordable = (tuning.uncompacted_nets / campaign.circuit.net_count())
            .max(open_hard(campaign, rare) / tuning.uncompacted_divisor);
        let left = most_left.min(affordable);
        self.until(campaign, rare, |open| open.partition_point(is_hard) <= left);
        self.known.cover(campaign);
    }

    fn complete(&mut self, campaign: &mut Campaign, mut targets: Vec<Target>) {
        self.until(campaign, &mut targets, <[Target]>::is_empty);
        // Only a run that has to end leaves any.
        self.add_known_tests(campaign, targets);
    }

    /// Adds the tests of the open `targets` as they are, and returns how many those are.
    fn add_known_tests(&self, campaign: &mut Campaign, mut targets: Vec<Target>) -> usize {
        drop_settled(campaign, &mut targets);
        let tests = targets.iter().filter_map(|target| Some((target.fault, target.test?)));
        let before = campaign.patterns.len();
        self.known.add_unchanged(campaign, &tests.collect::<Vec<_>>());
        campaign.patterns.len() - before
    }

    /// Builds patterns until `is_enough` holds for the open `targets`, which it sees hardest first.
    fn until(
        &mut self,
        campaign: &mut Campaign,
        targets: &mut Vec<Target>,
        is_enough: impl Fn(&[Target]) -> bool,
    ) {
        // Most are settled by now, and need no sorting.
        drop_settled(campaign, targets);
        targets.sort_by_key(Target::ease);
        driver::run(campaign, self.solvers, TUNING.dynamic.budget, |campaign| {
            drop_settled(campaign, targets);
            if is_enough(targets) {
                Vec::new()
            } else {
                jobs(targets, self.known, &mut self.source)
            }
        });
    }
}

fn drop_settled(campaign: &Campaign, targets: &mut Vec<Target>) {
    targets.retain(|target| campaign.is_open(target.fault));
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
