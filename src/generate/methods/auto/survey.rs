//! Finds out which faults are untestable, and how hard the others are.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::decide::{Decision, SAT, decide};
use crate::engine::structural::{Solver, Solvers};
use crate::fault::FaultId;
use crate::generate::{Campaign, Effort};
use crate::pattern::WeightedRandom;

/// Fixed, so that threads change nothing.
const TASKS: usize = 32;

pub(super) struct Survey {
    /// The faults that are still open, hardest first.
    pub(super) targets: Vec<FaultId>,
    /// Tests that took the SAT solver to find.
    pub(super) tests: FxHashMap<FaultId, Vec<u8>>,
}

struct Finding {
    decision: Decision,
    /// How many nodes its test pins.
    size: u32,
    test: Option<Vec<u8>>,
}

pub(super) fn run(campaign: &mut Campaign, solvers: &Solvers) -> Survey {
    let mut source = WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    let scouts = source.draw(crate::knob("SCOUTS", 512));
    let open = campaign.open();
    let counts = campaign.simulator.detection_counts(campaign.faults, &open, &scouts);
    let rare =
        if campaign.options.effort == Effort::Fast { 0 } else { crate::knob("RARE", 0) as u32 };
    let missed: Vec<_> = (0..open.len()).filter(|&place| counts[place] <= rare).collect();
    crate::tick(format_args!("scouted {} missed {}", open.len(), missed.len()));

    let examine_all = |(task, places): (usize, &[usize])| {
        solvers.with(scouts.row(task), |solver| {
            places.iter().map(|&place| examine(campaign, solver, open[place])).collect::<Vec<_>>()
        })
    };
    let tasks = missed.par_chunks(missed.len().div_ceil(TASKS).max(16)).with_max_len(1).enumerate();
    let findings: Vec<_> = tasks.map(examine_all).collect();

    let (mut sizes, mut tests) = (vec![0; open.len()], FxHashMap::default());
    for (&place, finding) in missed.iter().zip(findings.into_iter().flatten()) {
        sizes[place] = finding.size;
        tests.extend(finding.test.map(|test| (open[place], test)));
        if let Decision::Untestable(method) = finding.decision {
            campaign.settle_untestable(open[place], method);
        }
    }
    let mut places: Vec<_> =
        (0..open.len()).filter(|&place| campaign.is_open(open[place])).collect();
    places.sort_by_key(|&place| (counts[place].max(rare), Reverse(sizes[place])));
    crate::tick(format_args!(
        "surveyed untestable {} sat {}",
        open.len() - places.len(),
        tests.len()
    ));
    Survey { targets: places.into_iter().map(|place| open[place]).collect(), tests }
}

/// The pattern carries over from fault to fault, since neighbours need much the same.
fn examine(campaign: &Campaign, solver: &mut Solver, target: FaultId) -> Finding {
    let empty = solver.mark();
    let decision = decide(campaign, solver, target);
    let size = solver.pinned_since(empty) as u32;
    solver.retract(empty);
    Finding { decision, size, test: (decision == Decision::Tested(SAT)).then(|| solver.pattern()) }
}
