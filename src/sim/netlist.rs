//! The circuit laid out for simulation, and the evaluation of one gate on words.

use std::ops::Range;

use super::word::Word;
use crate::circuit::{Circuit, Fanout, Net};
use crate::logic::{Function, Gate, Lattice, Operand, Program, Radix};

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Lattice(Lattice),
    /// XOR or XNOR at radix 2.
    Parity {
        inverts: bool,
    },
    Program,
}

/// What simulation needs of one net, in one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) first_plane: u32,
    pub(super) planes: u8,
    pub(super) operation: Operation,
    pub(super) is_output: bool,
    /// Whether it is an output whose greatest value is unknown.
    pub(super) may_be_unknown: bool,
    function: u32,
    pins: [u32; 2],
    fanouts: [u32; 2],
}

impl Node {
    /// Where its planes are.
    #[inline(always)]
    pub(super) fn span(&self) -> Range<usize> {
        self.first_plane as usize..self.first_plane as usize + usize::from(self.planes)
    }
}

#[derive(Debug)]
pub(super) struct Netlist<'a> {
    pub(super) circuit: &'a Circuit,
    nodes: Vec<Node>,
    /// The first plane of the net that each pin reads.
    pins: Vec<u32>,
    fanouts: Vec<u32>,
    /// By function; only for [`Operation::Program`].
    programs: Vec<Option<Program>>,
    pub(super) plane_count: usize,
    /// About how many binary gates cost as much as the average gate.
    pub(super) mean_operations: u64,
}

impl<'a> Netlist<'a> {
    pub(super) fn of(circuit: &'a Circuit) -> Self {
        let operations: Vec<_> = circuit.functions().iter().map(operation_of).collect();
        let compile = |(function, operation)| {
            matches!(operation, &Operation::Program).then(|| Program::compile(function))
        };
        let mut netlist = Self {
            circuit,
            nodes: Vec::with_capacity(circuit.net_count()),
            pins: Vec::new(),
            fanouts: Vec::new(),
            programs: circuit.functions().iter().zip(&operations).map(compile).collect(),
            plane_count: 0,
            mean_operations: 1,
        };
        for net in circuit.nets() {
            let Self { nodes, pins, fanouts, plane_count, .. } = &mut netlist;
            let (first_pin, first_fanout) = (pins.len() as u32, fanouts.len() as u32);
            pins.extend(circuit.fanins(net).iter().map(|fanin| nodes[fanin.index()].first_plane));
            fanouts.extend(circuit.fanout_gates(net).map(|gate| gate.0));
            nodes.push(Node {
                first_plane: *plane_count as u32,
                planes: circuit.radix(net).top(),
                operation: operations[circuit.function_id(net)],
                is_output: matches!(circuit.fanouts(net).last(), Some(Fanout::Output(_))),
                may_be_unknown: false,
                function: circuit.function_id(net) as u32,
                pins: [first_pin, pins.len() as u32],
                fanouts: [first_fanout, fanouts.len() as u32],
            });
            *plane_count += circuit.radix(net).planes();
        }
        for output in circuit.outputs().iter().filter(|output| output.may_be_unknown) {
            netlist.nodes[output.net.index()].may_be_unknown = true;
        }
        let operations = |node: &Node| match &netlist.programs[node.function as usize] {
            Some(program) => 1 + program.steps.len() / 2,
            None => usize::from(node.planes),
        };
        let total: usize = netlist.nodes.iter().map(operations).sum();
        netlist.mean_operations = (total / netlist.nodes.len().max(1)).max(1) as u64;
        netlist
    }

    #[inline(always)]
    pub(super) fn node(&self, net: Net) -> &Node {
        &self.nodes[net.index()]
    }

    /// The first plane of each input of a gate.
    #[inline(always)]
    pub(super) fn pins(&self, node: &Node) -> &[u32] {
        &self.pins[node.pins[0] as usize..node.pins[1] as usize]
    }

    #[inline(always)]
    pub(super) fn fanouts(&self, node: &Node) -> &[u32] {
        &self.fanouts[node.fanouts[0] as usize..node.fanouts[1] as usize]
    }

    /// Fills `result` with a gate's planes. `read(pin, first_plane, plane)` gives an input's plane.
    #[inline(always)]
    pub(super) fn evaluate<W: Word>(
        &self,
        node: &Node,
        read: impl Fn(usize, usize, usize) -> W,
        registers: &mut Vec<W>,
        result: &mut [W],
    ) {
        let pins = self.pins(node);
        match node.operation {
            Operation::Lattice(Lattice { is_max, inverts }) => {
                let planes = result.len();
                for plane in 0..planes {
                    let mut all = !W::ZERO;
                    for (pin, &first) in pins.iter().enumerate() {
                        all = all & (read(pin, first as usize, plane) ^ W::splat(is_max));
                    }
                    let index = if inverts { planes - 1 - plane } else { plane };
                    result[index] = all ^ W::splat(is_max != inverts);
                }
            }
            Operation::Parity { inverts } => {
                let mut parity = W::splat(inverts);
                for (pin, &first) in pins.iter().enumerate() {
                    parity = parity ^ read(pin, first as usize, 0);
                }
                result[0] = parity;
            }
            Operation::Program => {
                let function = node.function as usize;
                let radices = self.circuit.functions()[function].inputs();
                registers.clear();
                registers.push(W::ZERO);
                for (pin, (&first, radix)) in pins.iter().zip(radices).enumerate() {
                    for plane in 0..radix.planes() {
                        registers.push(read(pin, first as usize, plane));
                    }
                }
                run(self.programs[function].as_ref().expect("it was compiled"), registers, result);
            }
        }
    }
}

#[inline(always)]
fn run<W: Word>(program: &Program, registers: &mut Vec<W>, result: &mut [W]) {
    let fetch = |registers: &[W], operand: Operand| {
        registers[operand.register()] ^ W::splat(operand.is_inverted())
    };
    for &[a, b] in &program.steps {
        registers.push(fetch(registers, a) & fetch(registers, b));
    }
    for (plane, &operand) in result.iter_mut().zip(&program.results) {
        *plane = fetch(registers, operand);
    }
}

fn operation_of(function: &Function) -> Operation {
    match (function.lattice(), function.gate()) {
        (Some(lattice), _) => Operation::Lattice(lattice),
        (None, gate @ (Gate::Xor | Gate::Xnor)) if function.output() == Radix::BINARY => {
            Operation::Parity { inverts: *gate == Gate::Xnor }
        }
        _ => Operation::Program,
    }
}
