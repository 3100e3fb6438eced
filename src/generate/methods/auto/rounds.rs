//! Packs the open faults into patterns, a few side by side, and simulates after each round.

use rayon::prelude::*;

use super::decide::{Decision, SAT, STRUCTURAL, decide};
use super::survey::{Survey, Target};
use crate::Patterns;
use crate::engine::structural::{Limits, Patience, Solver, Solvers};
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::pattern::WeightedRandom;

const WIDEST_ROUND: usize = 16;

/// A round is so narrow that each pattern can choose among this many faults.
const CHOICE: usize = 100;

const PATIENCE: Patience =
    Patience { limits: Limits { conflicts: 2, cone: 100 }, failures: 10, earned: 1 };

/// It depends on the faults alone, so that threads change nothing.
fn round_width(open: usize) -> usize {
    (open / CHOICE / 2 * 2).clamp(2, WIDEST_ROUND).min(open)
}

/// Faults far easier than those that open the patterns are left to chance, for now.
fn worth_offering(targets: &[Target], width: usize) -> &[Target] {
    let easiest = 4 * targets[width - 1].ease + 8;
    &targets[..targets.partition_point(|target| target.ease <= easiest)]
}

pub(super) fn run(campaign: &mut Campaign, solvers: &Solvers, mut survey: Survey) {
    let mut source = WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    while !survey.targets.is_empty() && !campaign.stop.is_due() {
        let width = round_width(survey.targets.len());
        let fills = source.draw(width);
        let offered = worth_offering(&survey.targets, width);
        let build = |lane: usize| {
            let first = offered[lane].fault;
            let others = offered[lane..].iter().step_by(width).skip(1).map(|target| target.fault);
            let known = survey.tests.get(&first);
            solvers.with(known.map_or(fills.row(lane), Vec::as_slice), |solver| {
                let decision = build_pattern(campaign, solver, first, others);
                let by_sat = known.is_some() && decision == Decision::Tested(STRUCTURAL);
                (first, if by_sat { Decision::Tested(SAT) } else { decision }, solver.pattern())
            })
        };
        let built: Vec<_> = (0..width).into_par_iter().with_max_len(1).map(build).collect();
        let mut patterns = Patterns::new(campaign.circuit.input_count());
        for (first, decision, pattern) in built {
            match decision {
                Decision::Tested(method) => {
                    campaign.settle_detected(first, method);
                    patterns.push(&pattern);
                }
                Decision::Untestable(method) => campaign.settle_untestable(first, method),
                Decision::Stopped => {}
            }
        }
        campaign.add(&patterns, STRUCTURAL);
        survey.targets.retain(|target| campaign.is_open(target.fault));
    }
}

fn build_pattern(
    campaign: &Campaign,
    solver: &mut Solver,
    first: FaultId,
    others: impl Iterator<Item = FaultId>,
) -> Decision {
    let decision = decide(campaign, solver, first);
    if let Decision::Tested(_) = decision {
        solver.pack(others.map(|target| campaign.faults.get(target)), PATIENCE);
    }
    decision
}
