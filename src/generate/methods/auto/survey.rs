//! Finds out which faults are untestable, and how hard the others are.
//!
//! The faults that random patterns miss are searched for in waves: first a thin sample, then ever
//! denser ones. A test often detects the neighbours of its fault too, which spares their searches.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::decide::{Decision, SAT, decide};
use crate::Patterns;
use crate::engine::structural::{Solver, Solvers};
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::pattern::WeightedRandom;

const SCOUTS: usize = 512;

/// The first wave takes one fault in this many.
const FIRST_STRIDE: usize = 32;

/// The most tests that a wave keeps for simulation.
const LANES: usize = 256;

/// Fixed, so that threads change nothing.
const TASKS: usize = 16;

pub(super) struct Target {
    pub(super) fault: FaultId,
    /// How many of the random patterns detect it.
    pub(super) ease: u32,
    /// How many nodes a test for it pins.
    size: u32,
}

pub(super) struct Survey {
    /// The faults that are still open, hardest first.
    pub(super) targets: Vec<Target>,
    /// Tests that took the SAT solver to find.
    pub(super) tests: FxHashMap<FaultId, Vec<u8>>,
}

struct Finding {
    place: usize,
    decision: Decision,
    size: u32,
    test: Option<Vec<u8>>,
}

pub(super) fn run(campaign: &mut Campaign, solvers: &Solvers) -> Survey {
    let mut source = WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    let (scouts, open) = (source.draw(SCOUTS), campaign.open());
    let counts = campaign.simulator.detection_counts(campaign.faults, &open, &scouts);
    let mut missed: Vec<_> = (0..open.len()).filter(|&place| counts[place] == 0).collect();
    let targets = open.into_iter().zip(counts).map(|(fault, ease)| Target { fault, ease, size: 0 });
    let mut survey = Survey { targets: targets.collect(), tests: FxHashMap::default() };

    let mut stride = FIRST_STRIDE;
    while !missed.is_empty() {
        stride = stride.min(missed.len().div_ceil(LANES / 4));
        let sample: Vec<_> = missed.iter().copied().step_by(stride).collect();
        missed.retain(|place| sample.binary_search(place).is_err());
        let (tests, sizes) = survey.examine_wave(campaign, solvers, &sample, &scouts);
        let faults: Vec<_> = missed.iter().map(|&place| survey.targets[place].fault).collect();
        let mut firsts =
            campaign.simulator.first_detections(campaign.faults, &faults, &tests).into_iter();
        missed.retain(|&place| {
            let first = firsts.next().flatten();
            first.inspect(|&test| survey.targets[place].size = sizes[test as usize]).is_none()
        });
        stride = stride.div_ceil(2);
    }
    survey.targets.retain(|target| campaign.is_open(target.fault));
    survey.targets.sort_by_key(|target| (target.ease, Reverse(target.size)));
    survey
}

impl Survey {
    /// Decides the targets at `sample`. Returns tests for many of them, and the size of each.
    ///
    /// The pattern carries over from fault to fault: a lane holds faults from all over the circuit,
    /// which seldom disturb each other, and the next lane their neighbours, which need much the same.
    fn examine_wave(
        &mut self,
        campaign: &mut Campaign,
        solvers: &Solvers,
        sample: &[usize],
        fills: &Patterns,
    ) -> (Patterns, Vec<u32>) {
        let lanes: Vec<_> = (0..sample.len().min(LANES)).collect();
        let examine_lane = |solver: &mut Solver, lane: usize| {
            let places = sample[lane..].iter().step_by(lanes.len());
            let findings = places.map(|&place| self.examine(campaign, solver, place));
            (findings.collect::<Vec<_>>(), solver.pattern())
        };
        let examine_lanes = |(task, lanes): (usize, &[usize])| {
            solvers.with(fills.row(task), |solver| {
                lanes.iter().map(|&lane| examine_lane(solver, lane)).collect::<Vec<_>>()
            })
        };
        let tasks = lanes.par_chunks(LANES / TASKS).with_max_len(1).enumerate();
        let examined: Vec<_> = tasks.flat_map_iter(examine_lanes).collect();

        let (mut tests, mut sizes) = (fills.select([]), Vec::new());
        for (findings, test) in examined {
            tests.push(&test);
            sizes
                .push(findings.iter().map(|found| found.size).sum::<u32>() / findings.len() as u32);
            for Finding { place, decision, size, test } in findings {
                let target = &mut self.targets[place];
                target.size = size;
                self.tests.extend(test.map(|test| (target.fault, test)));
                if let Decision::Untestable(method) = decision {
                    campaign.settle_untestable(target.fault, method);
                }
            }
        }
        (tests, sizes)
    }

    fn examine(&self, campaign: &Campaign, solver: &mut Solver, place: usize) -> Finding {
        let empty = solver.mark();
        let decision = decide(campaign, solver, self.targets[place].fault);
        let size = solver.pinned_since(empty) as u32;
        solver.retract(empty);
        let test = (decision == Decision::Tested(SAT)).then(|| solver.pattern());
        Finding { place, decision, size, test }
    }
}
