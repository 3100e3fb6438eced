//! The circuit as two-input ANDs over thermometer planes.
//!
//! Inverters and buffers vanish into the signs of literals. Equal ANDs of different gates are not
//! merged, since a fault can tell them apart. Each plane of each output has a node of its own, so
//! that a fault on an output's branch is a fault on a pin like any other.

use rustc_hash::FxHashMap;

use super::literal::Lit;
use super::output_groups::OutputGroups;
use crate::circuit::{Circuit, Fanout, Net, Output};
use crate::fault::GuardedChange;
use crate::lists::Lists;
use crate::logic::{Operand, Program};
use crate::stop::Stop;
use crate::tuning::Thresholds;

/// Nodes listed between two looks at the clock.
const NODES_PER_POLL: usize = 1 << 16;

/// The same for the steps of the walk that adds the gates.
const STEPS_PER_POLL: u32 = 256;

/// A node that reads another, and what else it reads.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FanoutEdge {
    /// Negated if it reads the negation.
    pub(super) reader: Lit,
    pub(super) other: Lit,
    /// The outputs that the reader reaches.
    pub(super) reaches: OutputGroups,
}

impl FanoutEdge {
    #[inline(always)]
    pub(super) fn node(&self) -> usize {
        self.reader.node()
    }

    #[inline(always)]
    pub(super) fn gate(&self) -> Lit {
        Lit::good(self.node())
    }
}

/// One place where a gate's program uses a plane of an input.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Use {
    /// The step, or the plane of the gate's output if there is no side.
    pub(super) index: u32,
    pub(super) side: Option<u8>,
    pub(super) inverts: bool,
}

#[derive(Debug)]
struct Template {
    program: Program,
    first_plane_of_pin: Vec<usize>,
    uses: Lists<Use>,
}

#[derive(Debug)]
pub(crate) struct Network<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) thresholds: Thresholds,
    /// Node 0 is the constant, and the planes of the inputs follow it up to here.
    pub(super) first_gate: usize,
    pub(super) fanins: Vec<[Lit; 2]>,
    pub(super) is_output: Vec<bool>,
    /// For each node of an output that may be unknown, the node that is 1 when it is.
    unknown_flags: FxHashMap<usize, usize>,
    /// By node.
    fanouts: Lists<FanoutEdge>,
    /// By edge: what follows because each plane of a net implies the one below.
    order: Lists<Lit>,
    /// By node.
    pub(super) reaches: Vec<OutputGroups>,
    /// By edge: how hard the literal is to make true (Goldstein's SCOAP controllability).
    costs: Vec<u32>,
    templates: Vec<Template>,
    first_planes: Vec<u32>,
    planes: Vec<Lit>,
    first_node_of_gate: Vec<u32>,
    first_node_of_output: Vec<u32>,
}

impl<'a> Network<'a> {
    /// None if stopped. At a high radix one gate has thousands of nodes.
    pub(crate) fn of(circuit: &'a Circuit, thresholds: Thresholds, stop: &Stop) -> Option<Self> {
        let mut first_planes = vec![0];
        for net in circuit.nets() {
            first_planes.push(first_planes[net.index()] + u32::from(circuit.radix(net).top()));
        }
        let first_gate = 1 + first_planes[circuit.input_count()] as usize;
        let mut planes: Vec<_> = (1..first_gate).map(Lit::good).collect();
        planes.resize(first_planes[circuit.net_count()] as usize, Lit::FALSE);
        let mut network = Self {
            circuit,
            thresholds,
            first_gate,
            fanins: vec![[Lit::FALSE; 2]; first_gate],
            is_output: Vec::new(),
            unknown_flags: FxHashMap::default(),
            fanouts: Lists::default(),
            order: Lists::default(),
            reaches: Vec::new(),
            costs: Vec::new(),
            templates: circuit.functions().iter().map(Template::of).collect(),
            first_planes,
            planes,
            first_node_of_gate: vec![0; circuit.net_count()],
            first_node_of_output: Vec::new(),
        };
        network.add_gates_and_outputs(stop)?;
        network.reaches = network.reached_outputs();
        network.fanouts = network.list_fanouts(stop);
        stop.check().ok()?;
        network.order = network.list_order();
        network.costs = network.controllability();
        Some(network)
    }

    /// Output by output, depth first, so that the start of a fault's cone holds an output early.
    fn add_gates_and_outputs(&mut self, stop: &Stop) -> Option<()> {
        let (circuit, mut poll) = (self.circuit, stop.every(STEPS_PER_POLL));
        let (mut pending, mut registers) = (Vec::new(), Vec::new());
        let roots = circuit.outputs().iter().map(|output| output.net).chain(circuit.gates());
        for (index, root) in roots.enumerate() {
            pending.push(root);
            while let Some(&net) = pending.last() {
                if poll.is_due() {
                    return None;
                }
                let is_missing = |net: &Net| {
                    !circuit.is_input(*net) && self.first_node_of_gate[net.index()] == 0
                };
                if !is_missing(&net) {
                    pending.pop();
                } else if circuit.fanins(net).iter().any(is_missing) {
                    pending.extend(circuit.fanins(net).iter().rev().copied().filter(is_missing));
                } else {
                    self.add_gate(net, &mut registers);
                }
            }
            circuit.outputs().get(index).into_iter().for_each(|output| self.add_output(output));
        }
        self.is_output.resize(self.fanins.len(), false);
        Some(())
    }

    /// The plane for "unknown" comes first, so that a cone that is cut short and holds another
    /// plane holds that one too.
    fn add_output(&mut self, output: &Output) {
        let (first, planes) = (self.fanins.len(), self.circuit.radix(output.net).planes());
        self.first_node_of_output.push(first as u32);
        self.is_output.resize(first, false);
        self.is_output.resize(first + planes, true);
        for node in 0..planes {
            let plane = self.planes(output.net)[self.output_plane(output, node)];
            self.fanins.push([plane, Lit::TRUE]);
            self.unknown_flags.extend(output.may_be_unknown.then_some((first + node, first)));
        }
    }

    /// Which plane a node of an output is, and the other way round.
    fn output_plane(&self, output: &Output, node: usize) -> usize {
        if output.may_be_unknown {
            self.circuit.radix(output.net).planes() - 1 - node
        } else {
            node
        }
    }

    /// For a node of an output that may be unknown, the node that is 1 when it is.
    #[inline]
    pub(super) fn unknown_flag(&self, output: usize) -> Option<usize> {
        if self.unknown_flags.is_empty() { None } else { self.unknown_flags.get(&output).copied() }
    }

    fn add_gate(&mut self, net: Net, registers: &mut Vec<Lit>) {
        let program = &self.templates[self.circuit.function_id(net)].program;
        let fetch = |registers: &[Lit], operand: Operand| {
            registers[operand.register()] ^ operand.is_inverted()
        };
        registers.clear();
        registers.push(Lit::FALSE);
        self.circuit.fanins(net).iter().for_each(|&fanin| registers.extend(self.planes(fanin)));
        self.first_node_of_gate[net.index()] = self.fanins.len() as u32;
        for operands in &program.steps {
            registers.push(Lit::good(self.fanins.len()));
            self.fanins.push(operands.map(|operand| fetch(registers, operand)));
        }
        let planes = &mut self.planes[self.first_planes[net.index()] as usize..];
        planes
            .iter_mut()
            .zip(&program.results)
            .for_each(|(plane, &result)| *plane = fetch(registers, result));
    }

    fn reached_outputs(&self) -> Vec<OutputGroups> {
        let mut reaches = vec![OutputGroups::NONE; self.node_count()];
        let outputs = self.is_output.iter().filter(|&&is_output| is_output).count();
        let mut earlier = outputs;
        for node in (self.first_gate..self.node_count()).rev() {
            if self.is_output[node] {
                earlier -= 1;
                reaches[node] = OutputGroups::of(earlier, outputs);
            }
            for fanin in self.fanins[node] {
                reaches[fanin.node()] = reaches[fanin.node()] | reaches[node];
            }
        }
        reaches
    }

    fn list_fanouts(&self, stop: &Stop) -> Lists<FanoutEdge> {
        let has_time = |node: &usize| !node.is_multiple_of(NODES_PER_POLL) || !stop.is_due();
        let entries = (self.first_gate..self.node_count()).take_while(has_time).flat_map(|node| {
            let ([a, b], reaches) = (self.fanins[node], self.reaches[node]);
            [(a, b), (b, a)].map(|(read, other)| {
                let reader = Lit::good(node) ^ read.is_negated();
                (read.node(), FanoutEdge { reader, other, reaches })
            })
        });
        Lists::of(self.node_count(), entries)
    }

    fn list_order(&self) -> Lists<Lit> {
        let mut pairs = Vec::new();
        for net in self.circuit.nets() {
            let is_own = |plane: Lit| plane.node() >= self.first_node_of_gate[net.index()] as usize;
            for pair in self.planes(net).windows(2) {
                let (lower, upper) = (pair[0], pair[1]);
                if lower != upper
                    && lower.node() != 0
                    && upper.node() != 0
                    && (is_own(lower) || is_own(upper))
                {
                    pairs.extend([(upper.edge(), lower), ((!lower).edge(), !upper)]);
                }
            }
        }
        Lists::of(if pairs.is_empty() { 0 } else { 2 * self.node_count() }, pairs.iter().copied())
    }

    fn controllability(&self) -> Vec<u32> {
        const IMPOSSIBLE: u32 = 1 << 24;
        let mut costs = vec![1; 2 * self.first_gate];
        (costs[Lit::FALSE.edge()], costs[Lit::TRUE.edge()]) = (IMPOSSIBLE, 0);
        for &[a, b] in &self.fanins[self.first_gate..] {
            let both = IMPOSSIBLE.min(costs[a.edge()] + costs[b.edge()]);
            costs.extend([both, costs[(!a).edge()].min(costs[(!b).edge()])]);
        }
        costs
    }

    pub(crate) fn node_count(&self) -> usize {
        self.fanins.len()
    }

    #[inline(always)]
    pub(super) fn planes(&self, net: Net) -> &[Lit] {
        &self.planes
            [self.first_planes[net.index()] as usize..self.first_planes[net.index() + 1] as usize]
    }

    /// The nodes that read a node, with either sign.
    #[inline(always)]
    pub(super) fn fanouts(&self, node: usize) -> &[FanoutEdge] {
        self.fanouts.get(node)
    }

    #[inline(always)]
    pub(super) fn implied_by_order(&self, literal: Lit) -> &[Lit] {
        if self.order.is_empty() { &[] } else { self.order.get(literal.edge()) }
    }

    /// The outputs that a change reaches, and those that its guard does.
    pub(super) fn reached_by(&self, change: GuardedChange) -> OutputGroups {
        // A branch carries the planes of its stem, which reach more than it does.
        let lines =
            change.guard().map(|(line, ..)| line).chain([self.circuit.region_end(change.line)]);
        let planes = lines.flat_map(|line| self.planes(self.circuit.line_net(line)));
        planes.fold(OutputGroups::NONE, |groups, plane| groups | self.reaches[plane.node()])
    }

    #[inline(always)]
    pub(super) fn cost(&self, literal: Lit) -> u32 {
        self.costs[literal.edge()]
    }

    /// The first node that belongs to a fanout, and its uses of one plane of what it reads.
    pub(super) fn uses(&self, fanout: Fanout, plane: usize) -> (usize, &[Use]) {
        match fanout {
            Fanout::Pin { gate, pin } => {
                let template = &self.templates[self.circuit.function_id(gate)];
                let uses = template.uses.get(template.first_plane_of_pin[pin as usize] + plane);
                (self.first_node_of_gate[gate.index()] as usize, uses)
            }
            Fanout::Output(output) => {
                let first = self.first_node_of_output[output as usize] as usize;
                let node =
                    first + self.output_plane(&self.circuit.outputs()[output as usize], plane);
                (node, &[Use { index: 0, side: Some(0), inverts: false }])
            }
        }
    }
}

impl Template {
    fn of(function: &crate::logic::Function) -> Self {
        let program = Program::compile(function);
        let in_steps = (0..)
            .zip(&program.steps)
            .flat_map(|(step, &[a, b])| [(step, Some(0), a), (step, Some(1), b)]);
        let in_results = (0..).zip(&program.results).map(|(plane, &result)| (plane, None, result));
        let uses = (in_steps.chain(in_results))
            .filter(|(_, _, operand)| (1..program.first_step()).contains(&operand.register()))
            .map(|(index, side, operand)| {
                (operand.register() - 1, Use { index, side, inverts: operand.is_inverted() })
            });
        let first_plane_of_pin = (function.inputs().iter())
            .scan(0, |next, radix| Some(std::mem::replace(next, *next + radix.planes())))
            .collect();
        Self { uses: Lists::of(program.input_planes, uses), first_plane_of_pin, program }
    }
}
