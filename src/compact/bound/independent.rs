//! The bound from an independent fault set (Akers, Joseph and Krishnamurthy, 1987): faults of which
//! no two share a test need a pattern each. Such a set is a clique in the graph of independent pairs.

use std::cmp::Reverse;

use fastrand::Rng;

use super::clique::Clique;
use super::graph::Graph;
use crate::Patterns;
use crate::compact::problem::{ByTarget, Problem, TargetId};
use crate::fault::FaultKind;
use crate::tuning::TUNING;

#[derive(Clone, Debug, Default)]
pub(crate) struct Bound {
    /// No complete set is smaller. Exact search can raise it above what the witness shows.
    pub(crate) size: usize,
    /// Faults of which no two share a test, ascending.
    pub(crate) witness: Vec<TargetId>,
}

impl Bound {
    /// Faults of one fanout-free region exclude each other most often. So this looks among the
    /// regions that take the most different patterns, at one fault for each pattern.
    /// `detectors` numbers a pattern that detects each target, the higher the later in a simulation.
    pub(crate) fn quick(
        problem: &Problem,
        detectors: &ByTarget<Option<u32>>,
        random: &mut Rng,
    ) -> Self {
        let mut regions = problem.regions();
        for faults in &mut regions {
            faults.sort_unstable_by_key(|&fault| Reverse((detectors[fault], fault)));
            faults.dedup_by_key(|fault| detectors[*fault]);
        }
        regions.sort_by_key(|faults| Reverse(faults.len()));
        let mut candidates: Vec<_> =
            regions.into_iter().flatten().take(TUNING.bound.quick_candidates).collect();
        candidates.sort_unstable();
        let mut bound = Self::default();
        bound.search(
            problem,
            Graph::of(problem, candidates, TUNING.bound.quick_steps),
            None,
            random,
        );
        let rows = rows_of_one_gate(problem);
        if rows.len() > bound.witness.len() {
            bound.set_witness(problem, rows);
        }
        bound
    }

    /// Looks for a larger witness among the `count` faults that the fewest of `patterns` detect,
    /// in about so many `steps`.
    pub(in crate::compact) fn raise(
        &mut self,
        problem: &Problem,
        patterns: &Patterns,
        count: usize,
        steps: u64,
        random: &mut Rng,
    ) {
        let mut counts = problem.counts(patterns);
        if problem.stop.is_due() {
            return;
        }
        self.witness.iter().for_each(|&fault| counts[fault] = 0);
        let mut ranked = Vec::with_capacity(counts.len());
        for faults in problem.regions() {
            // Ties fall at random, in favour of regions with many rare faults.
            let rare = faults
                .iter()
                .filter(|&&fault| counts[fault] <= TUNING.bound.rare_detections)
                .count() as u32;
            let rank = |&fault: &TargetId| (counts[fault], random.u32(..) / (1 + rare), fault);
            ranked.extend(faults.iter().map(rank));
        }
        ranked.sort_unstable();
        let mut candidates: Vec<_> = ranked.into_iter().map(|(.., fault)| fault).collect();
        candidates.truncate(count.max(self.witness.len()));
        candidates.sort_unstable();
        self.search(
            problem,
            Graph::of(problem, candidates, steps),
            Some((patterns, steps / TUNING.bound.proof_divisor)),
            random,
        );
    }

    fn search(
        &mut self,
        problem: &Problem,
        mut graph: Graph,
        proofs: Option<(&Patterns, u64)>,
        random: &mut Rng,
    ) {
        let known: Vec<_> = self.witness.iter().map(|&fault| graph.vertex_of(fault)).collect();
        graph.join_all(&known);
        let ceiling = proofs.map_or(usize::MAX, |(patterns, _)| patterns.len());
        let mut clique = Clique::new(&graph, known, ceiling);
        clique.search_known(&graph, TUNING.bound.moves_per_candidate * graph.len(), random);
        if let Some((patterns, steps)) = proofs {
            graph.note_compatible(patterns);
            clique.search_with_proofs(&mut graph, steps, random);
        }
        self.set_witness(
            problem,
            clique.best.iter().map(|&vertex| graph.fault_at(vertex)).collect(),
        );
    }

    fn set_witness(&mut self, problem: &Problem, witness: Vec<TargetId>) {
        self.witness = witness;
        self.witness.sort_unstable();
        let needed = self.witness.iter().map(|&fault| problem.needs[fault] as usize).sum();
        self.size = self.size.max(needed);
    }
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
