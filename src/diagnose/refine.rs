//! Diagnostic test generation: patterns until every two faults are told apart or proved alike.
//!
//! Faults start in groups by their responses to a detecting set. In each round, neighbours in a
//! group go to the SAT solver, which either proves them alike, so that one stands for both from
//! then on, or finds a pattern. Those patterns and some random ones are simulated against all
//! groups, and the ones that split something are kept.

use fastrand::Rng;
use rayon::prelude::*;

use super::contrast::contrast;
use super::partition::Partition;
use crate::engine::{Meter, Verdict, Work};
use crate::fault::FaultId;
use crate::lowering::Lowering;
use crate::pattern::WeightedRandom;
use crate::sim::Simulator;
use crate::stop::Stop;
use crate::top_up::{TopUp, generate_and_top_up};
use crate::tuning::TUNING;
use crate::{Circuit, Error, FaultList, FaultStatus, Options, Patterns, Progress, Result, TestSet};

/// The name of this work in progress reports, and as a method.
const STAGE: &str = "diagnostic";

/// How finely a set of patterns tells its detected faults apart.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Resolution {
    /// How many different responses those faults give.
    pub groups: usize,
    /// How many they gave before patterns were added.
    pub groups_before: usize,
    /// How many patterns were added.
    pub added_patterns: usize,
    /// The number of faults in the largest group.
    pub largest_group: usize,
    /// The size of a fault's group, averaged over the faults: the length of a typical diagnosis.
    pub mean_group: f64,
    /// Groups that a limit left open. The faults of any other are proved indistinguishable.
    pub undecided_groups: usize,
}

/// As [`generate`](crate::generate()), and then adds patterns until every two detected faults are told apart or proved
/// indistinguishable. At [`Effort::Max`](crate::Effort::Max), half of a time limit is kept for that.
pub fn generate_diagnostic(
    circuit: &Circuit,
    faults: &FaultList,
    options: &Options,
) -> Result<(TestSet, Resolution)> {
    require_diagnosable(circuit, faults, options)?;
    generate_and_top_up(circuit, faults, options, &options.stop(), add_diagnostic)
}

pub(crate) fn require_diagnosable(
    circuit: &Circuit,
    faults: &FaultList,
    options: &Options,
) -> Result<()> {
    if options.keep_dont_cares {
        return Err(Error::new("diagnostic patterns cannot keep don't-cares")
            .with_help("which faults a pattern tells apart depends on how they are filled"));
    }
    if circuit.has_unknown_nets() || faults.has_transistor_faults() {
        return Err(Error::unsupported("diagnostic patterns cannot be made around unknown values")
            .with_help("a response with an unknown output may or may not tell two faults apart"));
    }
    circuit.require_sure("the search for diagnostic patterns")
}

pub(crate) fn add_diagnostic(top_up: &mut TopUp) -> Result<Resolution> {
    let TopUp { lowering, simulator, options, stop, late, log, .. } = *top_up;
    let (faults, detecting) = (lowering.faults(), top_up.tests.patterns.len());
    let mut groups_before = None;
    // An added pattern may detect a fault that was aborted, which then has to be told apart too.
    let (sizes, undecided_groups) = loop {
        let tests = &top_up.tests;
        let (members, mut stands_for) = detected_classes(lowering, tests);
        let known =
            if late.is_due() { tests.patterns.select([]) } else { tests.patterns.zero_filled() };
        let first = Partition::of(&simulator.baseline(&known), faults, &members, late);
        groups_before.get_or_insert_with(|| group_sizes(&first, &members, &stands_for).len());
        let mut refiner = Refiner {
            simulator,
            meter: &log.meter,
            faults,
            stop,
            open: first.clone(),
            stands_for: &mut stands_for,
        };
        let added = refiner.run(options, members.len(), tests.patterns.len());
        let (added, open) = (refiner.prune(first, added), refiner.open);
        if top_up.append(&added, STAGE)? == 0 {
            break (group_sizes(&open, &members, &stands_for), open.0.len());
        }
    };
    let squares: f64 = sizes.iter().map(|&size| (size as f64).powi(2)).sum();
    let resolution = Resolution {
        groups: sizes.len(),
        groups_before: groups_before.unwrap_or_default(),
        added_patterns: top_up.tests.patterns.len() - detecting,
        largest_group: sizes.iter().copied().max().unwrap_or(0),
        mean_group: squares / sizes.iter().sum::<usize>().max(1) as f64,
        undecided_groups,
    };
    log.end("diagnostic", |phase| phase.patterns = top_up.tests.patterns.len());
    Ok(resolution)
}

/// One fault of each detected class, and by fault how many it stands for.
fn detected_classes(lowering: &Lowering, tests: &TestSet) -> (Vec<FaultId>, Vec<usize>) {
    let (faults, classes) = (lowering.faults(), lowering.classes());
    let mut stands_for = vec![0; faults.len()];
    for (id, status) in faults.ids().zip(tests.coverage.statuses()) {
        let target = classes.targets()[classes.class_of(id)];
        stands_for[target.index()] += usize::from(matches!(status, FaultStatus::Detected(_)));
    }
    (
        classes.targets().iter().copied().filter(|id| stands_for[id.index()] > 0).collect(),
        stands_for,
    )
}

fn group_sizes(open: &Partition, members: &[FaultId], stands_for: &[usize]) -> Vec<usize> {
    let mut sizes = stands_for.to_vec();
    for group in &open.0 {
        sizes[group[0].index()] =
            group.iter().map(|id| std::mem::take(&mut sizes[id.index()])).sum();
    }
    members.iter().map(|id| sizes[id.index()]).filter(|&size| size > 0).collect()
}

struct Refiner<'a> {
    simulator: &'a Simulator<'a>,
    meter: &'a Meter,
    faults: &'a FaultList,
    stop: &'a Stop,
    open: Partition,
    /// By fault: how many are proved to be like it, or 0 once another stands for it.
    stands_for: &'a mut [usize],
}

impl Refiner<'_> {
    fn run(&mut self, options: &Options, total: usize, earlier_patterns: usize) -> Patterns {
        let circuit = self.simulator.circuit();
        let mut random =
            WeightedRandom::new(circuit.input_radices(), Rng::with_seed(options.seed).fork());
        let mut added = Patterns::new(circuit.input_count());
        while !self.open.0.is_empty() && !self.stop.is_due() {
            let mut candidates = random.draw(TUNING.diagnosis.patterns_per_round);
            let solved = self.solve_neighbours(&mut candidates);
            let chosen = self.open.split(
                &self.simulator.baseline(&candidates),
                TUNING.diagnosis.patterns_per_round,
                self.faults,
                self.stop,
            );
            if solved > 0 && chosen.is_empty() {
                // Only equal signatures of different responses could cause this.
                break;
            }
            added.extend(candidates.select(chosen).rows());
            if let Some(observer) = &options.observer {
                let settled = total - self.open.0.iter().map(Vec::len).sum::<usize>();
                let patterns = earlier_patterns + added.len();
                observer.tell(Progress { stage: STAGE, settled, total, patterns });
            }
        }
        added
    }

    /// Merges the neighbours that are alike, and writes tests for others over the first of the
    /// `candidates`, whose values fill the free inputs. Returns how many.
    fn solve_neighbours(&mut self, candidates: &mut Patterns) -> usize {
        let (circuit, faults) = (self.simulator.circuit(), self.faults);
        // Every group has its turn before any has a second, and each is gone through in order.
        let mut pairs: Vec<_> =
            self.open.0.iter().flat_map(|group| group.windows(2).enumerate()).collect();
        pairs.sort_by_key(|&(turn, _)| turn);
        let mut solved = 0;
        for batch in pairs.chunks(TUNING.diagnosis.pairs_per_batch) {
            if solved + TUNING.diagnosis.pairs_per_batch > TUNING.diagnosis.patterns_per_round / 2
                || self.stop.is_due()
            {
                break;
            }
            let solve = |(_, pair): &(_, &[FaultId])| {
                let (verdict, conflicts) =
                    contrast(circuit, [faults.get(pair[0]), faults.get(pair[1])], self.stop);
                self.meter.add(Work::of_search(conflicts));
                verdict
            };
            let verdicts: Vec<_> = batch.par_iter().map(solve).collect();
            for ((_, pair), verdict) in batch.iter().zip(verdicts) {
                match verdict {
                    Verdict::Test(cube) => {
                        let row = candidates.row_mut(solved).iter_mut().zip(&cube.0);
                        row.for_each(|(value, set)| *value = set.single().unwrap_or(*value));
                        solved += 1;
                    }
                    Verdict::Untestable => {
                        self.stands_for[pair[1].index()] +=
                            std::mem::take(&mut self.stands_for[pair[0].index()]);
                    }
                    Verdict::Aborted => {}
                }
            }
        }
        self.open.retain(|id| self.stands_for[id.index()] > 0);
        solved
    }

    /// Chooses again, from the last patterns back: those were made for the hardest pairs, and often
    /// do the work of early ones as well.
    fn prune(&self, mut groups: Partition, added: Patterns) -> Patterns {
        groups.retain(|id| self.stands_for[id.index()] > 0);
        let mut kept = Patterns::new(added.width());
        for indices in
            (0..added.len()).collect::<Vec<_>>().rchunks(2 * TUNING.diagnosis.patterns_per_round)
        {
            let part = added.select(indices.iter().copied());
            let chosen =
                groups.split(&self.simulator.baseline(&part), part.len(), self.faults, self.stop);
            if self.stop.is_due() {
                return added;
            }
            kept.extend(part.select(chosen).rows());
        }
        kept
    }
}
