//! Adds gates to a schematic: cells of its library where it has one, and else plain gates.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::stock::{self, Match};
use crate::circuit::schematic::{Connection, Instance, PlainGate, Schematic, Signal};
use crate::library::{Cell, Role, StockCell};
use crate::logic::{Gate, Radix};

/// The inputs of a multiplexer are its select, and what it passes at 0 and at 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Buffer,
    Not,
    And,
    Or,
    Nand,
    Nor,
    Mux,
    InvertingMux,
}

impl Part {
    fn eval(self, inputs: &[bool]) -> bool {
        match self {
            Self::Buffer => inputs[0],
            Self::Not => !inputs[0],
            Self::And => inputs[0] && inputs[1],
            Self::Or => inputs[0] || inputs[1],
            Self::Mux => inputs[1 + usize::from(inputs[0])],
            Self::Nand | Self::Nor | Self::InvertingMux => !self.complement().eval(inputs),
        }
    }

    fn complement(self) -> Self {
        match self {
            Self::Buffer => Self::Not,
            Self::Not => Self::Buffer,
            Self::And => Self::Nand,
            Self::Nand => Self::And,
            Self::Or => Self::Nor,
            Self::Nor => Self::Or,
            Self::Mux => Self::InvertingMux,
            Self::InvertingMux => Self::Mux,
        }
    }

    fn gate(self) -> Option<Gate> {
        Some(match self {
            Self::Buffer => Gate::Buf,
            Self::Not => Gate::Not,
            Self::And => Gate::Min,
            Self::Or => Gate::Max,
            Self::Nand => Gate::Nmin,
            Self::Nor => Gate::Nmax,
            Self::Mux => Gate::Mux,
            Self::InvertingMux => return None,
        })
    }
}

/// A flip-flop of the library, whose supplies new cells share.
struct Neighbour {
    cell: Arc<Cell>,
    supplies: Vec<Connection>,
}

pub(super) struct Gates<'a> {
    pub(super) schematic: Schematic,
    stock: &'a [StockCell],
    neighbour: Option<Neighbour>,
    matches: FxHashMap<Part, Option<Match<'a>>>,
    inverses: FxHashMap<Signal, Signal>,
    taken: FxHashSet<String>,
    /// The last number that each stem was given.
    numbers: FxHashMap<String, usize>,
    /// How many there are of each new cell, and of each new plain gate.
    pub(super) added_cells: BTreeMap<String, usize>,
    pub(super) added_gates: BTreeMap<String, usize>,
}

impl<'a> Gates<'a> {
    pub(super) fn of(source: &'a Schematic) -> Self {
        let (matches, inverses, numbers, added_cells, added_gates) = Default::default();
        let taken = source.names().map(str::to_owned).collect();
        let (schematic, stock) = (source.clone(), &source.stock[..]);
        let mut gates = Self {
            schematic,
            stock,
            neighbour: None,
            matches,
            inverses,
            taken,
            numbers,
            added_cells,
            added_gates,
        };
        if let Some(at) = source.instances.iter().position(|it| it.function.is_some()) {
            gates.stand_beside(at);
        }
        gates
    }

    /// The next cells take their supplies from this instance.
    pub(super) fn stand_beside(&mut self, instance: usize) {
        let Instance { function, connections, .. } = &self.schematic.instances[instance];
        let supplies = connections.iter().filter(|it| matches!(it.role, Role::Supply(_)));
        let supplies = supplies.map(|it| Connection { pin: None, ..it.clone() }).collect();
        self.neighbour = function.clone().map(|cell| Neighbour { cell, supplies });
    }

    /// `stem`, with a number after it if that is taken.
    fn name(&mut self, stem: &str) -> String {
        let mut name = stem.to_owned();
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(stem.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }

    pub(super) fn signal(&mut self, stem: &str, radix: Radix) -> Signal {
        let name = self.name(stem);
        self.schematic.add_signal(name, radix)
    }

    /// A new signal, named after `stem`, that carries this function of `inputs`.
    pub(super) fn add(&mut self, part: Part, inputs: &[Signal], stem: &str) -> Signal {
        let radix = self.schematic.radix(inputs[inputs.len() - 1]);
        let output = self.signal(stem, radix);
        self.drive(output, part, inputs);
        output
    }

    /// All who ask share one inverter.
    pub(super) fn inverse(&mut self, signal: Signal) -> Signal {
        if let Some(&known) = self.inverses.get(&signal) {
            return known;
        }
        let inverse =
            self.add(Part::Not, &[signal], &format!("{}_n", self.schematic.name_of(signal)));
        self.inverses.insert(signal, inverse);
        inverse
    }

    pub(super) fn drive(&mut self, output: Signal, part: Part, inputs: &[Signal]) {
        let (count, stem) = (inputs.len(), self.schematic.name_of(output).to_owned());
        let is_binary = self.schematic.radix(output) == Radix::BINARY;
        if let Some(found) = self.cell_for(part, count).filter(|_| is_binary) {
            return self.place(&found, output, inputs);
        }
        let can_invert = is_binary && self.cell_for(Part::Not, 1).is_some();
        let has_complement = can_invert && self.cell_for(part.complement(), count).is_some();
        let can_combine = can_invert
            && [Part::And, Part::Or, Part::Nand, Part::Nor]
                .iter()
                .any(|&it| self.cell_for(it, 2).is_some());
        match (part, part.gate().filter(|_| !has_complement)) {
            (_, None) => {
                let inverted = self.add(part.complement(), inputs, &format!("{stem}_n"));
                self.drive(output, Part::Not, &[inverted]);
            }
            (Part::Mux, _) if can_combine => {
                let unselected = self.inverse(inputs[0]);
                let halves = [[unselected, inputs[1]], [inputs[0], inputs[2]]];
                let halves =
                    halves.map(|half| self.add(Part::Nand, &half, &format!("{stem}_half")));
                self.drive(output, Part::Nand, &halves);
            }
            (Part::And | Part::Or | Part::Nand | Part::Nor, _) if can_combine => {
                let dual = match part {
                    Part::And => Part::Nor,
                    Part::Nor => Part::And,
                    Part::Or => Part::Nand,
                    _ => Part::Or,
                };
                let inverses = [inputs[0], inputs[1]].map(|input| self.inverse(input));
                self.drive(output, dual, &inverses);
            }
            (_, Some(gate)) => {
                *self.added_gates.entry(gate.display_name(is_binary).to_owned()).or_default() += 1;
                self.schematic.gates.push(PlainGate { gate, output, inputs: inputs.to_vec() });
            }
        }
    }

    fn cell_for(&mut self, part: Part, count: usize) -> Option<Match<'a>> {
        let (stock, neighbour) = (self.stock, &self.neighbour.as_ref()?.cell);
        let pick = || stock::gate(stock, neighbour, count, |inputs| part.eval(inputs));
        self.matches.entry(part).or_insert_with(pick).clone()
    }

    fn place(&mut self, found: &Match, output: Signal, inputs: &[Signal]) {
        let StockCell { name: cell, cell: function, .. } = found.stock;
        let pins = found.inputs.iter().chain([&found.output]).zip(inputs.iter().chain([&output]));
        let mut connections: Vec<_> =
            pins.map(|(&pin, &it)| connection(function, pin, it)).collect();
        connections.extend(self.neighbour.iter().flat_map(|it| it.supplies.clone()));
        let name = self.name(&format!("{}_cell", self.schematic.name_of(output)));
        *self.added_cells.entry(cell.to_string()).or_default() += 1;
        let (cell, function) = (Arc::clone(cell), Some(Arc::clone(function)));
        self.schematic.instances.push(Instance { name, cell, function, connections });
    }
}

pub(super) fn connection(cell: &Cell, pin: usize, signal: Signal) -> Connection {
    let (port, role) = (cell.pins[pin].name.as_str().into(), cell.pins[pin].role);
    Connection { port, pin: Some(pin), role, signal }
}
