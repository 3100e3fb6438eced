//! A symbol on each net of a faulty circuit, and the means to take changes back.
//!
//! A symbol holds the good and the faulty values together, which is what these algorithms are
//! about. So faults are applied here, and not by an `Injection` into one copy of the circuit.

use smallvec::SmallVec;

use crate::calculus::Symbol;
use crate::circuit::{Circuit, Line, Net};
use crate::fault::{LineFault, ValueMap};
use crate::pattern::Cube;
use crate::queue::EventQueue;

/// A symbol for each pin of one gate.
pub(super) type Pins = SmallVec<[Symbol; 8]>;

/// A net holds what its gate puts out; a fault on it acts where the line is [read](Self::read).
pub(crate) struct Network<'a> {
    pub(crate) circuit: &'a Circuit,
    symbols: Vec<Symbol>,
    /// In the order in which they act: stems before branches.
    faults: Vec<(Line, ValueMap)>,
    /// For each gate, whether one of its pins is faulty.
    reads_fault: Vec<bool>,
    /// Each change since the start, with the symbol that it replaced.
    trail: Vec<(Net, Symbol)>,
    /// Gates whose surroundings have changed.
    queue: EventQueue,
}

impl<'a> Network<'a> {
    /// With every input free, and no fault.
    pub(crate) fn new(circuit: &'a Circuit) -> Self {
        let mut network = Self {
            circuit,
            symbols: Vec::with_capacity(circuit.net_count()),
            faults: Vec::new(),
            reads_fault: vec![false; circuit.net_count()],
            trail: Vec::new(),
            queue: EventQueue::new(circuit.net_count()),
        };
        for net in circuit.nets() {
            network.symbols.push(network.evaluate(net));
        }
        network
    }

    /// Starts afresh with the inputs in `cube`. Only what differs from the last start is simulated.
    pub(crate) fn start(&mut self, cube: &Cube) {
        self.undo(0);
        self.inject(&[]);
        for (input, &values) in self.circuit.inputs().zip(&cube.0) {
            self.set(input, Symbol::steady(values));
        }
        self.simulate();
        self.trail.clear();
    }

    /// Puts in these faults in place of any others. They take effect when they are
    /// [spread](Self::spread_faults). Those of one line act in the order given.
    pub(crate) fn inject(&mut self, faults: &[LineFault]) {
        let circuit = self.circuit;
        let readers = |line| circuit.line_fanouts(line).iter().filter_map(|fanout| fanout.gate());
        for gate in self.faults.drain(..).flat_map(|(line, _)| readers(line)) {
            self.reads_fault[gate.index()] = false;
        }
        self.faults.extend(faults.iter().map(|fault| (fault.line, fault.map.clone())));
        self.faults.sort_by_key(|&(line, _)| circuit.is_branch(line));
        for gate in faults.iter().flat_map(|fault| readers(fault.line)) {
            self.reads_fault[gate.index()] = true;
        }
    }

    /// Simulates the gates that the faults reach. Only this makes symbols wider.
    pub(crate) fn spread_faults(&mut self) {
        for fanout in self.faults.iter().flat_map(|&(line, _)| self.circuit.line_fanouts(line)) {
            fanout.gate().into_iter().for_each(|gate| self.queue.push(gate.0));
        }
        self.simulate();
    }

    pub(crate) fn symbol(&self, net: Net) -> Symbol {
        self.symbols[net.index()]
    }

    pub(crate) fn is_faulty(&self, line: Line) -> bool {
        self.faults.iter().any(|&(faulty, _)| faulty == line)
    }

    pub(crate) fn reads_fault(&self, gate: Net) -> bool {
        self.reads_fault[gate.index()]
    }

    /// What the fanouts of `line` see.
    pub(crate) fn read(&self, line: Line) -> Symbol {
        self.past_faults(line, self.symbol(self.circuit.line_net(line)))
    }

    /// What they would see if its net held `symbol`.
    pub(crate) fn past_faults(&self, line: Line, symbol: Symbol) -> Symbol {
        let stem = Line::stem(self.circuit.line_net(line));
        let maps = self.faults.iter().filter(|&&(faulty, _)| faulty == line || faulty == stem);
        if maps.clone().next().is_none() {
            return symbol;
        }
        symbol.map_faulty(|value| maps.clone().fold(value, |value, (_, map)| map.apply(value)))
    }

    /// The symbol of the net on each pin, before any fault on the way.
    pub(crate) fn fanins(&self, gate: Net) -> Pins {
        self.circuit.fanins(gate).iter().map(|&net| self.symbol(net)).collect()
    }

    /// What a gate may put out if the nets on its pins hold `fanins`.
    pub(crate) fn through(&self, gate: Net, fanins: &[Symbol]) -> Symbol {
        let function = self.circuit.function(gate);
        if !self.reads_fault(gate) {
            return Symbol::through(function, fanins);
        }
        let pins = self.circuit.pin_lines(gate).iter().zip(fanins);
        let pins: Pins = pins.map(|(&line, &symbol)| self.past_faults(line, symbol)).collect();
        Symbol::through(function, &pins)
    }

    /// What the pins of a gate allow on its output.
    pub(crate) fn evaluate(&self, gate: Net) -> Symbol {
        self.through(gate, &self.fanins(gate))
    }

    /// Changes a net, and wakes the gates that read it.
    pub(crate) fn set(&mut self, net: Net, symbol: Symbol) {
        let old = std::mem::replace(&mut self.symbols[net.index()], symbol);
        if old != symbol {
            self.trail.push((net, old));
            self.circuit.fanout_gates(net).for_each(|gate| self.queue.push(gate.0));
        }
    }

    pub(crate) fn wake(&mut self, gate: Net) {
        self.queue.push(gate.0);
    }

    /// The woken gate nearest to the inputs.
    pub(crate) fn next_woken(&mut self) -> Option<Net> {
        self.queue.pop().map(Net)
    }

    /// Carries every change forward.
    fn simulate(&mut self) {
        while let Some(gate) = self.next_woken() {
            self.set(gate, self.evaluate(gate));
        }
    }

    /// A point to [return](Self::undo) to.
    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(crate) fn changed_since(&self, mark: usize) -> impl Iterator<Item = Net> {
        self.trail[mark..].iter().map(|&(net, _)| net)
    }

    pub(crate) fn undo(&mut self, mark: usize) {
        self.queue.clear();
        for (net, symbol) in self.trail.drain(mark..).rev() {
            self.symbols[net.index()] = symbol;
        }
    }

    /// The values that the inputs may still take.
    pub(crate) fn inputs(&self) -> Cube {
        Cube(self.circuit.inputs().map(|input| self.symbol(input).good()).collect())
    }
}
