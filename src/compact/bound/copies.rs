//! Exact search by SAT, for circuits with too many input vectors to list.
//!
//! The formula has one copy of the circuit for each pattern, and asks that some copy detects each
//! of a few faults. A solution is simulated, and faults that it misses join the formula. If there
//! is no solution for those few, there is none for all. The faults of the witness are tied to one
//! copy each, which removes most of the symmetry.

use super::Bound;
use crate::Patterns;
use crate::compact::problem::{ByTarget, Problem, TargetId};
use crate::sat::{Encoding, Formula};
use crate::tuning::TUNING;

pub(super) struct Copies<'p, 'a> {
    problem: &'p Problem<'a>,
    /// For each fault, how many patterns of some complete set detect it.
    detections: ByTarget<u32>,
    /// The faults that earlier solutions missed. They serve again for the next size.
    required: Vec<TargetId>,
    formula: Formula,
    copies: Vec<Encoding<'a>>,
}

impl<'p, 'a> Copies<'p, 'a> {
    /// None unless the problem is small.
    pub(super) fn new(problem: &'p Problem<'a>, patterns: &Patterns) -> Option<Self> {
        let is_small = patterns.len() * problem.circuit().net_count() <= TUNING.bound.copied_nets;
        is_small.then(|| Self {
            problem,
            detections: problem.counts(patterns),
            required: Vec::new(),
            formula: Formula::new(problem.stop),
            copies: Vec::new(),
        })
    }

    pub(super) fn advance(
        &mut self,
        bound: &mut Bound,
        ceiling: usize,
        mut steps: u64,
    ) -> Option<Patterns> {
        while bound.size < ceiling && steps > 0 {
            if self.copies.len() != bound.size {
                self.build_formula(bound);
            }
            let before = self.formula.steps();
            let conflicts = steps / self.formula.steps_per_conflict();
            let outcome = self.formula.solve(&[], Some(conflicts))?;
            steps = steps.saturating_sub(
                self.formula.steps() - before
                    + TUNING.bound.copy_steps_per_variable * self.formula.variable_count() as u64,
            );
            if !outcome {
                bound.size += 1;
                continue;
            }
            let rows = self.copies.iter().map(|copy| copy.solution(&self.formula).lowest());
            let patterns = Patterns::from_rows(self.problem.circuit().input_count(), rows);
            let counts = self.problem.counts(&patterns);
            let mut missed: Vec<_> = counts.indices().filter(|&fault| counts[fault] == 0).collect();
            if missed.is_empty() {
                return Some(patterns);
            }
            missed.sort_by_key(|&fault| self.detections[fault]);
            for &fault in missed.iter().take(TUNING.bound.faults_per_refinement) {
                self.required.push(fault);
                self.require(fault, 0..self.copies.len());
            }
        }
        None
    }

    fn build_formula(&mut self, bound: &Bound) {
        self.formula = Formula::new(self.problem.stop);
        self.copies = (0..bound.size).map(|_| Encoding::new(self.problem.circuit())).collect();
        for (copy, &fault) in bound.witness.iter().enumerate() {
            self.require(fault, copy..copy + 1);
        }
        self.required.clone().into_iter().for_each(|fault| self.require(fault, 0..bound.size));
    }

    fn require(&mut self, fault: TargetId, copies: std::ops::Range<usize>) {
        let fault = self.problem.fault(fault);
        let detections: Vec<_> = self.copies[copies]
            .iter_mut()
            .map(|copy| copy.detection(&mut self.formula, fault))
            .collect();
        self.formula.clause(detections);
    }
}
