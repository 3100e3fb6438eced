//! The bound from an independent fault set (Akers, Joseph and Krishnamurthy, 1987): faults of which
//! no two share a test need a pattern each. Such a set is a clique in the graph of independent pairs.

use std::cmp::Reverse;

use fastrand::Rng;

use super::clique::Clique;
use super::fanout_free;
use super::graph::Graph;
use crate::Patterns;
use crate::compact::problem::{ByTarget, Problem, TargetId};
use crate::fault::FaultKind;
use crate::logic::Radix;
use crate::tuning::TUNING;

#[derive(Clone, Debug, Default)]
pub(crate) struct Bound {
    /// No complete set is smaller. Exact search can raise it above what the witness shows.
    pub(crate) size: usize,
    /// Faults of which no two share a test, ascending.
    pub(crate) witness: Vec<TargetId>,
}

impl Bound {
    /// Looks among the faults that have `ranks`, which say how late in a simulation each is detected.
    /// If those are few, it goes on to the others, whose `detectors` rank them less well.
    pub(crate) fn quick(
        problem: &Problem,
        [ranks, detectors]: [&ByTarget<Option<u32>>; 2],
        random: &mut Rng,
    ) -> Self {
        let mut bound = Self::default();
        let structural = [fanout_free::independent_faults(problem), rows_of_one_gate(problem)];
        bound.set_witness(problem, structural.into_iter().max_by_key(Vec::len).unwrap_or_default());
        if bound.witness.len() < TUNING.bound.quick_candidates {
            let others = [ranks, detectors].into_iter().flat_map(|it| likely_members(problem, it));
            let others = others.take(TUNING.bound.quick_candidates);
            let mut candidates: Vec<_> = others.chain(bound.witness.iter().copied()).collect();
            candidates.sort_unstable();
            candidates.dedup();
            let mut graph = Graph::of(problem, candidates, TUNING.bound.quick_steps);
            let clique = bound.clique_of_known_pairs(&mut graph, usize::MAX, random);
            bound.set_witness(problem, graph.faults_at(&clique.best));
        }
        if problem.circuit().functions().iter().any(|it| it.output() != Radix::BINARY) {
            let limits = TUNING.bound.quick_windows;
            bound.raise_by_windows(problem, detectors, usize::MAX, limits);
        }
        bound
    }

    /// The largest that a short search finds, starting from the witness.
    fn clique_of_known_pairs(&self, graph: &mut Graph, ceiling: usize, random: &mut Rng) -> Clique {
        let known: Vec<_> = self.witness.iter().map(|&fault| graph.vertex_of(fault)).collect();
        graph.join_all(&known);
        let mut clique = Clique::new(graph, known, ceiling);
        clique.search_known(graph, TUNING.bound.moves_per_candidate * graph.len(), random);
        clique
    }

    fn set_witness(&mut self, problem: &Problem, witness: Vec<TargetId>) {
        self.witness = witness;
        self.witness.sort_unstable();
        let needed = self.witness.iter().map(|&fault| problem.needs[fault] as usize).sum();
        self.size = self.size.max(needed);
    }
}

/// The search for a larger witness, which keeps what it has decided from one turn to the next.
pub(in crate::compact) struct WitnessSearch<'p, 'a> {
    problem: &'p Problem<'a>,
    /// In all the sets so far. A witness that is nearly as large as a set has few in each.
    detections: ByTarget<u32>,
    sets: u32,
    graph: Option<Graph<'p, 'a>>,
}

impl<'p, 'a> WitnessSearch<'p, 'a> {
    pub(in crate::compact) fn new(problem: &'p Problem<'a>) -> Self {
        Self { problem, detections: vec![0; problem.targets.len()].into(), sets: 0, graph: None }
    }

    /// Looks among the `count` faults with the fewest detections, for about so many `steps`.
    /// `patterns` are a small set that is complete, or nearly so. No witness is above `ceiling`.
    pub(in crate::compact) fn raise(
        &mut self,
        bound: &mut Bound,
        (patterns, ceiling): (&Patterns, usize),
        count: usize,
        [implication_steps, proof_steps]: [u64; 2],
        random: &mut Rng,
    ) {
        let problem = self.problem;
        let counts = problem.counts(patterns);
        if problem.stop.is_due() {
            return;
        }
        self.detections.iter_mut().zip(counts).for_each(|(all, count)| *all += count.max(1));
        self.sets += 1;
        let candidates = self.candidates(&bound.witness, count, random);
        let mut graph = Graph::of(problem, candidates, implication_steps);
        let mut clique = bound.clique_of_known_pairs(&mut graph, ceiling, random);
        self.graph.take().iter().for_each(|earlier| graph.inherit(earlier));
        graph.note_compatible(patterns);
        clique.search_with_proofs(&mut graph, proof_steps, random);
        bound.set_witness(problem, graph.faults_at(&clique.best));
        self.graph = Some(graph);
    }

    /// Ascending, and among them the witness.
    fn candidates(&self, witness: &[TargetId], count: usize, random: &mut Rng) -> Vec<TargetId> {
        let mut counts = self.detections.clone();
        witness.iter().for_each(|&fault| counts[fault] = 0);
        let is_rare = |&&it: &&TargetId| counts[it] <= TUNING.bound.rare_detections * self.sets;
        let mut ranked = Vec::with_capacity(counts.len());
        for faults in self.problem.regions() {
            // Ties fall at random, in favour of regions with many rare faults.
            let rare = faults.iter().filter(is_rare).count() as u32;
            let rank = |&fault: &TargetId| (counts[fault], random.u32(..) / (1 + rare), fault);
            ranked.extend(faults.iter().map(rank));
        }
        ranked.sort_unstable();
        ranked.truncate(count.max(witness.len()));
        let mut candidates: Vec<_> = ranked.into_iter().map(|(.., fault)| fault).collect();
        candidates.sort_unstable();
        candidates
    }
}

/// Faults of one fanout-free region exclude each other most often. So this gives one fault for each
/// rank in a region, first of the regions with the most.
fn likely_members(problem: &Problem, ranks: &ByTarget<Option<u32>>) -> Vec<TargetId> {
    let mut regions = problem.regions();
    for faults in &mut regions {
        faults.retain(|&fault| ranks[fault].is_some());
        faults.sort_unstable_by_key(|&fault| Reverse((ranks[fault], fault)));
        faults.dedup_by_key(|fault| ranks[*fault]);
    }
    regions.sort_by_key(|faults| Reverse(faults.len()));
    regions.concat()
}

/// A pattern puts one row on a gate. So this takes one fault for each row, of the gate with most.
fn rows_of_one_gate(problem: &Problem) -> Vec<TargetId> {
    let row = |(target, &id)| match problem.faults.kind(id) {
        FaultKind::Row { inputs, .. } => Some((problem.faults.line(id), inputs, target)),
        _ => None,
    };
    let mut rows: Vec<_> = problem.targets.iter_enumerated().filter_map(row).collect();
    rows.sort_unstable();
    rows.dedup_by_key(|&mut (line, inputs, _)| (line, inputs));
    let most = rows.chunk_by(|a, b| a.0 == b.0).max_by_key(|of_gate| of_gate.len());
    most.unwrap_or_default().iter().map(|&(.., target)| target).collect()
}
