//! Which pairs of faults are known to be *independent*, sharing no test, and which *compatible*.
//!
//! Most independent pairs need opposite values on some node, which implication finds for all
//! pairs at once. Other pairs are decided only when the clique search asks. Where a short search
//! finds neither a test nor a proof, the pair is *presumed* independent. The SAT solver gets it only
//! once a larger witness depends on it.

use fastrand::Rng;
use index_vec::{IndexVec, define_index_type};
use rayon::prelude::*;

use crate::Patterns;
use crate::bits::BitMatrix;
use crate::compact::problem::{Problem, TargetId};
use crate::engine::structural::Conditions;
use crate::engine::{Engine, Fit, Work, add_secondary_faults};
use crate::lists::Lists;
use crate::sat::{Encoding, Formula};
use crate::stop::Stop;
use crate::tuning::{Limits, TUNING};

define_index_type! {
    /// One of the faults of a [`Graph`].
    pub(super) struct Vertex = u32;
}

pub(super) type ByVertex<T> = IndexVec<Vertex, T>;

/// A symmetric relation between vertices.
pub(super) struct Pairs(BitMatrix);

impl Pairs {
    pub(super) fn has(&self, a: Vertex, b: Vertex) -> bool {
        self.0.get(a.index(), b.index())
    }

    pub(super) fn neighbours(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        self.0.ones(vertex.index()).map(Vertex::new)
    }

    pub(super) fn degree(&self, vertex: Vertex) -> usize {
        self.0.count_ones(vertex.index())
    }

    fn set(&mut self, a: Vertex, b: Vertex, is_related: bool) {
        self.0.set(a.index(), b.index(), is_related);
        self.0.set(b.index(), a.index(), is_related);
    }
}

pub(super) struct Graph<'p, 'a> {
    problem: &'p Problem<'a>,
    /// The fault at each vertex, ascending.
    faults: ByVertex<TargetId>,
    conditions: ByVertex<Conditions>,
    /// Proved or presumed to share no test.
    pub(super) independent: Pairs,
    presumed: Pairs,
    /// Found to share a test, or given up on.
    pub(super) compatible: Pairs,
    /// Tests of pairs, not yet simulated against the other faults.
    pub(super) found: Patterns,
    random: Rng,
    pub(super) steps: u64,
}

impl<'p, 'a> Graph<'p, 'a> {
    /// Spends at most about `steps` on implication. Faults past that are left with no conditions.
    pub(super) fn of(problem: &'p Problem<'a>, faults: Vec<TargetId>, steps: u64) -> Self {
        let zeros = vec![0; problem.circuit().input_count()];
        let conditions_of = |chunk: &[TargetId]| -> Vec<_> {
            if problem.stop.is_due() {
                return vec![Conditions::default(); chunk.len()];
            }
            problem.solvers.with(&zeros, |solver| {
                let end = solver.work().steps + steps / faults.len() as u64 * chunk.len() as u64;
                let of_fault = |&fault| match solver.work().steps < end && !problem.stop.is_due() {
                    true => solver.conditions(problem.fault(fault)),
                    false => Conditions::default(),
                };
                chunk.iter().map(of_fault).collect()
            })
        };
        let chunks = faults.par_chunks(
            faults.len().div_ceil(TUNING.bound.tasks).max(TUNING.bound.candidates_per_task),
        );
        let conditions: Vec<_> = chunks.flat_map_iter(conditions_of).collect();
        Self {
            problem,
            independent: Pairs(contradictions(&conditions, problem.stop)),
            compatible: Pairs(BitMatrix::new(faults.len(), faults.len())),
            presumed: Pairs(BitMatrix::new(faults.len(), faults.len())),
            random: Rng::with_seed(steps),
            faults: faults.into(),
            conditions: conditions.into(),
            found: problem.no_patterns(),
            steps: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.faults.len()
    }

    pub(super) fn faults_at(&self, vertices: &[Vertex]) -> Vec<TargetId> {
        vertices.iter().map(|&vertex| self.faults[vertex]).collect()
    }

    pub(super) fn vertex_of(&self, fault: TargetId) -> Vertex {
        Vertex::new(self.faults.raw.partition_point(|&other| other < fault))
    }

    pub(super) fn is_due(&self) -> bool {
        self.problem.stop.is_due()
    }

    /// Records an earlier proof that no two of these share a test.
    pub(super) fn join_all(&mut self, vertices: &[Vertex]) {
        for &a in vertices {
            vertices.iter().filter(|&&b| a < b).for_each(|&b| self.independent.set(a, b, true));
        }
    }

    /// Takes over what an earlier graph knows of the faults that both have.
    pub(super) fn inherit(&mut self, earlier: &Self) {
        let vertex = |fault| self.faults.binary_search(fault).ok();
        let vertices: ByVertex<_> = earlier.faults.iter().map(vertex).collect();
        for (old, &a) in vertices.iter_enumerated().take_while(|_| !earlier.is_due()) {
            let Some(a) = a else { continue };
            for b in earlier.compatible.neighbours(old).filter_map(|other| vertices[other]) {
                self.compatible.0.set(a.index(), b.index(), true);
            }
            for other in earlier.independent.neighbours(old).filter(|&other| other > old) {
                if let Some(b) = vertices[other].filter(|&b| !self.independent.has(a, b)) {
                    self.independent.set(a, b, true);
                    self.presumed.set(a, b, earlier.presumed.has(old, other));
                }
            }
        }
    }

    pub(super) fn note_compatible(&mut self, patterns: &Patterns) {
        let by_pattern = self.problem.detections(&self.faults.raw, patterns).transposed();
        let stop = self.problem.stop;
        for pattern in (0..patterns.len()).take_while(|_| !stop.is_due()) {
            for vertex in by_pattern.ones(pattern) {
                self.compatible.0.merge_into_row(vertex, by_pattern.row(pattern));
                self.steps += self.len() as u64 / TUNING.bound.merged_per_step;
            }
        }
        for a in self.faults.indices() {
            let presumed: Vec<_> = self.presumed.neighbours(a).collect();
            for b in presumed {
                if self.compatible.has(a, b) {
                    self.record(a, b, Some(false));
                }
            }
        }
        self.steps += TUNING.bound.simulation_steps_per_item
            * (self.len() + self.problem.circuit().net_count()) as u64;
    }

    /// Searches briefly for a test of both, and returns whether the pair counts as independent.
    pub(super) fn decide(&mut self, a: Vertex, b: Vertex) -> bool {
        let verdict = self.by_structure(a, b);
        self.record(a, b, verdict);
        verdict != Some(false)
    }

    /// Whether a pair that counts as independent can be proved so.
    pub(super) fn confirm(&mut self, a: Vertex, b: Vertex) -> bool {
        if self.presumed.has(a, b) {
            let is_independent = self.by_sat(a, b);
            self.record(a, b, Some(is_independent));
        }
        self.independent.has(a, b)
    }

    fn record(&mut self, a: Vertex, b: Vertex, is_independent: Option<bool>) {
        self.independent.set(a, b, is_independent != Some(false));
        self.presumed.set(a, b, is_independent.is_none());
        self.compatible.set(a, b, is_independent == Some(false));
    }

    fn by_structure(&mut self, a: Vertex, b: Vertex) -> Option<bool> {
        let fault = |vertex: Vertex| self.problem.fault(self.faults[vertex]);
        let zeros = vec![0; self.found.width()];
        self.problem.solvers.with(&zeros, |solver| {
            let (empty, limits) =
                (solver.mark(), Limits::conflicts(TUNING.bound.structural_conflicts));
            let verdict = [(a, b), (b, a)].into_iter().find_map(|(first, second)| {
                solver.retract(empty);
                if solver.excludes(
                    &self.conditions[first],
                    fault(second),
                    TUNING.bound.structural_conflicts,
                ) {
                    return Some(true);
                }
                let both_fit = [first, second]
                    .iter()
                    .all(|&vertex| solver.add(fault(vertex), limits) == Fit::Added);
                both_fit.then_some(false)
            });
            if verdict == Some(false) {
                // Each further fault in the test settles its pairs with all the others.
                let start = self.random.usize(..self.faults.len());
                let others = (start..self.faults.len()).chain(0..start).map(Vertex::new);
                let is_open = |&other: &Vertex| {
                    let is_excluded = [a, b].iter().any(|&it| self.independent.has(it, other));
                    !is_excluded && [a, b].iter().any(|&it| !self.compatible.has(it, other))
                };
                let budget = TUNING.bound.for_further_pairs;
                add_secondary_faults(solver, others.filter(is_open).map(fault), budget);
                self.found.push(&solver.pattern());
            }
            self.steps += solver.work().steps;
            verdict
        })
    }

    fn by_sat(&mut self, a: Vertex, b: Vertex) -> bool {
        let (mut formula, mut encoding) =
            (Formula::new(self.problem.stop), Encoding::new(self.problem.circuit()));
        let both = [a, b].map(|vertex| {
            encoding.detection(&mut formula, self.problem.fault(self.faults[vertex]))
        });
        let outcome = formula.solve(&both, Some(TUNING.bound.sat_conflicts));
        if outcome == Some(true) {
            self.found.push(&encoding.solution(&formula).lowest());
        }
        self.steps += formula.steps();
        let conflicts = formula.conflicts();
        self.problem.solvers.meter.add(Work::of_search(conflicts));
        outcome == Some(false)
    }
}

/// The pairs in which one needs a literal and the other its negation; some of them, if stopped.
fn contradictions(conditions: &[Conditions], stop: &Stop) -> BitMatrix {
    let entries =
        (0..).zip(conditions).flat_map(|(vertex, all)| all.codes().map(move |code| (code, vertex)));
    let codes = entries.clone().map(|(code, _)| (code | 1) + 1).max().unwrap_or(0);
    let holders: Lists<u32> = Lists::of(codes, entries);
    let mut independent = BitMatrix::new(conditions.len(), conditions.len());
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
            .for_each(|&vertex| independent.merge_into_row(vertex as usize, opposed.row(0)));
    }
    independent
}
