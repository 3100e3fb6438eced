//! Which pairs of faults are known to share no test, and which are known to share one.
//!
//! Most pairs that share none need opposite values on some node, which implication finds for all
//! pairs at once. Other pairs are decided only when the clique search asks.

use rayon::prelude::*;

use crate::Patterns;
use crate::bits::BitMatrix;
use crate::compact::Problem;
use crate::engine::structural::{Conditions, Fit, Limits};
use crate::lists::Lists;
use crate::sat::{Encoding, Formula};
use crate::stop::Stop;

const STRUCTURAL_CONFLICTS: u32 = 30;
const SAT_CONFLICTS: u32 = 2000;

pub(super) struct Graph<'p, 'a> {
    problem: &'p Problem<'a>,
    /// The fault at each vertex, ascending.
    faults: Vec<u32>,
    conditions: Vec<Conditions>,
    /// Proved to share no test.
    pub(super) apart: BitMatrix,
    /// Found to share a test, or given up on.
    pub(super) together: BitMatrix,
    /// Tests of pairs, not yet simulated against the other faults.
    pub(super) found: Patterns,
    pub(super) work: u64,
}

impl<'p, 'a> Graph<'p, 'a> {
    /// Spends up to about `work` steps on implication. Faults past that are left with no conditions.
    pub(super) fn of(problem: &'p Problem<'a>, faults: Vec<u32>, work: u64) -> Self {
        let zeros = vec![0; problem.circuit().input_count()];
        let conditions_of = |chunk: &[u32]| -> Vec<_> {
            if problem.stop.is_due() {
                return vec![Conditions::default(); chunk.len()];
            }
            problem.solvers.with(&zeros, |solver| {
                let end = solver.work() + work / faults.len() as u64 * chunk.len() as u64;
                let of_fault = |&fault| match solver.work() < end && !problem.stop.is_due() {
                    true => solver.conditions(problem.fault(fault)),
                    false => Conditions::default(),
                };
                chunk.iter().map(of_fault).collect()
            })
        };
        let chunks = faults.par_chunks(faults.len().div_ceil(8).max(32));
        let conditions: Vec<_> = chunks.flat_map_iter(conditions_of).collect();
        Self {
            problem,
            apart: contradictions(&conditions, problem.stop),
            together: BitMatrix::new(faults.len(), faults.len()),
            faults,
            conditions,
            found: problem.no_patterns(),
            work: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.faults.len()
    }

    pub(super) fn fault_at(&self, vertex: usize) -> u32 {
        self.faults[vertex]
    }

    pub(super) fn vertex_of(&self, fault: u32) -> usize {
        self.faults.partition_point(|&other| other < fault)
    }

    pub(super) fn is_due(&self) -> bool {
        self.problem.stop.is_due()
    }

    /// Records an earlier proof that no two of these share a test.
    pub(super) fn join_all(&mut self, vertices: &[usize]) {
        for &a in vertices {
            vertices.iter().for_each(|&b| self.apart.set(a, b, a != b));
        }
    }

    pub(super) fn note_shared_tests(&mut self, patterns: &Patterns) {
        let by_pattern = self.problem.detections(&self.faults, patterns).transposed();
        let stop = self.problem.stop;
        for pattern in (0..patterns.len()).take_while(|_| !stop.is_due()) {
            for vertex in by_pattern.ones(pattern) {
                self.together.merge_into_row(vertex, by_pattern.row(pattern));
                self.work += self.len() as u64 / 2048;
            }
        }
        self.work += 8 * (self.len() + self.problem.circuit().net_count()) as u64;
    }

    /// Decides a pair, and returns whether it shares no test.
    pub(super) fn prove_apart(&mut self, a: usize, b: usize) -> bool {
        let is_apart = self.by_structure(a, b).unwrap_or_else(|| self.by_sat(a, b));
        let matrix = if is_apart { &mut self.apart } else { &mut self.together };
        matrix.set(a, b, true);
        matrix.set(b, a, true);
        is_apart
    }

    fn by_structure(&mut self, a: usize, b: usize) -> Option<bool> {
        let fault = |vertex: usize| self.problem.fault(self.faults[vertex]);
        let zeros = vec![0; self.found.width()];
        self.problem.solvers.with(&zeros, |solver| {
            let (empty, limits) = (solver.mark(), Limits::whole_cone(STRUCTURAL_CONFLICTS));
            let verdict = [(a, b), (b, a)].into_iter().find_map(|(first, second)| {
                solver.retract(empty);
                if solver.excludes(&self.conditions[first], fault(second), STRUCTURAL_CONFLICTS) {
                    return Some(true);
                }
                let both_fit = [first, second]
                    .iter()
                    .all(|&vertex| solver.add(fault(vertex), limits) == Fit::Added);
                both_fit.then(|| self.found.push(&solver.pattern())).map(|()| false)
            });
            self.work += solver.work();
            verdict
        })
    }

    fn by_sat(&mut self, a: usize, b: usize) -> bool {
        let (mut formula, mut encoding) =
            (Formula::new(self.problem.stop), Encoding::new(self.problem.circuit()));
        let both = [a, b].map(|vertex| {
            encoding.detection(&mut formula, self.problem.fault(self.faults[vertex]))
        });
        let outcome = formula.solve(&both, Some(SAT_CONFLICTS));
        if outcome == Some(true) {
            self.found.push(&encoding.solution(&formula).lowest());
        }
        self.work += formula.work();
        outcome == Some(false)
    }
}

/// The pairs in which one needs a literal and the other its negation; some of them, if stopped.
fn contradictions(conditions: &[Conditions], stop: &Stop) -> BitMatrix {
    let entries =
        (0..).zip(conditions).flat_map(|(vertex, all)| all.codes().map(move |code| (code, vertex)));
    let codes = entries.clone().map(|(code, _)| (code | 1) + 1).max().unwrap_or(0);
    let holders: Lists<u32> = Lists::of(codes, entries);
    let mut apart = BitMatrix::new(conditions.len(), conditions.len());
    let mut opposed = BitMatrix::new(1, conditions.len());
    for code in (0..codes)
        .filter(|&code| !holders.get(code).is_empty() && !holders.get(code ^ 1).is_empty())
        .take_while(|_| !stop.is_due())
    {
        opposed.row_mut(0).fill(0);
        holders.get(code ^ 1).iter().for_each(|&vertex| opposed.set(0, vertex as usize, true));
        holders
            .get(code)
            .iter()
            .for_each(|&vertex| apart.merge_into_row(vertex as usize, opposed.row(0)));
    }
    apart
}
