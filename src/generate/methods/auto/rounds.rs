//! Packs the open faults into patterns, a few side by side, and simulates after each round.

use rayon::prelude::*;

use super::STRUCTURAL;
use super::attempt::Attempt;
use super::known::KnownTests;
use super::survey::{Survey, Target};
use crate::Patterns;
use crate::engine::structural::{Fit, Limits, Patience, Solver, Solvers};
use crate::generate::{Campaign, Effort};
use crate::pattern::WeightedRandom;

const WIDEST_ROUND: usize = 16;

/// A round is so narrow that each pattern can choose among this many faults.
const CHOICE: usize = 100;

/// Tests chosen for the faults that fewer random patterns detect leave few of the others.
const RARE: u32 = 8;

/// Most of these hard faults cost a pattern each, which in a large circuit is dearer than packing.
const MOST_LEFT_UNPACKED: usize = 2048;

const PATIENCE: Patience =
    Patience { limits: Limits { conflicts: 2, cone: 100 }, failures: 10, earned: 1 };

/// It depends on the faults alone, so that threads change nothing.
fn round_width(open: usize) -> usize {
    (open / CHOICE / 2 * 2).clamp(2, WIDEST_ROUND).min(open)
}

/// Faults far easier than those that open the patterns are left to chance, for now.
fn worth_offering(targets: &[Target], width: usize) -> &[Target] {
    let easiest = 4 * targets[width - 1].ease + RARE;
    &targets[..targets.partition_point(|target| target.ease <= easiest)]
}

pub(super) fn run(campaign: &mut Campaign, solvers: &Solvers, survey: Survey) {
    let Survey { mut targets, known, .. } = survey;
    let source = &mut WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    let mut pack_while = |campaign: &mut Campaign,
                          targets: &mut Vec<Target>,
                          goes_on: &dyn Fn(&[Target]) -> bool| {
        while goes_on(targets) && !campaign.stop.is_due() {
            let fills = source.draw(round_width(targets.len()));
            pack_round(campaign, solvers, targets, &known, &fills);
            targets.retain(|target| campaign.is_open(target.fault));
        }
    };
    if campaign.options.effort == Effort::Fast {
        // Packing gains most at the start. After that, choosing among the known tests is quicker.
        let hard = |targets: &[Target]| targets.partition_point(|target| target.ease == 0);
        let left = MOST_LEFT_UNPACKED.min(hard(&targets) / 2);
        pack_while(campaign, &mut targets, &|targets| hard(targets) > left);
        let rare =
            targets.iter().take_while(|target| target.ease < RARE).map(|target| target.fault);
        let mut rare: Vec<_> = rare.collect();
        rare.sort_unstable_by_key(|&fault| campaign.classes.class_of(fault));
        known.cover(campaign, &rare);
        known.cover(campaign, &campaign.open());
        targets.retain(|target| campaign.is_open(target.fault));
    }
    pack_while(campaign, &mut targets, &|targets| !targets.is_empty());
    // Only a run that has to end leaves any.
    let left = targets.iter().filter_map(|target| Some((target.fault, target.test?)));
    known.hand_over(campaign, &left.collect::<Vec<_>>());
}

/// Adds one pattern for each of `fills`.
fn pack_round(
    campaign: &mut Campaign,
    solvers: &Solvers,
    targets: &[Target],
    known: &KnownTests,
    fills: &Patterns,
) {
    let width = fills.len();
    let offered = worth_offering(targets, width);
    let build = |lane: usize| {
        solvers.with(fills.row(lane), |solver| {
            let method = open_pattern(campaign, solver, &offered[lane], known)?;
            let others = offered[lane..].iter().step_by(width).skip(1);
            solver.pack(others.map(|target| campaign.faults.get(target.fault)), PATIENCE);
            Some((offered[lane].fault, method, solver.pattern()))
        })
    };
    let built: Vec<_> = (0..width)
        .into_par_iter()
        .with_max_len(1)
        .filter(|_| !campaign.stop.is_due())
        .filter_map(build)
        .collect();
    let mut patterns = Patterns::new(fills.width());
    for (first, method, pattern) in built {
        campaign.settle_detected(first, method);
        patterns.push(&pattern);
    }
    campaign.add(&patterns, STRUCTURAL);
}

/// Adds the first fault, which is testable, and returns the method that found its test. A new test
/// is tried first, since it detects more by chance than one that has been used before.
fn open_pattern(
    campaign: &Campaign,
    solver: &mut Solver,
    first: &Target,
    known: &KnownTests,
) -> Option<&'static str> {
    let attempts =
        &Attempt::IN_TURN[..if first.test.is_some() { 1 } else { Attempt::IN_TURN.len() }];
    if let Some(attempt) =
        attempts.iter().find(|attempt| attempt.make(campaign, solver, first.fault) == Fit::Added)
    {
        return Some(attempt.method());
    }
    let (test, method) = known.get(first.test?);
    solver.restart(test);
    solver.add(campaign.faults.get(first.fault), Limits::NONE);
    Some(method)
}
