//! Fault simulation of one fanout-free region under one block of patterns.
//!
//! Every effect in a region leaves through its stem, so only the stem is propagated, once for each
//! other value it could take. Inside the region, critical path tracing (Abramovici, Menon and
//! Miller) is generalised from "a flip of this line is seen" to one word for each value `b`: "the
//! line carrying `b` is seen". All faults of a line read their answer off those words. A first
//! trace assumes that the stem is always seen; lanes in which no fault gets that far are not
//! propagated.
//!
//! A guard is one more AND on the lanes of a change, since the machine holds every good value.
//!
//! No fault is put into the circuit here, as `Injection` would: that costs a propagation for each
//! fault, where this costs one for each stem.

use super::kernel::{Kernel, Observed, Site};
use super::machine::{Block, Machine};
use super::netlist::{Netlist, Operation};
use super::word::{Word, equals, excited, within};
use crate::circuit::{Fanout, Line, Net};
use crate::fault::{Effect, FaultList};
use crate::logic::{Lattice, Radix};
use crate::stop::Poll;

const UNTRACED: u32 = u32::MAX;

pub(super) struct RegionKernel<'a, W> {
    machine: Machine<'a, W>,
    /// For each traced line, one word for each value: the lanes in which that value is seen.
    seen: Vec<W>,
    /// Where each line's words start in `seen`.
    indices: Vec<u32>,
    traced: Vec<Line>,
    path: Vec<(Line, Net, u32)>,
    stem_seen: [W; Radix::MAX],
}

impl<W: Word> Kernel<W> for RegionKernel<'_, W> {
    #[inline(always)]
    fn load(&mut self, block: &Block<W>) {
        self.machine.load(block);
    }

    #[inline(always)]
    fn detect_region(
        &mut self,
        (end, used): (Line, W),
        observed: Observed,
        faults: &FaultList,
        targets: &[Site],
        detected: &mut [W],
        poll: &mut Poll,
    ) {
        let circuit = self.machine.netlist.circuit;
        let stem = circuit.line_net(end);
        let values = self.machine.planes_of(stem).len() + 1;
        let mut reached = W::ZERO;
        for is_first_trace in [true, false] {
            if is_first_trace {
                let planes = self.machine.planes_of(stem);
                let may_be_unknown = self.machine.netlist.node(stem).may_be_unknown;
                let known = if may_be_unknown { used & !planes[values - 2] } else { used };
                for value in 0..values {
                    self.stem_seen[value] = known & !equals(planes, value);
                }
                if may_be_unknown {
                    self.stem_seen[values - 1] = W::ZERO;
                }
            }
            self.restart(end, values);
            for (&target, lanes) in targets.iter().zip(&mut *detected) {
                if poll.is_due() {
                    return;
                }
                if is_first_trace || !lanes.is_zero() {
                    *lanes = self.trace(faults, target);
                    reached = reached | *lanes;
                }
            }
            let is_output = matches!(circuit.line_fanouts(end).last(), Some(Fanout::Output(_)));
            if !is_first_trace || is_output || observed == Observed::Stems || reached.is_zero() {
                return;
            }
            self.stem_seen[..values].fill(W::ZERO);
            for step in 1..values {
                if poll.is_due() {
                    return;
                }
                let seen = self.machine.sees_rotation(stem, step, reached);
                if values == 2 {
                    // There is only one way to change the stem, so the first trace has found it.
                    return detected.iter_mut().for_each(|lanes| *lanes = *lanes & seen);
                }
                for good in 0..values {
                    let faulty = &mut self.stem_seen[(good + step) % values];
                    *faulty = *faulty | seen & equals(self.machine.planes_of(stem), good);
                }
            }
        }
    }

    fn take_visits(&mut self) -> u64 {
        std::mem::take(&mut self.machine.visits)
    }
}

impl<'a, W: Word> RegionKernel<'a, W> {
    pub(super) fn new(netlist: &'a Netlist<'a>) -> Self {
        Self {
            machine: Machine::new(netlist),
            seen: Vec::new(),
            indices: vec![UNTRACED; netlist.circuit.all_line_count()],
            traced: Vec::new(),
            path: Vec::new(),
            stem_seen: [W::ZERO; Radix::MAX],
        }
    }

    #[inline(always)]
    fn restart(&mut self, end: Line, values: usize) {
        while let Some(line) = self.traced.pop() {
            self.indices[line.index()] = UNTRACED;
        }
        self.seen.clear();
        self.begin(end);
        self.seen.extend_from_slice(&self.stem_seen[..values]);
    }

    #[inline(always)]
    fn begin(&mut self, line: Line) {
        self.indices[line.index()] = self.seen.len() as u32;
        self.traced.push(line);
    }

    /// The lanes in which a fault is seen, tracing the lines between it and the stem as needed.
    #[inline(always)]
    fn trace(&mut self, faults: &FaultList, site: Site) -> W {
        let circuit = self.machine.netlist.circuit;
        let mut line = site.line;
        self.machine.visits += 2;
        while self.indices[line.index()] == UNTRACED {
            let &[Fanout::Pin { gate, pin }] = circuit.line_fanouts(line) else {
                unreachable!("a line inside a region has one fanout");
            };
            self.path.push((line, gate, pin));
            line = Line::stem(gate);
        }
        while let Some((line, gate, pin)) = self.path.pop() {
            self.begin(line);
            self.trace_pin(gate, pin as usize);
        }
        let planes = |line| self.machine.planes_of(circuit.line_net(line));
        let (fault, good) = (faults.get(site.fault), planes(site.line));
        let seen = &self.seen[self.indices[site.line.index()] as usize..];
        let mut lanes = W::ZERO;
        if let Effect::Map(map) = fault.effect {
            for change in map.changes() {
                let excited = within(good, change.low.into(), change.high.into());
                lanes = lanes | excited & seen[usize::from(change.to)];
            }
            return lanes;
        }
        for guarded in fault.changes().filter(|guarded| guarded.line == site.line) {
            lanes = lanes | excited(guarded, planes) & seen[usize::from(guarded.change.to)];
        }
        lanes
    }

    /// Appends the words of one input of `gate`, from those of its output.
    #[inline(always)]
    fn trace_pin(&mut self, gate: Net, pin: usize) {
        let Machine { netlist, planes, registers, result, .. } = &mut self.machine;
        let node = netlist.node(gate);
        let result = &mut result[..node.span().len()];
        let top = result.len();
        let output = self.indices[gate.index()] as usize;
        if let Operation::Lattice(Lattice { is_max, inverts }) = node.operation {
            // Counting from the value that dominates, the pin's value passes where the side inputs
            // are no lower, and elsewhere theirs does.
            let from_dominant = |value, top| if is_max { top - value } else { value };
            for (plane, side) in result.iter_mut().enumerate() {
                *side = !W::ZERO;
                for (other, &first) in netlist.pins(node).iter().enumerate() {
                    let word = planes[first as usize + from_dominant(plane, top - 1)];
                    *side = *side & (word ^ W::splat(is_max) | W::splat(other == pin));
                }
            }
            let start = self.seen.len();
            self.seen.resize(start + top + 1, W::ZERO);
            let mut side_seen = W::ZERO;
            for rank in 0..=top {
                let value = from_dominant(rank, top);
                let seen = self.seen[output + if inverts { top - value } else { value }];
                self.seen[start + value] = side_seen | seen & within(result, rank, top);
                side_seen = side_seen | seen & equals(result, rank);
            }
            return;
        }
        for value in 0..netlist.circuit.function(gate).inputs()[pin].count() {
            let read = |other, first: usize, plane| {
                if other == pin { W::splat(value > plane) } else { planes[first + plane] }
            };
            netlist.evaluate(node, read, registers, result);
            let mut seen = W::ZERO;
            for faulty in 0..=top {
                seen = seen | equals(result, faulty) & self.seen[output + faulty];
            }
            self.seen.push(seen);
        }
    }
}
