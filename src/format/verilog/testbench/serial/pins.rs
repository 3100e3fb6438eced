//! The pins of the design in the vectors of the serial testbench, each digit in its code.

use std::fmt::Write;

use crate::Circuit;
use crate::circuit::scan::{PinRole, Scan};
use crate::format::escape::title;
use crate::format::verilog::testbench::harness::instance;
use crate::format::verilog::testbench::packing::{Packing, concatenation};
use crate::format::verilog::testbench::writer::reference;
use crate::format::verilog::write::kept_identifier;
use crate::logic::DONT_CARE;
use crate::scan::idle_value;

pub(super) struct Pins<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) scan: &'a Scan,
    /// The pins that take values, and those that show some.
    pub(super) inputs: Group,
    pub(super) outputs: Group,
    /// A word for each shift, and in it a digit for each chain.
    pub(super) words: Packing,
}

/// Pins in one vector.
pub(super) struct Group {
    pub(super) pins: Vec<usize>,
    packing: Packing,
}

impl Group {
    fn of(scan: &Scan, is_member: fn(PinRole) -> bool) -> Self {
        let pins: Vec<_> =
            (0..scan.pins.len()).filter(|&it| is_member(scan.pins[it].role)).collect();
        Self { packing: Packing::of(pins.iter().map(|&pin| scan.pins[pin].radix).collect()), pins }
    }

    pub(super) fn slice(&self, vector: &str, pin: usize) -> String {
        self.packing.slice(vector, self.pins.binary_search(&pin).expect("it is a member"))
    }
}

impl<'a> Pins<'a> {
    pub(super) fn of(circuit: &'a Circuit, scan: &'a Scan) -> Self {
        let word = scan.chains.iter().map(|chain| scan.pins[chain.input].radix);
        Self {
            circuit,
            scan,
            inputs: Group::of(scan, |it| matches!(it, PinRole::Input(_) | PinRole::Held { .. })),
            outputs: Group::of(scan, |role| matches!(role, PinRole::Output(_))),
            words: Packing::of(word.cycle().take(scan.length() * scan.chains.len()).collect()),
        }
    }

    /// The vectors `inputs`, `outputs` and `clocks`, and the instance between them.
    pub(super) fn declarations(&self) -> String {
        let (scan, mut rests) = (self.scan, String::new());
        let mut text = String::new();
        let clock_count =
            scan.pins.iter().filter(|it| matches!(it.role, PinRole::Clock { .. })).count();
        let mut connections = Vec::new();
        for (number, (name, own)) in scan.ports.iter().enumerate() {
            let name = if name.is_empty() { String::new() } else { kept_identifier(name) };
            let mut low: usize = scan.pins[own.clone()].iter().map(|pin| pin.bits.len()).sum();
            if low == 0 {
                connections.push((name, String::new()));
                continue;
            }
            _ = writeln!(text, "  wire [{}:0] port{number};", low - 1);
            for (at, pin) in own.clone().zip(&scan.pins[own.clone()]) {
                low -= pin.bits.len();
                let wires = format!("port{number}[{}:{low}]", low + pin.bits.len() - 1);
                let (target, source) = match pin.role {
                    PinRole::Output(_) => (self.outputs.slice("outputs", at), wires),
                    PinRole::Clock { rest } => {
                        _ = write!(rests, "{rest}");
                        (wires, format!("clocks[{}]", clock_count - rests.len()))
                    }
                    PinRole::Supply(level) => (wires, format!("1'b{}", u8::from(level))),
                    PinRole::Open => continue,
                    _ => (wires, self.inputs.slice("inputs", at)),
                };
                _ = writeln!(text, "  assign {target} = {source};");
            }
            connections.push((name, format!("port{number}")));
        }
        text += &instance(&kept_identifier(title(self.circuit)), &connections);
        // No pin reaches a supply that floats, or a net that the user has tied.
        let interface = self.circuit.origin.interface.iter().flatten().filter(|_| scan.fits_source);
        for (net, level) in interface.flat_map(|interface| &interface.supplies) {
            _ = writeln!(text, "  initial force {} = 1'b{};", reference(net), u8::from(*level));
        }
        let [inputs, outputs] = [&self.inputs, &self.outputs].map(|group| group.packing.high + 1);
        let (length, word) = (scan.length(), (self.words.high + 1) / scan.length());
        format!(
            "  localparam INPUTS = {inputs}, OUTPUTS = {outputs}, LENGTH = {length}, WORD = {word};
  localparam [{last}:0] REST = {clock_count}'b{rests};
  reg [{last}:0] clocks;
  reg [INPUTS-1:0] inputs;
  wire [OUTPUTS-1:0] outputs;
{text}",
            last = clock_count - 1
        )
    }

    pub(super) fn scan_inputs(&self) -> String {
        let slices = self.scan.chains.iter().map(|chain| self.inputs.slice("inputs", chain.input));
        concatenation(&slices.collect::<Vec<_>>())
    }

    pub(super) fn scan_outputs(&self) -> String {
        let slices = self.scan.chains.iter().map(|it| self.outputs.slice("outputs", it.output));
        concatenation(&slices.collect::<Vec<_>>())
    }

    pub(super) fn at_start(&self) -> String {
        self.driven(&Vec::from_iter(self.scan.pins.iter().map(|pin| idle_value(self.circuit, pin))))
    }

    pub(super) fn in_shift(&self) -> String {
        let values =
            self.scan.pins.iter().map(|pin| pin.in_shift.unwrap_or(idle_value(self.circuit, pin)));
        self.driven(&Vec::from_iter(values))
    }

    /// `values` has one for each pin. A simulator would spread an x, so a don't-care is driven as 0.
    pub(super) fn driven(&self, values: &[u8]) -> String {
        self.literal(&self.inputs.packing, self.inputs.pins.iter().map(|&pin| filled(values[pin])))
    }

    pub(super) fn expected(&self, values: &[u8]) -> String {
        self.literal(&self.outputs.packing, self.outputs.pins.iter().map(|&pin| values[pin]))
    }

    pub(super) fn load(&self, chains: Option<&[Vec<u8>]>) -> String {
        let length = self.scan.length();
        let digit = |shift: usize, digits: &[u8]| {
            (shift + digits.len()).checked_sub(length).map(|at| digits[at])
        };
        self.literal(&self.words, self.each_digit(chains, digit).map(filled))
    }

    pub(super) fn unload(&self, chains: Option<&[Vec<u8>]>) -> String {
        self.literal(&self.words, self.each_digit(chains, |shift, it| it.get(shift).copied()))
    }

    fn each_digit(
        &self,
        chains: Option<&[Vec<u8>]>,
        digit: impl Fn(usize, &[u8]) -> Option<u8>,
    ) -> impl Iterator<Item = u8> {
        let count = self.scan.chains.len();
        (0..self.scan.length() * count).map(move |at| {
            chains.and_then(|chains| digit(at / count, &chains[at % count])).unwrap_or(DONT_CARE)
        })
    }

    /// The digit of a chain that one shift moves, in a vector of words.
    pub(super) fn digit(&self, vector: &str, shift: usize, chain: usize) -> String {
        self.words.slice(vector, shift * self.scan.chains.len() + chain)
    }

    fn literal(&self, packing: &Packing, values: impl Iterator<Item = u8>) -> String {
        let code = |(value, &radix)| match value {
            DONT_CARE => DONT_CARE,
            _ => self.scan.coding.code(value, radix),
        };
        packing.literal(&Vec::from_iter(values.zip(&packing.radices).map(code)))
    }
}

fn filled(value: u8) -> u8 {
    if value == DONT_CARE { 0 } else { value }
}
