//! The bound from one window: the exact minimum for a few gates, as a circuit of their own.
//!
//! A complete set puts a test for each fault of a window on the window's inputs. So it has at least as
//! many patterns as those faults need where every vector can be applied and every net that leaves
//! the window is seen. That is a small covering problem. It helps where no faults are independent,
//! as in arithmetic above radix 2.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::Bound;
use crate::circuit::{Circuit, Net, Window};
use crate::compact::problem::{ByTarget, Problem, TargetId};
use crate::cover::{self, Core};
use crate::lists::Lists;
use crate::tuning::TUNING;

impl Bound {
    /// Tries windows of up to `most_vectors` for about so many `steps`, first around the gates
    /// whose faults have the most different `detectors`. The bound cannot pass `ceiling`.
    pub(in crate::compact) fn raise_by_windows(
        &mut self,
        problem: &Problem,
        detectors: &ByTarget<Option<u32>>,
        ceiling: usize,
        (most_vectors, steps): (usize, u64),
    ) {
        let (circuit, stop) = (problem.circuit(), problem.stop);
        if self.size >= ceiling.min(most_vectors) || stop.is_due() {
            return;
        }
        let line_of = |(target, &id)| (problem.faults.line(id).index(), target);
        let targets = problem.targets.iter_enumerated().map(line_of);
        let by_line: Lists<TargetId> = Lists::of(circuit.all_line_count(), targets);
        let mut operations = steps.saturating_mul(TUNING.cover.operations_per_step);
        let (mut tried, mut is_inside) = (FxHashSet::default(), vec![false; circuit.net_count()]);
        for seed in seeds(circuit, &by_line, detectors) {
            if operations == 0 || self.size >= ceiling || stop.is_due() {
                break;
            }
            let window = (!is_inside[seed.index()])
                .then(|| Window::around(circuit, seed, most_vectors, TUNING.bound.window_gates));
            let Some(window) = window.flatten() else { continue };
            window.gates.iter().for_each(|gate| is_inside[gate.index()] = true);
            let lines = window.lines(circuit);
            let faults = lines.iter().flat_map(|line| by_line.get(line.index()));
            let mut faults: Vec<_> = faults.map(|&target| problem.fault(target)).collect();
            faults.retain(|fault| fault.lines().iter().all(|line| lines.contains(line)));
            if faults.len() <= self.size {
                let cost = TUNING.bound.window_operations * window.gates.len();
                operations = operations.saturating_sub(cost as u64);
                continue;
            }
            let matrix = problem.simulator.detections_within(&window, &faults);
            let words = matrix.column_count().div_ceil(64).max(4);
            let cost = TUNING.bound.window_operations * faults.len() * words;
            operations = operations.saturating_sub(cost as u64 + 1);
            // An array has the same window many times.
            if tried.contains(&matrix) {
                continue;
            }
            let mut own = operations.div_ceil(TUNING.bound.window_divisor);
            operations -= own;
            if cover::greedy(&matrix, stop).is_some_and(|cover| cover.len() > self.size)
                && let Some(core) = Core::of(&matrix, 0, stop)
            {
                while let Ok(None) = core.within(self.size, &mut own, stop) {
                    self.size += 1;
                }
            }
            operations += own;
            tried.insert(matrix);
        }
    }
}

/// The gates, by how many different detectors the faults on their pins and their output have.
fn seeds(
    circuit: &Circuit,
    by_line: &Lists<TargetId>,
    detectors: &ByTarget<Option<u32>>,
) -> Vec<Net> {
    let mut found = Vec::new();
    let mut gates: Vec<_> = circuit.gates().collect();
    gates.sort_by_cached_key(|&gate| {
        let lines = circuit.pin_lines(gate).iter().map(|line| line.index()).chain([gate.index()]);
        found.clear();
        found.extend(lines.flat_map(|line| by_line.get(line)).map(|&target| detectors[target]));
        found.sort_unstable();
        found.dedup();
        Reverse(found.len())
    });
    gates
}
