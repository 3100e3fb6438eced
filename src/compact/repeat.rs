//! N-detect: detecting each fault by several different patterns.

use fastrand::Rng;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::problem::{Problem, TargetId};
use crate::Patterns;
use crate::engine::{Engine, Fit, add_secondary_faults};
use crate::pattern::WeightedRandom;
use crate::sat::{Encoding, Formula};
use crate::tuning::TUNING;

/// Adds patterns until each target has `wanted` different tests or all that exist, and sets the
/// problem's needs to what was reached. Returns whether that was done before the run had to end.
pub(crate) fn repeat_detections(
    problem: &mut Problem,
    patterns: &mut Patterns,
    wanted: u32,
    random: Rng,
) -> bool {
    let mut source = WeightedRandom::new(problem.circuit().input_radices(), random);
    let mut known: FxHashSet<_> = patterns.rows().map(Vec::from).collect();
    let mut counts = problem.counts(&patterns.distinct());
    let mut lacking: Vec<_> = counts.indices().filter(|&target| counts[target] < wanted).collect();
    while !lacking.is_empty() && !problem.stop.is_due() {
        lacking.sort_by_key(|&target| (counts[target], target));
        let fills = source.draw(TUNING.repetition.patterns_per_round.min(lacking.len()));
        let build = |first: usize| {
            let others = lacking[first..].iter().step_by(fills.len()).skip(1);
            let compacted = problem.solvers.with(fills.row(first), |solver| {
                let fit = solver.add(problem.fault(lacking[first]), TUNING.repetition.primary);
                let others = others.map(|&target| problem.fault(target));
                add_secondary_faults(solver, others, TUNING.repetition.budget);
                (fit == Fit::Added).then(|| solver.pattern())
            });
            compacted
                .filter(|row| !known.contains(row))
                .or_else(|| another_test(problem, lacking[first], patterns))
        };
        let built: Vec<_> = (0..fills.len()).into_par_iter().map(build).collect();
        if problem.stop.is_due() {
            break;
        }
        let mut exhausted = built.iter().map(Option::is_none);
        lacking.retain(|_| exhausted.next() != Some(true));
        let fresh = built.into_iter().flatten().filter(|row| known.insert(row.clone()));
        let fresh = Patterns::from_rows(patterns.width(), fresh);
        lacking.sort_unstable();
        let matrix = problem.detections(&lacking, &fresh);
        (0..)
            .zip(&lacking)
            .for_each(|(row, &target)| counts[target] += matrix.count_ones(row) as u32);
        lacking.retain(|&target| counts[target] < wanted);
        patterns.extend(fresh.rows());
    }
    // Each target was detected to begin with, even if the count was stopped before it saw that.
    problem.needs = counts.into_iter().map(|count| count.clamp(1, wanted)).collect();
    lacking.is_empty()
}

/// A test that is not among `patterns`. None is a proof that there is none, unless time is up.
fn another_test(problem: &Problem, target: TargetId, patterns: &Patterns) -> Option<Vec<u8>> {
    let circuit = problem.circuit();
    let (mut formula, mut encoding) = (Formula::new(problem.stop), Encoding::new(circuit));
    let inputs: Vec<_> = circuit.inputs().map(|input| encoding.net(&mut formula, input)).collect();
    for test in
        problem.detections(&[target], patterns).ones(0).take_while(|_| !problem.stop.is_due())
    {
        let differs = inputs
            .iter()
            .zip(patterns.row(test))
            .map(|(planes, &value)| -formula.equals(planes, value));
        let differs: Vec<_> = differs.collect();
        formula.clause(differs);
    }
    let detected = encoding.detection(&mut formula, problem.fault(target));
    let is_found = formula.solve(&[detected], None)?;
    is_found.then(|| inputs.iter().map(|planes| formula.value_of(planes)).collect())
}
