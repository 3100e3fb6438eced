//! Which faults are FS-detectable: equation (3) on their line has a solution for a value they change.
//!
//! One vector solves the equations of many lines, so the vectors at hand are tried first, by
//! simulating each value of a line. SAT is asked only about the values that this leaves, all at once,
//! and its solutions are tried on the lines that follow. In a circuit of few inputs, an equation that
//! SAT finds hard is decided by trying every vector.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use fastrand::Rng;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::sensitivity::Equation;
use crate::circuit::{Circuit, Line};
use crate::fault::{FaultId, LineFault, ValueMap, only_line_faults};
use crate::logic::{Radix, ValueSet, Vectors};
use crate::pattern::Cube;
use crate::sim::{Probe, Simulator};
use crate::stop::Stop;
use crate::tuning::TUNING;
use crate::{FaultList, Patterns, Result};

/// How many faults of a list are FS-detectable, uncollapsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FsCount {
    /// Those that a known solution of equation (3) on their own line detects.
    pub detectable: usize,
    /// Those whose equation a limit left open. If there are none, `detectable` is exact.
    pub undecided: usize,
}

impl FsCount {
    pub(crate) fn of(verdicts: &[Option<bool>]) -> Self {
        let count = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
        Self { detectable: count(Some(true)), undecided: count(None) }
    }
}

/// For each fault, whether some solution of equation (3) on its line detects it.
pub fn fs_detectable(circuit: &Circuit, faults: &FaultList) -> Result<Vec<bool>> {
    fs_detectable_until(circuit, faults, &Arc::default())
}

/// As [`fs_detectable`], but setting the flag ends the work with an error.
pub fn fs_detectable_until(
    circuit: &Circuit,
    faults: &FaultList,
    interrupt: &Arc<AtomicBool>,
) -> Result<Vec<bool>> {
    circuit.require_fit_for_calculus()?;
    faults.guarded_family().map_or(Ok(()), |it| Err(only_line_faults("full sensitivity", it)))?;
    faults.require_for(circuit)?;
    let (simulator, stop) = (&Simulator::new(circuit), &Stop::at(Some(interrupt)));
    let search = FsSearch { simulator, faults, conflicts: None, stop };
    let verdicts = search.verdicts(&Patterns::new(circuit.input_count()), |_| false);
    stop.check()?;
    Ok(verdicts.into_iter().map(|verdict| verdict.expect("there is no limit")).collect())
}

pub(crate) struct FsSearch<'a> {
    pub(crate) simulator: &'a Simulator<'a>,
    /// All are maps on lines.
    pub(crate) faults: &'a FaultList,
    /// For each equation.
    pub(crate) conflicts: Option<u64>,
    pub(crate) stop: &'a Stop,
}

/// What is known of equation (3) on one line.
struct Knowledge {
    line: Line,
    /// Each fault, with the values that it changes.
    faults: Vec<(FaultId, ValueSet)>,
    solvable: ValueSet,
    unsolvable: ValueSet,
}

impl Knowledge {
    fn verdict(&self, changed: ValueSet) -> Option<bool> {
        let is_detectable = !(changed & self.solvable).is_empty();
        (is_detectable || changed.is_subset(self.unsolvable)).then_some(is_detectable)
    }

    /// The values for which a solution would decide some fault.
    fn open(&self) -> ValueSet {
        let undecided = self.faults.iter().filter(|it| self.verdict(it.1).is_none());
        undecided.fold(ValueSet::EMPTY, |open, &(_, changed)| open | changed) - self.unsolvable
    }

    fn rule_out_the_rest(&mut self) {
        self.unsolvable = self.unsolvable | self.open();
    }
}

impl FsSearch<'_> {
    /// For each fault whether it is FS-detectable, unless a limit leaves that open. `vectors` are
    /// tried first, and have no don't-cares.
    pub(crate) fn verdicts(
        &self,
        vectors: &Patterns,
        is_untestable: impl Fn(FaultId) -> bool,
    ) -> Vec<Option<bool>> {
        let knowledge = |(line, ids): (Line, Vec<FaultId>)| {
            let changed = |id| (id, self.faults.line_fault(id).map.changed());
            let faults: Vec<_> = ids.into_iter().map(changed).collect();
            // A solution for a value that an untestable fault changes would be a test for it.
            let untestable = faults.iter().filter(|it| is_untestable(it.0));
            let unsolvable = untestable.fold(ValueSet::EMPTY, |all, it| all | it.1);
            Knowledge { line, faults, solvable: ValueSet::EMPTY, unsolvable }
        };
        let mut lines: Vec<_> = self.faults.by_line().into_iter().map(knowledge).collect();
        let mut open: Vec<_> = lines.iter_mut().collect();
        self.simulate(&mut open, vectors);
        open.retain(|line| !line.open().is_empty());

        let vector_count = Radix::vector_count(self.simulator.circuit().input_radices());
        let can_list = vector_count.is_some_and(|count| count <= TUNING.bound.listed_vectors);
        let conflicts = self.conflicts.or(can_list.then_some(TUNING.named.sensitivity_conflicts));
        let (mut solutions, random) = (Patterns::new(vectors.width()), &mut Rng::with_seed(0));
        for round in open.chunks_mut(TUNING.named.lines_per_round) {
            if self.stop.is_due() {
                break;
            }
            let latest = solutions.len().saturating_sub(TUNING.simulation.block)..solutions.len();
            solutions = solutions.select(latest);
            self.simulate(round, &solutions);
            let cubes: Vec<_> =
                round.par_iter_mut().flat_map_iter(|it| self.solve(it, conflicts)).collect();
            solutions.extend(cubes.iter().map(|cube| cube.sample(random)));
        }
        if can_list {
            self.try_every_vector(open);
        }

        let mut verdicts = vec![None; self.faults.len()];
        for line in &lines {
            line.faults.iter().for_each(|&(id, set)| verdicts[id.index()] = line.verdict(set));
        }
        verdicts
    }

    fn try_every_vector(&self, mut lines: Vec<&mut Knowledge>) {
        let radices = self.simulator.circuit().input_radices();
        let mut vectors = Vectors::over(radices).peekable();
        while vectors.peek().is_some() {
            lines.retain(|line| !line.open().is_empty());
            let block = vectors.by_ref().take(TUNING.simulation.block);
            self.simulate(&mut lines, &Patterns::from_rows(radices.len(), block));
            if lines.is_empty() || self.stop.is_due() {
                return;
            }
        }
        lines.into_iter().for_each(Knowledge::rule_out_the_rest);
    }

    fn simulate(&self, lines: &mut [&mut Knowledge], vectors: &Patterns) {
        if lines.is_empty() || vectors.is_empty() || self.stop.is_due() {
            return;
        }
        let baseline = self.simulator.baseline(vectors);
        let open = lines.par_iter_mut().filter(|it| !it.open().is_empty() && !self.stop.is_due());
        open.for_each_init(
            || baseline.probe(),
            |probe, it| it.solvable = it.solvable | self.solved_by(probe, vectors.len(), it.line),
        );
    }

    /// Values for which one of the probe's vectors solves the equation.
    fn solved_by(&self, probe: &mut Probe, vectors: usize, line: Line) -> ValueSet {
        let radix = self.simulator.circuit().line_radix(line);
        // By vector, then value: the response as a node in a trie of its deviations, which come in
        // a fixed order. The good response is the root, 0.
        let (mut responses, mut trie) = (vec![0; vectors * radix.count()], FxHashMap::default());
        for value in radix.values() {
            let map = &ValueMap::new(radix, |_| value);
            probe.inject(&[LineFault { line, map }.into()], |deviation| {
                let node = &mut responses[deviation.pattern * radix.count() + usize::from(value)];
                let new = trie.len() + 1;
                *node = *trie.entry((*node, deviation.output, deviation.after)).or_insert(new);
            });
        }
        let are_distinct = |all: &&[usize]| (1..all.len()).all(|at| !all[..at].contains(&all[at]));
        // The value that the line carries is the one that changes nothing.
        let carried = |all: &[usize]| radix.values().find(|&value| all[usize::from(value)] == 0);
        responses.chunks(radix.count()).filter(are_distinct).filter_map(carried).collect()
    }

    /// Decides the faults of a line, and returns the solutions that this took.
    fn solve(&self, known: &mut Knowledge, conflicts: Option<u64>) -> Vec<Cube> {
        let (mut equation, mut solutions) = (None, Vec::new());
        while !known.open().is_empty() && !self.stop.is_due() {
            let equation = equation.get_or_insert_with(|| {
                Equation::new(self.simulator.circuit(), known.line, self.stop)
            });
            match equation.has_solution(known.open(), conflicts) {
                Some(true) => {
                    known.solvable = known.solvable | ValueSet::only(equation.carried());
                    solutions.push(equation.solution());
                }
                Some(false) => known.rule_out_the_rest(),
                None => break,
            }
        }
        solutions
    }
}
