//! The effect on the responses of every change on every line.
//!
//! A fault dictionary would hold each fault's whole response. Here the caller gives each deviation
//! of an output a weight, and is told what each change `a -> b` on a line weighs under each
//! pattern. The end of a fanout-free region is propagated once for each other value; a line inside
//! the region only has to find out which value it gives that end. Any map on the line, listed or
//! not, then weighs the sum of its changes.
//!
//! This is critical path tracing as in `region`, but it has to keep the value that reaches the end
//! under each pattern, a byte for each lane. Fault simulation keeps one bit, and spends most of the
//! time of a run there, so the two stay apart.

use std::ops::AddAssign;

use rayon::prelude::*;

use super::faulty::{LANES, Plane};
use super::probe::{Baseline, Deviation, Probe};
use super::word::{Word, equals, excited, lanes_of, value_in};
use crate::circuit::{Circuit, Fanout, Line, Net};
use crate::fault::{Effect, Fault, LineFault, ValueMap};
use crate::logic::Radix;
use crate::stop::Stop;
use crate::tuning::TUNING;

pub(crate) trait Weight: Copy + Default + AddAssign {}

impl<T: Copy + Default + AddAssign> Weight for T {}

/// What becomes of each value that one line could carry.
struct Trace {
    line: Line,
    /// By block, then value: the lanes in which that value changes the response.
    seen: Vec<Plane>,
    /// By value, then pattern, where it is seen: the value at the end of the region.
    ends: Vec<u8>,
}

/// The changes on one line that change some response.
pub(crate) struct Effects<'a, T> {
    baseline: &'a Baseline<'a>,
    trace: &'a Trace,
    /// By value at the end of the region, then pattern.
    weights: &'a [T],
}

impl<T: Weight> Effects<'_, T> {
    pub(crate) fn line(&self) -> Line {
        self.trace.line
    }

    /// Calls `visit(pattern, from, to, weight)` for each of them.
    fn for_each(&self, mut visit: impl FnMut(usize, u8, u8, T)) {
        let Baseline { blocks, patterns, .. } = self.baseline;
        let span = self.baseline.span(self.baseline.circuit().line_net(self.line()));
        let by_block = blocks.iter().zip(self.trace.seen.chunks(span.len() + 1));
        for (block, ((planes, _), seen)) in by_block.enumerate() {
            for from in 0..seen.len() {
                let carries = equals(&planes[span.clone()], from);
                for (to, &seen) in seen.iter().enumerate() {
                    for pattern in lanes_of(seen & carries).map(|lane| block * LANES + lane) {
                        let end = usize::from(self.trace.ends[to * patterns + pattern]);
                        visit(
                            pattern,
                            from as u8,
                            to as u8,
                            self.weights[end * patterns + pattern],
                        );
                    }
                }
            }
        }
    }

    /// Calls `visit(pattern, weight)` for each of them that `fault` makes.
    pub(crate) fn of_fault(&self, fault: Fault, mut visit: impl FnMut(usize, T)) {
        let (baseline, patterns) = (self.baseline, self.baseline.patterns);
        let values = baseline.circuit().line_radix(self.line()).count();
        for guarded in fault.changes().filter(|guarded| guarded.line == self.line()) {
            let to = usize::from(guarded.change.to);
            for (block, (planes, _)) in baseline.blocks.iter().enumerate() {
                let planes = |line| &planes[baseline.span(baseline.circuit().line_net(line))];
                let lanes = self.trace.seen[block * values + to] & excited(guarded, planes);
                for pattern in lanes_of(lanes).map(|lane| block * LANES + lane) {
                    let end = usize::from(self.trace.ends[to * patterns + pattern]);
                    visit(pattern, self.weights[end * patterns + pattern]);
                }
            }
        }
    }

    /// The weight of what `fault` does on this line, given the line's [totals](Self::totals).
    pub(crate) fn total_of(&self, fault: Fault, totals: &Totals<T>) -> T {
        let mut sum = T::default();
        match fault.effect {
            Effect::Map(map) => {
                totals.rows().zip(map.values()).for_each(|(row, &to)| sum += row[usize::from(to)]);
            }
            Effect::Table(..) => self.of_fault(fault, |_, weight| sum += weight),
        }
        sum
    }

    /// The weight of each change, summed over the patterns.
    pub(crate) fn totals(&self) -> Totals<T> {
        let values = self.baseline.circuit().line_radix(self.line()).count();
        let mut sums = vec![T::default(); values * values];
        self.for_each(|_, from, to, weight| {
            sums[usize::from(from) * values + usize::from(to)] += weight
        });
        Totals { values, sums }
    }
}

pub(crate) struct Totals<T> {
    values: usize,
    sums: Vec<T>,
}

impl<T: Weight> Totals<T> {
    /// For each value of the line, the weight of its becoming each value.
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[T]> {
        self.sums.chunks(self.values)
    }
}

impl Baseline<'_> {
    /// Visits each wanted line on which some change is seen, and collects the results in an order
    /// that threads do not change. A line that has a fault already must not be wanted. Once
    /// `stop` is due, lines are left out.
    pub(crate) fn sweep<T: Weight, R: Send>(
        &self,
        stop: &Stop,
        is_wanted: impl Fn(Line) -> bool + Sync,
        weigh: impl Fn(Deviation) -> T + Sync,
        visit: impl Fn(Effects<T>) -> R + Sync,
    ) -> Vec<R> {
        let circuit = self.circuit();
        let (is_needed, ends) = paths_to_region_ends(circuit, &is_wanted);
        let task = |ends: &[Line]| {
            let (mut probe, mut results) = (self.probe(), Vec::new());
            for &end in ends.iter().take_while(|_| !stop.is_due()) {
                let (trace, weights) = self.propagate(&mut probe, end, &weigh);
                let mut pending = vec![trace];
                while let Some(trace) = pending.pop().filter(|_| !stop.is_due()) {
                    if trace.seen.iter().all(|lanes| lanes.is_zero()) {
                        continue;
                    }
                    if is_wanted(trace.line) {
                        results.push(visit(Effects {
                            baseline: self,
                            trace: &trace,
                            weights: &weights,
                        }));
                    }
                    if !circuit.is_branch(trace.line) {
                        let gate = circuit.line_net(trace.line);
                        let pins = circuit.pin_lines(gate).iter().enumerate();
                        let needed = pins.filter(|(_, line)| is_needed[line.index()]);
                        pending.extend(
                            needed.map(|(pin, _)| self.trace_pin(&mut probe, gate, pin, &trace)),
                        );
                    }
                }
            }
            results
        };
        ends.par_chunks(ends.len().div_ceil(TUNING.simulation.sweep_tasks).max(1))
            .flat_map_iter(task)
            .collect()
    }

    fn blank_trace(&self, line: Line) -> Trace {
        let values = self.circuit().line_radix(line).count();
        let seen = vec![Plane::ZERO; self.blocks.len() * values];
        Trace { line, seen, ends: vec![0; values * self.patterns] }
    }

    /// Gives the end of a region each other value, by rotating its own.
    fn propagate<T: Weight>(
        &self,
        probe: &mut Probe,
        line: Line,
        weigh: impl Fn(Deviation) -> T,
    ) -> (Trace, Vec<T>) {
        let radix = self.circuit().line_radix(line);
        let (values, span) = (radix.count(), self.span(self.circuit().line_net(line)));
        let mut trace = self.blank_trace(line);
        let mut weights = vec![T::default(); trace.ends.len()];
        for step in 1..=radix.top() {
            let map = &ValueMap::new(radix, |value| (value + step) % values as u8);
            probe.inject(&[LineFault { line, map }.into()], |deviation| {
                let (block, lane) = (deviation.pattern / LANES, deviation.pattern % LANES);
                let end = map.apply(value_in(&self.blocks[block].0[span.clone()], lane));
                let index = usize::from(end) * self.patterns + deviation.pattern;
                trace.seen[block * values + usize::from(end)].0[lane / 64] |= 1 << (lane % 64);
                trace.ends[index] = end;
                weights[index] += weigh(deviation);
            });
        }
        (trace, weights)
    }

    /// The trace of one input of `gate`, from that of its output.
    fn trace_pin(&self, probe: &mut Probe, gate: Net, pin: usize, output: &Trace) -> Trace {
        let line = self.circuit().pin_lines(gate)[pin];
        let values = self.circuit().line_radix(line).count();
        let mut trace = self.blank_trace(line);
        let result = &mut [Plane::ZERO; Radix::MAX][..self.span(gate).len()];
        let by_block = self.blocks.iter().zip(output.seen.chunks(result.len() + 1));
        for (block, ((planes, _), output_seen)) in by_block.enumerate() {
            for value in 0..values {
                let read = |other, first: usize, plane| {
                    if other == pin { Plane::splat(value > plane) } else { planes[first + plane] }
                };
                self.faulty(&self.present, block).evaluate(
                    gate,
                    read,
                    &mut probe.registers,
                    result,
                );
                for (faulty, &seen) in output_seen.iter().enumerate() {
                    let lanes = seen & equals(result, faulty);
                    let own = &mut trace.seen[block * values + value];
                    *own = *own | lanes;
                    for pattern in lanes_of(lanes).map(|lane| block * LANES + lane) {
                        trace.ends[value * self.patterns + pattern] =
                            output.ends[faulty * self.patterns + pattern];
                    }
                }
            }
        }
        trace
    }
}

/// Marks the lines from each wanted one to the end of its region, and lists those ends.
fn paths_to_region_ends(
    circuit: &Circuit,
    is_wanted: impl Fn(Line) -> bool,
) -> (Vec<bool>, Vec<Line>) {
    let (mut is_needed, mut ends) = (vec![false; circuit.all_line_count()], Vec::new());
    for line in circuit.lines() {
        if is_needed[line.index()] || is_wanted(line) {
            is_needed[line.index()] = true;
            match *circuit.line_fanouts(line) {
                [Fanout::Pin { gate, .. }] => is_needed[gate.index()] = true,
                _ => ends.push(line),
            }
        }
    }
    (is_needed, ends)
}
