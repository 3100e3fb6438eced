//! Packs the open faults into patterns, a few side by side, and simulates after each round.

use rayon::prelude::*;

use super::decide::{Decision, SAT, STRUCTURAL, decide};
use super::survey::Survey;
use crate::Patterns;
use crate::engine::structural::{Limits, Patience, Solver, Solvers};
use crate::fault::FaultId;
use crate::generate::{Campaign, Effort};
use crate::pattern::WeightedRandom;

/// The number of patterns in a round depends on the faults alone, so that threads change nothing.
struct Pace {
    widest: usize,
    /// A round is so narrow that each pattern can choose among this many faults.
    choice: usize,
    patience: Patience,
    /// Faults that are easier than the hardest by more than this are left to chance.
    reach: u32,
}

impl Pace {
    fn of(effort: Effort) -> Self {
        use crate::knob;
        let (widest, choice, conflicts, cone, failures, earned) = if effort == Effort::Fast {
            (16, 100, 2, 100, 10, 1)
        } else {
            (4, 2000, 10, 300, 100, 4)
        };
        Self {
            reach: knob("REACH", if effort == Effort::Fast { 8 } else { 512 }) as u32,
            widest: knob("WIDEST", widest),
            choice: knob("CHOICE", choice),
            patience: Patience {
                limits: Limits {
                    conflicts: knob("CONFLICTS", conflicts) as u32,
                    cone: knob("CONE", cone),
                },
                failures: knob("FAILURES", failures),
                earned: knob("EARNED", earned),
            },
        }
    }

    fn easiest_beside(&self, ease: u32) -> u32 {
        4 * ease + self.reach
    }

    fn width(&self, open: usize) -> usize {
        (2 * (open / self.choice / 2)).clamp(2, self.widest).min(open)
    }
}

pub(super) fn run(campaign: &mut Campaign, solvers: &Solvers, mut survey: Survey) {
    let mut source = WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    let pace = Pace::of(campaign.options.effort);
    while !survey.targets.is_empty() && !campaign.stop.is_due() {
        let width = pace.width(survey.targets.len());
        let fills = source.draw(width);
        let easiest = pace.easiest_beside(survey.targets[width - 1].ease);
        let offered = &survey.targets[..survey.targets.partition_point(|target| target.ease <= easiest)];
        let build = |lane: usize| {
            let first = offered[lane].fault;
            let others = offered[lane..].iter().step_by(width).skip(1).map(|target| target.fault);
            let known = survey.tests.get(&first);
            solvers.with(known.map_or(fills.row(lane), Vec::as_slice), |solver| {
                let decision = build_pattern(campaign, solver, first, others, pace.patience);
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
    patience: Patience,
) -> Decision {
    let decision = decide(campaign, solver, first);
    if let Decision::Tested(_) = decision {
        solver.pack(others.map(|target| campaign.faults.get(target)), patience);
    }
    decision
}
