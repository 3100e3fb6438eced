//! What faults do to each output: event-driven changes to a circuit that was simulated once.

use std::ops::{ControlFlow, Range};

use rayon::prelude::*;

use super::Simulator;
use super::faulty::{Faulty, LANES, Plane};
use super::machine::{Block, Machine};
use super::netlist::{Netlist, Node};
use super::simd::vectorised;
use super::word::{Word, lanes_of, value_in};
use crate::Patterns;
use crate::circuit::{Circuit, Fanout, Line, Net};
use crate::fault::{Fault, Injection};
use crate::logic::{DONT_CARE, Radix};
use crate::queue::EventQueue;

/// One output taking another value under one pattern. An unknown one is [`DONT_CARE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Deviation {
    pub(crate) pattern: usize,
    pub(crate) output: usize,
    pub(crate) before: u8,
    pub(crate) after: u8,
}

impl Deviation {
    /// Whether a tester is sure to see it.
    pub(crate) fn is_known(&self) -> bool {
        self.before != DONT_CARE && self.after != DONT_CARE
    }
}

/// The value of every net under every pattern, in the good circuit or in a faulty one.
#[derive(Clone)]
pub(crate) struct Baseline<'a> {
    pub(super) netlist: &'a Netlist<'a>,
    pub(super) present: Injection<'a>,
    /// The planes under each block of patterns, and the lanes that hold a pattern.
    pub(super) blocks: Vec<(Vec<Plane>, Plane)>,
    pub(super) patterns: usize,
}

impl Simulator<'_> {
    /// The good circuit under `patterns`, which have no don't-cares.
    pub(crate) fn baseline(&self, patterns: &Patterns) -> Baseline<'_> {
        let load = |first: usize| {
            let rows = first..patterns.len().min(first + LANES);
            let block = Block::pack(self.circuit().input_radices(), patterns, rows);
            let mut machine = Machine::<Plane>::new(&self.netlist);
            vectorised(
                #[inline(always)]
                || machine.load(&block),
            );
            (machine.planes, block.used)
        };
        Baseline {
            netlist: &self.netlist,
            present: Injection::default(),
            blocks: (0..patterns.len()).into_par_iter().step_by(LANES).map(load).collect(),
            patterns: patterns.len(),
        }
    }
}

impl<'a> Baseline<'a> {
    pub(crate) fn circuit(&self) -> &'a Circuit {
        self.netlist.circuit
    }

    pub(crate) fn pattern_count(&self) -> usize {
        self.patterns
    }

    /// The same patterns on the circuit with one more fault.
    pub(crate) fn with(&self, fault: Fault<'a>) -> Self {
        let (mut faulty, mut probe) = (self.clone(), self.probe());
        faulty.present = self.present.and(self.circuit(), &[fault]);
        for (block, (planes, _)) in faulty.blocks.iter_mut().enumerate() {
            _ = probe.propagate(block, &[fault], |_, _, _| ControlFlow::Continue(()));
            for span in &probe.changed {
                planes[span.clone()].copy_from_slice(&probe.planes[span.clone()]);
            }
        }
        faulty
    }

    /// The value of one output under each pattern in turn.
    pub(crate) fn output(&self, output: usize) -> impl Iterator<Item = u8> {
        let line = self.circuit().line_into(Fanout::Output(output as u32));
        let node = self.netlist.node(self.circuit().line_net(line));
        let values = (0..self.blocks.len()).flat_map(move |block| {
            let planes = &self.blocks[block].0[self.span(self.circuit().line_net(line))];
            let planes = self.faulty(&self.present, block).seen_on(line, planes);
            (0..LANES).map(move |lane| output_value(node, &planes, lane))
        });
        values.take(self.patterns)
    }

    pub(crate) fn probe(&self) -> Probe<'_> {
        Probe {
            baseline: self,
            planes: vec![Plane::ZERO; self.netlist.plane_count],
            is_changed: vec![false; self.netlist.plane_count],
            changed: Vec::new(),
            events: EventQueue::new(self.circuit().net_count()),
            registers: Vec::new(),
        }
    }

    pub(super) fn faulty<'f>(&'f self, faults: &'f Injection<'f>, block: usize) -> Faulty<'f> {
        Faulty { netlist: self.netlist, faults, base: &self.blocks[block].0 }
    }

    pub(super) fn span(&self, net: Net) -> Range<usize> {
        self.netlist.node(net).span()
    }
}

/// One thread's changes to a [`Baseline`], which stays as it is.
pub(crate) struct Probe<'a> {
    baseline: &'a Baseline<'a>,
    /// Only those in `changed` mean anything.
    planes: Vec<Plane>,
    /// By a net's first plane.
    is_changed: Vec<bool>,
    changed: Vec<Range<usize>>,
    events: EventQueue,
    pub(super) registers: Vec<Plane>,
}

impl Probe<'_> {
    /// Tells `see` of every response value that the `added` faults change, all present at once.
    pub(crate) fn inject(&mut self, added: &[Fault], mut see: impl FnMut(Deviation)) {
        (0..self.baseline.blocks.len()).for_each(|block| self.run(block, added, &mut see));
    }

    /// The first pattern that is sure to show the `added` faults, all present at once.
    pub(crate) fn first_detection(&mut self, added: &[Fault]) -> Option<u32> {
        (0..self.baseline.blocks.len()).find_map(|block| {
            let mut first = u32::MAX;
            self.run(block, added, &mut |deviation| {
                if deviation.is_known() {
                    first = first.min(deviation.pattern as u32);
                }
            });
            (first != u32::MAX).then_some(first)
        })
    }

    /// A bit for each pattern, set if it is such a one.
    pub(crate) fn detections(&mut self, added: &[Fault]) -> Vec<u64> {
        let blocks = self.baseline.blocks.iter().enumerate();
        let of_block = |(block, &(_, used)): (usize, &(_, Plane))| {
            let mut wrong = Plane::ZERO;
            _ = self.propagate(block, added, |_, node, [before, after]| {
                wrong = wrong | known_difference(node, before, after) & used;
                ControlFlow::Continue(())
            });
            wrong.0
        };
        blocks.flat_map(of_block).collect()
    }

    /// Whether there is such a pattern. This ends at the first output that shows it.
    pub(crate) fn detects(&mut self, added: &[Fault]) -> bool {
        let baseline = self.baseline;
        baseline.blocks.iter().enumerate().any(|(block, &(_, used))| {
            let see = |_, node: &Node, [before, after]: [&[Plane]; 2]| {
                let wrong = known_difference(node, before, after) & used;
                if wrong.is_zero() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            self.propagate(block, added, see).is_break()
        })
    }

    fn run(&mut self, block: usize, added: &[Fault], see: &mut impl FnMut(Deviation)) {
        let used = self.baseline.blocks[block].1;
        _ = self.propagate(block, added, |output, node, [before, after]| {
            for lane in lanes_of(difference(before, after) & used) {
                let [before, after] = [before, after].map(|it| output_value(node, it, lane));
                see(Deviation { pattern: block * LANES + lane, output, before, after });
            }
            ControlFlow::Continue(())
        });
    }

    /// Tells `see` of each output that the `added` faults may change, with its planes before and after.
    fn propagate(
        &mut self,
        block: usize,
        added: &[Fault],
        mut see: impl FnMut(usize, &Node, [&[Plane]; 2]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (baseline, netlist) = (self.baseline, self.baseline.netlist);
        let (circuit, (base, used)) = (netlist.circuit, &baseline.blocks[block]);
        let present = baseline.present.and(circuit, added);
        let faulty = baseline.faulty(&present, block);
        self.changed.drain(..).for_each(|span| self.is_changed[span.start] = false);
        let lines = added.iter().flat_map(Fault::lines);
        lines.for_each(|&line| self.events.push(circuit.fault_site(line).0));
        let mut result = [Plane::ZERO; Radix::MAX];
        while let Some(net) = self.events.pop().map(Net) {
            let (node, span) = (netlist.node(net), baseline.span(net));
            let (before, after) = (&base[span.clone()], &mut result[..span.len()]);
            if circuit.is_input(net) {
                after.copy_from_slice(before);
                baseline
                    .faulty(&Injection::of(circuit, added), block)
                    .apply(Line::stem(net), after);
            } else {
                let read = |_, first: usize, plane: usize| {
                    if self.is_changed[first] {
                        self.planes[first + plane]
                    } else {
                        base[first + plane]
                    }
                };
                faulty.evaluate(net, read, &mut self.registers, after);
            }
            if !(difference(before, after) & *used).is_zero() {
                self.planes[span.clone()].copy_from_slice(after);
                self.is_changed[span.start] = true;
                self.changed.push(span);
                netlist.fanouts(node).iter().for_each(|&gate| self.events.push(gate));
            }
            if !node.is_output {
                continue;
            }
            for &fanout in circuit.fanouts(net).iter().rev() {
                let Fanout::Output(output) = fanout else { break };
                let line = circuit.line_into(fanout);
                let before = baseline.faulty(&baseline.present, block).seen_on(line, before);
                let after = faulty.seen_on(line, after);
                if see(output as usize, node, [&before, &after]).is_break() {
                    self.events.clear();
                    return ControlFlow::Break(());
                }
            }
        }
        ControlFlow::Continue(())
    }
}

/// The lanes in which an output has two different values, both known.
pub(super) fn known_difference(node: &Node, a: &[Plane], b: &[Plane]) -> Plane {
    let unknown = if node.may_be_unknown { a[a.len() - 1] | b[b.len() - 1] } else { Plane::ZERO };
    difference(a, b) & !unknown
}

fn output_value(node: &Node, planes: &[Plane], lane: usize) -> u8 {
    let value = value_in(planes, lane);
    if node.may_be_unknown && value == node.planes { DONT_CARE } else { value }
}

fn difference(a: &[Plane], b: &[Plane]) -> Plane {
    a.iter().zip(b).fold(Plane::ZERO, |any, (&a, &b)| any | a ^ b)
}
