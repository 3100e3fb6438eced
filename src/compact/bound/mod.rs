//! Proofs that no complete set is smaller than some size.

mod clique;
mod copies;
mod exact;
mod graph;

use std::cmp::Reverse;

use fastrand::Rng;

use super::{Needed, Problem};
use crate::Patterns;
use clique::Clique;
pub(super) use exact::Exact;
use graph::Graph;

/// Moves of the clique search for each candidate, on the pairs that implication alone tells apart.
const MOVES_PER_CANDIDATE: usize = 2;

const QUICK_CANDIDATES: usize = 80;
const QUICK_WORK: u64 = 2_000_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Bound {
    /// No complete set is smaller. Exact search can raise it above what the witness shows.
    pub(crate) size: usize,
    /// Places of faults of which no two share a test.
    pub(crate) witness: Vec<u32>,
}

impl Bound {
    /// Faults of one fanout-free region exclude each other most often. So this looks among the
    /// regions that take the most different patterns, at one fault for each pattern.
    pub(crate) fn quick(problem: &Problem, needed: &Needed, random: &mut Rng) -> Self {
        let mut regions = problem.regions();
        for faults in &mut regions {
            faults.sort_by_key(|&fault| Reverse((needed.detectors[fault as usize], fault)));
            faults.dedup_by_key(|fault| needed.detectors[*fault as usize]);
        }
        regions.sort_by_key(|faults| Reverse(faults.len()));
        let mut candidates: Vec<_> = regions.into_iter().flatten().take(QUICK_CANDIDATES).collect();
        candidates.sort_unstable();
        let mut bound = Self::default();
        bound.search(problem, Graph::of(problem, candidates, QUICK_WORK), None, random);
        bound
    }

    /// Looks for a larger witness among the `count` faults that the fewest of `patterns` detect,
    /// in about `work` steps.
    pub(super) fn raise(
        &mut self,
        problem: &Problem,
        patterns: &Patterns,
        count: usize,
        work: u64,
        random: &mut Rng,
    ) {
        let mut counts = problem.counts(patterns);
        if problem.stop.is_due() {
            return;
        }
        self.witness.iter().for_each(|&fault| counts[fault as usize] = 0);
        let mut ranked = Vec::with_capacity(counts.len());
        for faults in problem.regions() {
            // Ties fall at random, in favour of regions with many rare faults.
            let rare = faults.iter().filter(|&&fault| counts[fault as usize] <= 2).count() as u32;
            let rank = |&fault: &u32| (counts[fault as usize], random.u32(..) / (1 + rare), fault);
            ranked.extend(faults.iter().map(rank));
        }
        ranked.sort_unstable();
        let mut candidates: Vec<_> = ranked.into_iter().map(|(.., fault)| fault).collect();
        candidates.truncate(count.max(self.witness.len()));
        candidates.sort_unstable();
        self.search(
            problem,
            Graph::of(problem, candidates, work),
            Some((patterns, work / 8)),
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
        clique.search_known(&graph, MOVES_PER_CANDIDATE * graph.len(), random);
        if let Some((patterns, work)) = proofs {
            graph.note_shared_tests(patterns);
            clique.search_with_proofs(&mut graph, work, random);
        }
        self.witness = clique.best.iter().map(|&vertex| graph.fault_at(vertex)).collect();
        self.witness.sort_unstable();
        let needed = self.witness.iter().map(|&fault| problem.needs[fault as usize] as usize).sum();
        self.size = self.size.max(needed);
    }
}
