//! A binary circuit as two-input nodes, and the way from each line to the end of its region.

use std::ops::BitXor;

use crate::circuit::{Circuit, Fanout, Line, Net};
use crate::lists::Lists;
use crate::logic::Lattice;
use crate::sim::netlist::{Netlist, Operation};

/// The value of a node, or its negation.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Signal(u32);

impl Signal {
    /// Node 0 is the constant, and the inputs follow it.
    const TRUE: Self = Self(0);

    fn of(node: usize) -> Self {
        Self(2 * node as u32)
    }

    #[inline(always)]
    pub(super) fn node(self) -> usize {
        self.0 as usize / 2
    }

    #[inline(always)]
    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Negates if the flag is set.
impl BitXor<bool> for Signal {
    type Output = Self;
    fn bitxor(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    And([Signal; 2]),
    Xor([Signal; 2]),
    /// Any other gate, which the netlist evaluates.
    Gate(Net),
}

/// Where a flip goes next.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// To a node, if the side input is 1.
    Past { node: u32, side: Signal },
    /// To a [`Node::Gate`].
    Into { node: u32, pin: u32 },
    /// Nowhere in this region: it is a flip of its end.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    /// What the line carries.
    pub(super) signal: Signal,
    pub(super) next: Step,
}

#[derive(Debug)]
pub(in crate::sim) struct Graph {
    pub(super) first_gate: usize,
    pub(super) nodes: Vec<Node>,
    pub(super) fanouts: Lists<u32>,
    /// By node.
    pub(super) is_output: Vec<bool>,
    /// By node.
    pub(super) steps: Vec<Step>,
    /// By line.
    pub(super) routes: Vec<Route>,
}

/// A signal, and whose step it is: a line's, or else that of its node.
type Operand = (Signal, Option<Line>);

impl Graph {
    pub(in crate::sim) fn of(netlist: &Netlist) -> Self {
        let circuit = netlist.circuit;
        let first_gate = 1 + circuit.input_count();
        let mut graph = Self {
            first_gate,
            nodes: vec![Node::And([Signal::TRUE; 2]); first_gate],
            fanouts: Lists::default(),
            is_output: Vec::new(),
            steps: vec![Step::End; first_gate],
            routes: vec![Route { signal: Signal::TRUE, next: Step::End }; circuit.all_line_count()],
        };
        circuit
            .inputs()
            .for_each(|net| graph.routes[net.index()].signal = Signal::of(1 + net.index()));
        // The gates that are only a sign, and by net, whether its node has no other net that is read.
        let (mut wires, mut owns_node) = (Vec::new(), vec![true; circuit.net_count()]);
        let mut operands = Vec::new();
        for gate in circuit.gates() {
            operands.clear();
            for (&fanin, &line) in circuit.fanins(gate).iter().zip(circuit.pin_lines(gate)) {
                graph.routes[line.index()].signal = graph.signal(fanin);
                operands.push((graph.signal(fanin), Some(line)));
            }
            let operation = netlist.node(gate).operation;
            if let (Operation::Lattice(lattice), &[fanin]) = (operation, circuit.fanins(gate)) {
                let is_alone = owns_node[fanin.index()] && circuit.fanouts(fanin).len() == 1;
                // The end of a region is flipped, so it cannot share its node.
                if is_alone || circuit.region_end(Line::stem(gate)) != Line::stem(gate) {
                    owns_node[gate.index()] = is_alone;
                    graph.routes[gate.index()].signal = graph.signal(fanin) ^ lattice.inverts;
                    wires.push(gate);
                    continue;
                }
            }
            graph.routes[gate.index()].signal = graph.add_gate(gate, operation, &mut operands);
        }
        graph.connect(circuit, &wires);
        graph
    }

    #[inline(always)]
    pub(super) fn signal(&self, net: Net) -> Signal {
        self.routes[net.index()].signal
    }

    fn add_gate(&mut self, gate: Net, operation: Operation, operands: &mut Vec<Operand>) -> Signal {
        match operation {
            Operation::Lattice(Lattice { is_max, inverts }) => {
                operands.iter_mut().for_each(|(signal, _)| *signal = *signal ^ is_max);
                operands.extend((operands.len() == 1).then_some((Signal::TRUE, None)));
                self.add_tree(operands, Node::And) ^ (is_max != inverts)
            }
            Operation::Parity { inverts } if operands.len() > 1 => {
                self.add_tree(operands, Node::Xor) ^ inverts
            }
            _ => {
                let node = self.nodes.len() as u32;
                for (pin, &operand) in (0..).zip(&*operands) {
                    self.set_step(operand, Step::Into { node, pin });
                }
                self.add_node(Node::Gate(gate))
            }
        }
    }

    fn add_tree(&mut self, operands: &mut Vec<Operand>, pair: fn([Signal; 2]) -> Node) -> Signal {
        let mut next = 0;
        while let Some(&[a, b]) = operands[next..].first_chunk() {
            let (node, both) = (self.nodes.len() as u32, pair([a.0, b.0]));
            for (own, (other, _)) in [(a, b), (b, a)] {
                let side = if let Node::And(_) = both { other } else { Signal::TRUE };
                self.set_step(own, Step::Past { node, side });
            }
            operands.push((self.add_node(both), None));
            next += 2;
        }
        operands[next].0
    }

    fn add_node(&mut self, node: Node) -> Signal {
        self.nodes.push(node);
        self.steps.push(Step::End);
        Signal::of(self.nodes.len() - 1)
    }

    fn set_step(&mut self, (signal, line): Operand, step: Step) {
        match line {
            Some(line) => self.routes[line.index()].next = step,
            None => self.steps[signal.node()] = step,
        }
    }

    /// Fills in what depends on later gates.
    fn connect(&mut self, circuit: &Circuit, wires: &[Net]) {
        let mut is_wire = vec![false; circuit.net_count()];
        for &wire in wires.iter().rev() {
            self.routes[circuit.pin_lines(wire)[0].index()].next = self.routes[wire.index()].next;
            is_wire[wire.index()] = true;
        }
        for gate in circuit.gates().filter(|gate| !is_wire[gate.index()]) {
            let Route { signal, next } = self.routes[gate.index()];
            self.steps[signal.node()] = next;
        }
        self.is_output = vec![false; self.nodes.len()];
        for (index, output) in (0..).zip(circuit.outputs()) {
            let signal = self.signal(output.net);
            self.is_output[signal.node()] = true;
            self.routes[circuit.line_into(Fanout::Output(index)).index()].signal = signal;
        }
        let mut edges = Vec::with_capacity(2 * self.nodes.len());
        for (node, &kind) in (0..).zip(&self.nodes).skip(self.first_gate) {
            match kind {
                Node::And(pair) | Node::Xor(pair) => edges.extend(pair.map(|it| (it.node(), node))),
                Node::Gate(gate) => {
                    edges.extend(
                        circuit.fanins(gate).iter().map(|&it| (self.signal(it).node(), node)),
                    );
                }
            }
        }
        self.fanouts = Lists::of(self.nodes.len(), edges.iter().copied());
    }
}
