//! The ports and wires of a schematic in Verilog. Each keeps its name.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use crate::circuit::coding::{Coding, bit_count};
use crate::circuit::schematic::{Schematic, Signal, Use};
use crate::format::verilog::write::{kept_identifier, range};
use crate::library::Direction;
use crate::logic::{Function, Radix};

pub(super) struct Wires {
    /// The module's header, its other wires, and the outputs that are second names.
    pub(super) ports: String,
    pub(super) declarations: String,
    pub(super) assignments: String,
    /// By signal.
    names: Vec<Option<String>>,
    is_literal: Vec<bool>,
    taken: FxHashSet<String>,
}

fn selection(slice: Option<(i64, i64)>) -> String {
    match slice {
        None => String::new(),
        Some((left, right)) if left == right => format!("[{left}]"),
        Some((left, right)) => format!("[{left}:{right}]"),
    }
}

impl Wires {
    pub(super) fn of(schematic: &Schematic) -> Self {
        let (count, (ports, declarations, assignments, taken)) =
            (schematic.signals.len(), Default::default());
        let (names, is_literal) = (vec![None; count], vec![false; count]);
        let mut wires = Self { ports, declarations, assignments, names, is_literal, taken };
        let outputs = wires.declare_ports(schematic);
        for gate in schematic.gates.iter().filter(|gate| gate.inputs.is_empty()) {
            let (at, info) = (gate.output.index(), &schematic.signals[gate.output.index()]);
            let function = Function::new(gate.gate.clone(), Vec::new(), info.radix);
            if let (true, None, Ok(function)) = (info.is_helper, &wires.names[at], function) {
                wires.names[at] = Some(schematic.coding.literal(function.eval(&[]), info.radix));
                wires.is_literal[at] = true;
            }
        }
        for (at, signal) in schematic.signals.iter().enumerate() {
            if wires.names[at].is_none() {
                let name = wires.claim(&signal.name, "%net");
                _ = writeln!(wires.declarations, "  wire {}{name};", range(signal.radix));
                wires.names[at] = Some(name);
            }
        }
        for (output, signal) in outputs {
            let source = wires.name(signal).to_owned();
            if source != output {
                _ = writeln!(wires.assignments, "  assign {output} = {source};");
            }
        }
        if schematic.coding == Coding::Mrcs {
            wires.declare_idle_trits(schematic);
        }
        wires
    }

    /// Two bits of a port are read as a trit only if a gate or a wire shows them to be one.
    fn declare_idle_trits(&mut self, schematic: &Schematic) {
        let mut is_on_a_gate = vec![false; schematic.signals.len()];
        for gate in schematic.gates.iter().filter(|gate| !gate.inputs.is_empty()) {
            gate.inputs.iter().chain([&gate.output]).for_each(|it| is_on_a_gate[it.index()] = true);
        }
        for terminal in schematic.terminals().filter(|it| !is_on_a_gate[it.signal.index()]) {
            if schematic.radix(terminal.signal) == Radix::TERNARY {
                let trit = self.claim(&format!("{}%trit", terminal.name), "%net");
                let source = self.name(terminal.signal).to_owned();
                _ = writeln!(self.declarations, "  wire [1:0] {trit} = {source};");
            }
        }
    }

    /// Returns each output with its signal.
    fn declare_ports(&mut self, schematic: &Schematic) -> Vec<(String, Signal)> {
        let (mut declarations, mut outputs) = (Vec::new(), Vec::new());
        for port in &schematic.ports {
            let name = self.claim(if port.name.is_empty() { "%port" } else { &port.name }, "%port");
            let direction = match port.direction {
                Direction::Input => "input",
                Direction::Output => "output",
                Direction::Both => "inout",
            };
            let range = schematic
                .range(port)
                .map_or(String::new(), |(left, right)| format!("[{left}:{right}] "));
            declarations.push(format!("  {direction} {range}{name}"));
            for (terminal, slice) in port.terminals.iter().zip(schematic.slices(port)) {
                let is_whole = port.terminals.len() == 1;
                let wires = name.clone() + &selection(slice.filter(|_| !is_whole));
                let (signal, known) = (terminal.signal, &mut self.names[terminal.signal.index()]);
                if terminal.used_as != Use::Output {
                    *known = Some(wires);
                    continue;
                }
                if known.is_none() && terminal.name == schematic.name_of(signal) {
                    *known = Some(wires.clone());
                }
                outputs.push((wires, signal));
            }
        }
        self.ports = declarations.join(",\n");
        outputs
    }

    /// An identifier for `name`, with `suffix` after it as often as it is taken.
    fn claim(&mut self, name: &str, suffix: &str) -> String {
        let mut name = name.to_owned();
        while !self.taken.insert(kept_identifier(&name)) {
            name += suffix;
        }
        kept_identifier(&name)
    }

    pub(super) fn instance(&mut self, name: &str) -> String {
        self.claim(name, "%cell")
    }

    pub(super) fn name(&self, signal: Signal) -> &str {
        self.names[signal.index()].as_deref().expect("every signal has been named")
    }

    /// Whether the signal is a constant that is written wherever it is read.
    pub(super) fn is_literal(&self, signal: Signal) -> bool {
        self.is_literal[signal.index()]
    }
}

/// The inputs that a port of one digit is, when the file is read.
pub(super) fn as_read_back(schematic: &Schematic, port: Signal) -> Vec<String> {
    let name = schematic.name_of(port);
    match (bit_count(schematic.radix(port)), schematic.coding) {
        (1, _) => vec![name.to_owned()],
        (_, Coding::Mrcs) => vec![format!("{name}[1:0]")],
        (bits, Coding::Binary) => (0..bits).rev().map(|bit| format!("{name}[{bit}]")).collect(),
    }
}
