//! Tracing and propagating flips under one block of patterns.

use super::graph::{Graph, Node, Route, Signal, Step};
use crate::circuit::{Line, Net};
use crate::fault::FaultList;
use crate::queue::EventQueue;
use crate::sim::kernel::{Kernel, Observed, Site};
use crate::sim::machine::Block;
use crate::sim::netlist::Netlist;
use crate::sim::word::Word;
use crate::stop::Poll;
use crate::tuning::TUNING;

const UNTRACED: u32 = u32::MAX;

pub(in crate::sim) struct BinaryKernel<'a, W> {
    netlist: &'a Netlist<'a>,
    graph: &'a Graph,
    /// By node.
    values: Vec<W>,
    registers: Vec<W>,
    events: EventQueue,
    /// The nodes that have been traced or overwritten, and a word for each: the lanes in which its
    /// flip reaches the end of the region, or its good value.
    touched: Vec<u32>,
    words: Vec<W>,
    /// By node, its index in `touched` if it has been traced.
    indices: Vec<u32>,
    path: Vec<u32>,
    visits: u64,
}

impl<'a, W: Word> BinaryKernel<'a, W> {
    pub(in crate::sim) fn new(netlist: &'a Netlist<'a>, graph: &'a Graph) -> Self {
        let nodes = graph.nodes.len();
        Self {
            netlist,
            graph,
            values: Vec::with_capacity(nodes),
            registers: Vec::new(),
            events: EventQueue::new(nodes),
            touched: Vec::new(),
            words: Vec::new(),
            indices: vec![UNTRACED; nodes],
            path: Vec::new(),
            visits: 0,
        }
    }

    #[inline(always)]
    fn value(&self, signal: Signal) -> W {
        self.values[signal.node()] ^ W::splat(signal.is_negated())
    }

    #[inline(always)]
    fn evaluate(&mut self, node: Node) -> W {
        match node {
            Node::And([a, b]) => self.value(a) & self.value(b),
            Node::Xor([a, b]) => self.value(a) ^ self.value(b),
            Node::Gate(gate) => self.evaluate_gate(gate, usize::MAX),
        }
    }

    /// With the pin at `flipped` negated, if there is one.
    #[inline(always)]
    fn evaluate_gate(&mut self, gate: Net, flipped: usize) -> W {
        let Self { netlist, graph, values, registers, .. } = self;
        let mut result = [W::ZERO];
        netlist.evaluate(
            netlist.node(gate),
            #[inline(always)]
            |pin, net, _| {
                let signal = graph.routes[net].signal ^ (pin == flipped);
                values[signal.node()] ^ W::splat(signal.is_negated())
            },
            registers,
            &mut result,
        );
        result[0]
    }

    /// The lanes in which a fault flips its line.
    #[inline(always)]
    fn excited(&self, faults: &FaultList, site: Site, signal: Signal) -> W {
        if let Some(map) = faults.kinds()[site.kind as usize].1.map() {
            let (good, [zero, one]) = (self.value(signal), [0, 1].map(|it| map.apply(it) != it));
            return !good & W::splat(zero) | good & W::splat(one);
        }
        let mut any = W::ZERO;
        for guarded in faults.get(site.fault).changes().filter(|guarded| guarded.line == site.line)
        {
            let mut lanes = self.value(signal ^ (guarded.change.to == 1));
            for (line, low, high) in guarded.guard() {
                let carried = self.value(self.graph.routes[line.index()].signal ^ (low == 0));
                lanes = lanes & (carried | W::splat(low != high));
            }
            any = any | lanes;
        }
        any
    }

    /// Those of `lanes` in which a flip takes this step.
    #[inline(always)]
    fn passing(&mut self, step: Step, lanes: W) -> W {
        match step {
            Step::Past { side, .. } => lanes & self.value(side),
            Step::Into { node, pin } => {
                let Node::Gate(gate) = self.graph.nodes[node as usize] else {
                    unreachable!("only a gate has pins");
                };
                lanes & (self.evaluate_gate(gate, pin as usize) ^ self.values[node as usize])
            }
            Step::End => lanes,
        }
    }

    /// The lanes in which a flip that has taken this step reaches the end of the region.
    #[inline(always)]
    fn trace_beyond(&mut self, mut step: Step) -> W {
        let mut lanes = !W::ZERO;
        while let Step::Past { node, .. } | Step::Into { node, .. } = step {
            if let Some(&known) = self.words.get(self.indices[node as usize] as usize) {
                lanes = known;
                break;
            }
            self.path.push(node);
            step = self.graph.steps[node as usize];
        }
        while let Some(node) = self.path.pop() {
            lanes = self.passing(self.graph.steps[node as usize], lanes);
            self.indices[node as usize] = self.touched.len() as u32;
            self.touched.push(node);
            self.words.push(lanes);
            self.visits += 1;
        }
        lanes
    }

    /// Which of `lanes` show it at an output when `stem` flips.
    #[inline(always)]
    fn sees_flip(&mut self, stem: usize, lanes: W) -> W {
        // A lane that has reached an output needs no more work, so it takes no more changes.
        let (mut unseen, mut node, mut value) = (lanes, stem, !self.values[stem]);
        let (graph, mut visits) = (self.graph, 0);
        loop {
            let good = self.values[node];
            let difference = (good ^ value) & unseen;
            if graph.is_output[node] {
                unseen = unseen & !difference;
                if unseen.is_zero() {
                    self.events.clear();
                }
            } else if !difference.is_zero() {
                self.values[node] = good ^ difference;
                self.touched.push(node as u32);
                self.words.push(good);
                graph.fanouts.get(node).iter().for_each(|&fanout| self.events.push(fanout));
            }
            let Some(next) = self.events.pop() else { break };
            node = next as usize;
            value = self.evaluate(graph.nodes[node]);
            visits += 1;
        }
        for (&node, &good) in self.touched.iter().zip(&self.words) {
            self.values[node as usize] = good;
        }
        self.touched.clear();
        self.words.clear();
        self.visits += visits;
        lanes & !unseen
    }
}

impl<W: Word> Kernel<W> for BinaryKernel<'_, W> {
    #[inline(always)]
    fn load(&mut self, block: &Block<W>) {
        self.values.clear();
        self.values.push(!W::ZERO);
        self.values.extend_from_slice(&block.planes);
        for &node in &self.graph.nodes[self.graph.first_gate..] {
            let value = self.evaluate(node);
            self.values.push(value);
        }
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
        let mut reached = W::ZERO;
        for (&target, lanes) in targets.iter().zip(&mut *detected) {
            if poll.is_due() {
                break;
            }
            let Route { signal, next } = self.graph.routes[target.line.index()];
            *lanes = self.passing(next, used & self.excited(faults, target, signal));
            if !lanes.is_zero() {
                *lanes = *lanes & self.trace_beyond(next);
                reached = reached | *lanes;
            }
        }
        self.visits += TUNING.simulation.visits_per_fault * targets.len() as u64;
        self.touched.drain(..).for_each(|node| self.indices[node as usize] = UNTRACED);
        self.words.clear();
        if reached.is_zero() || observed == Observed::Stems || poll.is_due() {
            return;
        }
        let seen = self.sees_flip(self.graph.routes[end.index()].signal.node(), reached);
        for lanes in detected {
            *lanes = *lanes & seen;
        }
    }

    fn take_visits(&mut self) -> u64 {
        std::mem::take(&mut self.visits)
    }
}
