//! Test relaxation: turns the inputs that no fault needs into don't-cares.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::problem::{Problem, TargetId};
use crate::Patterns;
use crate::engine::structural::Solver;
use crate::engine::{Engine, Pool};
use crate::stop::{GRACE, Stop};
use crate::tuning::Limits;

/// Each fault is kept by the first patterns that detect it, whatever their don't-cares become.
///
/// The end of the run leaves some patterns as they are; the flag says that it did not.
pub(crate) fn relax(problem: &Problem, patterns: &Patterns) -> (Patterns, bool) {
    // The other half is for the last simulation.
    let stop = &problem.stop.with_grace(GRACE / 2);
    let make = &|| Solver::new(problem.network, stop);
    let solvers = Pool::new(&problem.solvers.meter, make);
    let matrix = problem.simulator.detections(problem.faults, &problem.targets.raw, patterns, stop);
    if stop.is_due() {
        return (patterns.clone(), false);
    }
    let mut seen = FxHashSet::default();
    let is_new: Vec<_> = patterns.rows().map(|row| seen.insert(row)).collect();
    let mut kept = vec![Vec::new(); patterns.len()];
    for (target, &need) in problem.needs.iter_enumerated() {
        matrix
            .ones(target.index())
            .filter(|&pattern| is_new[pattern])
            .take(need as usize)
            .for_each(|pattern| kept[pattern].push(target));
    }
    let relax_one = |(pattern, kept): (usize, &Vec<TargetId>)| {
        stop.check().ok()?;
        solvers.with(patterns.row(pattern), |solver| {
            // The pattern detects these already, so adding them only pins what they need.
            kept.iter().for_each(|&target| _ = solver.add(problem.fault(target), Limits::NONE));
            stop.check().ok()?;
            let cube = solver.cube();
            Some(cube.0.iter().map(|set| set.single().unwrap_or(Patterns::DONT_CARE)).collect())
        })
    };
    let mut rows: Vec<Vec<u8>> = (kept.par_iter().enumerate())
        .map(|each| relax_one(each).unwrap_or_else(|| patterns.row(each.0).to_vec()))
        .collect();
    if !problem.needs_each_once() {
        keep_apart(&mut rows, patterns, stop);
    }
    (Patterns::from_rows(patterns.width(), rows), !stop.is_due())
}

/// Gives back values until no filling can make two different patterns one.
fn keep_apart(rows: &mut [Vec<u8>], full: &Patterns, stop: &Stop) {
    for second in 0..rows.len() {
        if stop.is_due() {
            // A pattern with all its values may still be a filling of another, so none keeps any.
            return rows
                .iter_mut()
                .zip(full.rows())
                .for_each(|(row, full)| row.copy_from_slice(full));
        }
        for first in 0..second {
            let differing =
                (0..full.width()).filter(|&at| full.row(first)[at] != full.row(second)[at]);
            let free_at = |&at: &usize| {
                [first, second].iter().filter(|&&row| rows[row][at] == Patterns::DONT_CARE).count()
            };
            if let Some(at) = differing.min_by_key(free_at) {
                (rows[first][at], rows[second][at]) = (full.row(first)[at], full.row(second)[at]);
            }
        }
    }
}
