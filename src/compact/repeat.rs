//! Detecting each fault by several different patterns.

use fastrand::Rng;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Problem;
use crate::Patterns;
use crate::engine::structural::{Fit, Limits, Patience};
use crate::pattern::WeightedRandom;
use crate::sat::{Encoding, Formula};

const PATTERNS_PER_ROUND: usize = 4;
const PATIENCE: Patience =
    Patience { limits: Limits { conflicts: 10, cone: 300 }, failures: 50, earned: 2 };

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
    let mut short: Vec<_> =
        (0..counts.len() as u32).filter(|&fault| counts[fault as usize] < wanted).collect();
    while !short.is_empty() && !problem.stop.is_due() {
        short.sort_by_key(|&fault| (counts[fault as usize], fault));
        let fills = source.draw(PATTERNS_PER_ROUND.min(short.len()));
        let build = |lane: usize| {
            let others = short[lane..].iter().step_by(fills.len()).skip(1);
            let packed = problem.solvers.with(fills.row(lane), |solver| {
                let fit = solver.add(problem.fault(short[lane]), Limits::whole_cone(1000));
                solver.pack(others.map(|&fault| problem.fault(fault)), PATIENCE);
                (fit == Fit::Added).then(|| solver.pattern())
            });
            packed
                .filter(|row| !known.contains(row))
                .or_else(|| another_test(problem, short[lane], patterns))
        };
        let built: Vec<_> = (0..fills.len()).into_par_iter().map(build).collect();
        if problem.stop.is_due() {
            break;
        }
        let mut exhausted = built.iter().map(Option::is_none);
        short.retain(|_| exhausted.next() != Some(true));
        let fresh = built.into_iter().flatten().filter(|row| known.insert(row.clone()));
        let fresh = Patterns::from_rows(patterns.width(), fresh);
        short.sort_unstable();
        let matrix = problem.detections(&short, &fresh);
        (0..)
            .zip(&short)
            .for_each(|(row, &fault)| counts[fault as usize] += matrix.count_ones(row) as u32);
        short.retain(|&fault| counts[fault as usize] < wanted);
        patterns.extend(fresh.rows());
    }
    // Each target was detected to begin with, even if the count was stopped before it saw that.
    problem.needs = counts.into_iter().map(|count| count.clamp(1, wanted)).collect();
    short.is_empty()
}

/// A test that is not among `patterns`. None is a proof that there is none, unless time is up.
fn another_test(problem: &Problem, fault: u32, patterns: &Patterns) -> Option<Vec<u8>> {
    let circuit = problem.circuit();
    let (mut formula, mut encoding) = (Formula::new(problem.stop), Encoding::new(circuit));
    let inputs: Vec<_> = circuit.inputs().map(|input| encoding.net(&mut formula, input)).collect();
    for test in
        problem.detections(&[fault], patterns).ones(0).take_while(|_| !problem.stop.is_due())
    {
        let differs = inputs
            .iter()
            .zip(patterns.row(test))
            .map(|(planes, &value)| -formula.equals(planes, value));
        let differs: Vec<_> = differs.collect();
        formula.clause(differs);
    }
    let detected = encoding.detection(&mut formula, problem.fault(fault));
    let is_found = formula.solve(&[detected], None)?;
    is_found.then(|| inputs.iter().map(|planes| formula.value_of(planes)).collect())
}
