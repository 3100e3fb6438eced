//! A sequential design as it is drawn: flat, but with its clocks, its resets and all its cells.
//!
//! A circuit is what full scan leaves of this. Scan chains are traced in it, and put into it.

use std::sync::Arc;

use super::clocking::Clocking;
use super::coding::{Coding, bit_count};
use crate::library::{Cell, Direction, Role, StockCell};
use crate::logic::{Gate, Radix};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Signal(pub(crate) u32);

impl Signal {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Schematic {
    pub(crate) name: String,
    pub(crate) coding: Coding,
    /// The source is Verilog in this coding.
    pub(crate) is_verilog: bool,
    pub(crate) signals: Vec<SignalInfo>,
    pub(crate) ports: Vec<Port>,
    /// Those that are in no instance.
    pub(crate) gates: Vec<PlainGate>,
    pub(crate) instances: Vec<Instance>,
    /// One for each flip-flop of the circuit, in its order.
    pub(crate) storage: Vec<Storage>,
    /// The cells of the library, by name.
    pub(crate) stock: Vec<StockCell>,
    /// The input that stands for a clock which the source only implies.
    pub(crate) added_clock: Option<Signal>,
    /// The cells that are among the plain gates, since only a name or a cell file defines them.
    pub(crate) dissolved: Vec<Arc<str>>,
    /// A black box whose instance sets parameters, which are not kept.
    pub(crate) parameterised: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct SignalInfo {
    pub(crate) name: String,
    pub(crate) radix: Radix,
    /// The source has no name for it.
    pub(crate) is_helper: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Port {
    /// Empty for one that is connected by position.
    pub(crate) name: String,
    pub(crate) direction: Direction,
    /// The left and the right index of a bus.
    pub(crate) range: Option<(i64, i64)>,
    /// From the left.
    pub(crate) terminals: Vec<Terminal>,
}

/// One digit of a port.
#[derive(Clone, Debug)]
pub(crate) struct Terminal {
    /// What the circuit calls it.
    pub(crate) name: String,
    pub(crate) signal: Signal,
    pub(crate) used_as: Use,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    Input,
    Output,
    /// It has become a constant.
    Supply(bool),
    Open,
}

#[derive(Clone, Debug)]
pub(crate) struct PlainGate {
    pub(crate) gate: Gate,
    pub(crate) output: Signal,
    pub(crate) inputs: Vec<Signal>,
}

/// An instance of a library cell or a black box.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(crate) name: String,
    pub(crate) cell: Arc<str>,
    /// None for a black box, and for a cell without logic.
    pub(crate) function: Option<Arc<Cell>>,
    /// The pins that are connected. Those of a bus stand together, from the left.
    pub(crate) connections: Vec<Connection>,
}

#[derive(Clone, Debug)]
pub(crate) struct Connection {
    pub(crate) port: Arc<str>,
    /// An index into the pins of the cell's function, if it is among them.
    pub(crate) pin: Option<usize>,
    pub(crate) role: Role,
    pub(crate) signal: Signal,
}

#[derive(Clone, Debug)]
pub(crate) enum Storage {
    Plain(Register),
    /// An index into the instances, and one into the states of its cell.
    InCell(usize, usize),
}

/// A flip-flop or latch that is no library cell.
#[derive(Clone, Debug)]
pub(crate) struct Register {
    pub(crate) state: Signal,
    pub(crate) data: Signal,
    pub(crate) clocking: Clocking<Signal>,
}

impl Instance {
    /// What is connected to a pin of its function.
    pub(crate) fn signal(&self, pin: usize) -> Option<Signal> {
        self.connections.iter().find(|it| it.pin == Some(pin)).map(|it| it.signal)
    }
}

impl Schematic {
    pub(crate) fn name_of(&self, signal: Signal) -> &str {
        &self.signals[signal.index()].name
    }

    pub(crate) fn radix(&self, signal: Signal) -> Radix {
        self.signals[signal.index()].radix
    }

    pub(crate) fn add_signal(&mut self, name: String, radix: Radix) -> Signal {
        self.signals.push(SignalInfo { name, radix, is_helper: false });
        Signal(self.signals.len() as u32 - 1)
    }

    /// Adds a port of one digit, which has the name of its signal.
    pub(crate) fn add_port(&mut self, signal: Signal, used_as: Use) {
        self.add_named_port(self.name_of(signal).to_owned(), signal, used_as);
    }

    pub(crate) fn add_named_port(&mut self, name: String, signal: Signal, used_as: Use) {
        let direction = if used_as == Use::Output { Direction::Output } else { Direction::Input };
        let terminals = vec![Terminal { name: name.clone(), signal, used_as }];
        self.ports.push(Port { name, direction, range: None, terminals });
    }

    /// Port by port, each from the left.
    pub(crate) fn terminals(&self) -> impl Iterator<Item = &Terminal> {
        self.ports.iter().flat_map(|port| &port.terminals)
    }

    /// The range of a port in Verilog. One of a single wire may have none.
    pub(crate) fn range(&self, port: &Port) -> Option<(i64, i64)> {
        let widths = port.terminals.iter().map(|it| bit_count(self.radix(it.signal)));
        let width = widths.sum::<usize>() as u64;
        let declared = port.range.filter(|&(left, right)| left.abs_diff(right) + 1 == width);
        declared.or((width > 1).then(|| (width as i64 - 1, 0)))
    }

    /// For each digit of a port, the indices of its leftmost and rightmost wire in the range.
    pub(crate) fn slices(&self, port: &Port) -> Vec<Option<(i64, i64)>> {
        let (range, mut passed) = (self.range(port), 0);
        let slice = |terminal: &Terminal| {
            let ((left, right), first) = (range?, passed);
            passed += bit_count(self.radix(terminal.signal)) as i64;
            let step = (right - left).signum();
            Some((left + step * first, left + step * (passed - 1)))
        };
        port.terminals.iter().map(slice).collect()
    }
}
