//! Turns the inputs that no fault needs into don't-cares.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Problem;
use crate::Patterns;
use crate::engine::structural::Limits;

/// Each fault is kept by the first patterns that detect it, whatever their don't-cares become.
pub(crate) fn relax(problem: &Problem, patterns: &Patterns) -> Patterns {
    let places: Vec<_> = (0..problem.targets.len() as u32).collect();
    let matrix = problem.detections(&places, patterns);
    let mut seen = FxHashSet::default();
    let is_new: Vec<_> = patterns.rows().map(|row| seen.insert(row)).collect();
    let mut kept = vec![Vec::new(); patterns.len()];
    for (row, &need) in problem.needs.iter().enumerate() {
        matrix
            .ones(row)
            .filter(|&pattern| is_new[pattern])
            .take(need as usize)
            .for_each(|pattern| kept[pattern].push(row as u32));
    }
    let relax_one = |(pattern, kept): (usize, &Vec<u32>)| {
        problem.solvers.with(patterns.row(pattern), |solver| {
            // The pattern detects these already, so adding them only pins what they need.
            kept.iter().for_each(|&fault| _ = solver.add(problem.fault(fault), Limits::NONE));
            let cube = solver.cube();
            cube.0.iter().map(|set| set.single().unwrap_or(Patterns::DONT_CARE)).collect()
        })
    };
    let mut rows: Vec<Vec<u8>> = kept.par_iter().enumerate().map(relax_one).collect();
    if !problem.needs_each_once() {
        keep_apart(&mut rows, patterns);
    }
    Patterns::from_rows(patterns.width(), rows)
}

/// Gives back values until no filling can make two different patterns one.
fn keep_apart(rows: &mut [Vec<u8>], full: &Patterns) {
    for second in 0..rows.len() {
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
