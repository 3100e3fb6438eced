//! A symbol on each net of a circuit with one fault, and the means to take changes back.
//!
//! A symbol holds the good and the faulty values together, which is what these algorithms are
//! about. So the fault is applied here, and not by an `Injection` into one copy of the circuit.

use smallvec::SmallVec;

use crate::calculus::Symbol;
use crate::circuit::{Circuit, Line, Net};
use crate::fault::{LineFault, ValueMap};
use crate::logic::ValueSet;
use crate::pattern::Cube;
use crate::queue::EventQueue;

/// The symbols on the pins of one gate.
pub(super) type Pins = SmallVec<[Symbol; 8]>;

/// The faulty net itself holds its good value; the fault acts where the line is [read](Self::read).
pub(crate) struct Network<'a> {
    pub(crate) circuit: &'a Circuit,
    symbols: Vec<Symbol>,
    fault: Option<(Line, ValueMap)>,
    /// Each change since the fault was put in, with the symbol that it replaced.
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
            fault: None,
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
        self.fault = None;
        for (input, &values) in self.circuit.inputs().zip(&cube.0) {
            self.set(input, Symbol::steady(values));
        }
        self.simulate();
        self.trail.clear();
    }

    /// Puts in the fault. It takes effect at the next [simulation](Self::simulate).
    pub(crate) fn inject(&mut self, fault: LineFault) {
        self.fault = Some((fault.line, fault.map.clone()));
        let gates = self.circuit.line_fanouts(fault.line).iter().filter_map(|fanout| fanout.gate());
        gates.for_each(|gate| self.queue.push(gate.0));
    }

    pub(crate) fn symbol(&self, net: Net) -> Symbol {
        self.symbols[net.index()]
    }

    /// The faulty line.
    pub(crate) fn site(&self) -> Line {
        self.fault.as_ref().expect("a fault was injected").0
    }

    /// The fault's map, if the fanouts of `line` see the fault itself.
    pub(crate) fn fault_on(&self, line: Line) -> Option<&ValueMap> {
        self.fault_between(self.circuit.line_net(line), line)
    }

    fn fault_between(&self, net: Net, line: Line) -> Option<&ValueMap> {
        let (site, map) = self.fault.as_ref()?;
        (*site == line || *site == Line::stem(net)).then_some(map)
    }

    /// What the fanouts of `line` see.
    pub(crate) fn read(&self, line: Line) -> Symbol {
        self.read_from(self.circuit.line_net(line), line)
    }

    fn read_from(&self, net: Net, line: Line) -> Symbol {
        let Some(map) = self.fault_between(net, line) else { return self.symbol(net) };
        let pairs = self.symbol(net).good().iter().map(|good| Symbol::pair(good, map.apply(good)));
        pairs.fold(Symbol::default(), Symbol::hull)
    }

    pub(crate) fn pins(&self, gate: Net) -> Pins {
        let pins = self.circuit.fanins(gate).iter().zip(self.circuit.pin_lines(gate));
        pins.map(|(&net, &line)| self.read_from(net, line)).collect()
    }

    /// What the pins of a gate allow on its output.
    pub(crate) fn evaluate(&self, gate: Net) -> Symbol {
        Symbol::through(self.circuit.function(gate), &self.pins(gate))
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
    pub(crate) fn simulate(&mut self) {
        while let Some(gate) = self.next_woken() {
            self.set(gate, self.evaluate(gate));
        }
    }

    /// A point to [return](Self::undo) to.
    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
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

    /// The values that `fault` changes, and that its line can still carry.
    pub(crate) fn exciting(&self, fault: LineFault) -> ValueSet {
        self.symbol(self.circuit.line_net(fault.line)).good() & fault.map.changed()
    }
}
