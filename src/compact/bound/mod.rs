//! Proofs that no complete set is smaller than some size.

mod clique;
mod copies;
mod exact;
mod graph;

use fastrand::Rng;

use super::Problem;
use crate::Patterns;
use clique::Clique;
pub(super) use exact::Exact;
use graph::Graph;

/// Moves of the clique search for each candidate, on the pairs that implication alone tells apart.
const MOVES_PER_CANDIDATE: usize = 2;

#[derive(Clone, Debug, Default)]
pub(crate) struct Bound {
    /// No complete set is smaller. Exact search can raise it above what the witness shows.
    pub(crate) size: usize,
    /// Places of faults of which no two share a test.
    pub(crate) witness: Vec<u32>,
}

impl Bound {
    /// A quick bound among the faults at `candidates`, which should be hard to detect.
    pub(crate) fn among(problem: &Problem, candidates: Vec<u32>, random: &mut Rng) -> Self {
        let mut bound = Self::default();
        bound.search(problem, Graph::of(problem, candidates), None, random);
        bound
    }

    /// Looks for a larger witness among the `count` faults that the fewest of `patterns` detect,
    /// and spends up to `work` steps on proofs for pairs of them.
    pub(super) fn raise(
        &mut self,
        problem: &Problem,
        patterns: &Patterns,
        count: usize,
        work: u64,
        random: &mut Rng,
    ) {
        let mut counts = problem.counts(patterns);
        self.witness.iter().for_each(|&fault| counts[fault as usize] = 0);
        let mut candidates: Vec<_> = (0..counts.len() as u32).collect();
        random.shuffle(&mut candidates);
        candidates.sort_by_key(|&fault| counts[fault as usize]);
        candidates.truncate(count.max(self.witness.len()));
        candidates.sort_unstable();
        self.search(problem, Graph::of(problem, candidates), Some((patterns, work)), random);
    }

    fn search(
        &mut self,
        problem: &Problem,
        mut graph: Graph,
        proofs: Option<(&Patterns, u64)>,
        random: &mut Rng,
    ) {
        crate::tick(format_args!("graph {}", graph.len()));
        let known: Vec<_> = self.witness.iter().map(|&fault| graph.vertex_of(fault)).collect();
        graph.join_all(&known);
        let ceiling = proofs.map_or(usize::MAX, |(patterns, _)| patterns.len());
        let mut clique = Clique::new(&graph, known, ceiling);
        clique.search_known(&graph, MOVES_PER_CANDIDATE * graph.len(), random);
        crate::tick(format_args!("clique {}", clique.best.len()));
        if let Some((patterns, work)) = proofs {
            graph.note_shared_tests(patterns);
            clique.search_with_proofs(&mut graph, work, random);
            crate::tick(format_args!("clique with proofs {}", clique.best.len()));
        }
        self.witness = clique.best.iter().map(|&vertex| graph.fault_at(vertex)).collect();
        self.witness.sort_unstable();
        let needed = self.witness.iter().map(|&fault| problem.needs[fault as usize] as usize).sum();
        self.size = self.size.max(needed);
    }
}
