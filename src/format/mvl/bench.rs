//! Writes `.bench` as ABC can read it. Each gate is one statement, so every line keeps its name,
//! unless it is too wide for that.

use std::fmt::Write;

use super::ESCAPED_NAMES;
use super::write::{header, ports};
use crate::circuit::Net;
use crate::format::escape::{escaped, unused_prefix};
use crate::format::require_binary;
use crate::format::words::quoted;
use crate::logic::{Function, Gate, Radix, Shape, Vectors, digit};
use crate::{Circuit, Result};

/// ABC takes no wider LUT, and no XOR of more than two inputs.
const MOST_LUT_INPUTS: usize = 15;
/// Up to here a LUT is no longer than the names of its inputs.
const MOST_PARITY_INPUTS: usize = 8;

pub(in crate::format) fn write(circuit: &Circuit) -> Result<String> {
    require_binary(circuit, ".bench", "write .mvl or .mv, or binary-encoded Verilog (.v)")?;
    circuit.require_specified()?;
    let names = || circuit.nets().map(|net| circuit.name(net));
    let mut driven = names().skip(circuit.primary_inputs().len());
    let is_escaped = names().any(|name| quoted(name) != name || name.contains('\\'))
        || driven.any(is_declaration);
    let name = |net: Net| match circuit.name(net) {
        name if is_escaped => escaped_name(name),
        name => name.to_owned(),
    };
    let mut text = header(circuit) + if is_escaped { ESCAPED_NAMES } else { "" };
    text += &ports(circuit, name);
    let mut writer = Writer { text, stem: unused_prefix("part", names()), parts: 0 };
    for net in circuit.gates() {
        let inputs: Vec<_> = circuit.fanins(net).iter().copied().map(name).collect();
        writer.gate(&name(net), circuit.function(net), &inputs);
    }
    Ok(writer.text)
}

/// ABC reads any line that starts with one of these as a declaration.
fn is_declaration(name: &str) -> bool {
    name.starts_with("INPUT") || name.starts_with("OUTPUT")
}

fn escaped_name(name: &str) -> String {
    let name = escaped(name, |c| c.is_ascii_graphic() && !"(),=#\"\\".contains(c));
    match is_declaration(&name) {
        true => format!("%{:02X}{}", name.as_bytes()[0], &name[1..]),
        false => name,
    }
}

struct Writer {
    text: String,
    /// The prefix of the numbered nets inside a gate that is split.
    stem: String,
    parts: usize,
}

impl Writer {
    fn statement(&mut self, net: &str, gate: &str, inputs: &[String]) {
        _ = writeln!(self.text, "{net} = {gate}({})", inputs.join(", "));
    }

    fn part(&mut self) -> String {
        self.parts += 1;
        format!("{}{}", self.stem, self.parts)
    }

    fn gate(&mut self, net: &str, function: &Function, inputs: &[String]) {
        match (classic_keyword(function), inputs) {
            (Some(keyword @ ("XOR" | "XNOR")), [_]) => {
                self.statement(net, if keyword == "XOR" { "BUFF" } else { "NOT" }, inputs);
            }
            (Some(keyword @ ("XOR" | "XNOR")), [first, between @ .., last])
                if inputs.len() > MOST_PARITY_INPUTS || inputs.len() == 2 =>
            {
                let mut sum = first.clone();
                for input in between {
                    let part = self.part();
                    self.statement(&part, "XOR", &[sum, input.clone()]);
                    sum = part;
                }
                self.statement(net, keyword, &[sum, last.clone()]);
            }
            (Some("XOR" | "XNOR") | None, _) | (_, []) => {
                let reversed = |mut vector: Vec<u8>| {
                    vector.reverse();
                    function.eval(&vector)
                };
                let bits: Vec<_> = Vectors::over(function.inputs()).map(reversed).collect();
                self.table(net, &bits, inputs);
            }
            (Some(keyword), _) => self.statement(net, keyword, inputs),
        }
    }

    /// The first input is the least significant in `bits`.
    fn table(&mut self, net: &str, bits: &[u8], inputs: &[String]) {
        match (bits, inputs) {
            (&[level], _) => {
                _ = writeln!(self.text, "{net} = {}", ["gnd", "vdd"][usize::from(level)])
            }
            // ABC takes no constant LUT of one input.
            (&[low, high], [input]) if low == high => {
                self.table(net, &[low; 4], &[input.clone(), input.clone()]);
            }
            (_, [rest @ .., select]) if inputs.len() > MOST_LUT_INPUTS => {
                let (low, high) = (self.part(), self.part());
                self.table(&low, &bits[..bits.len() / 2], rest);
                self.table(&high, &bits[bits.len() / 2..], rest);
                self.statement(net, "LUT 0xca ", &[low, high, select.clone()]);
            }
            _ => {
                let nibble =
                    |bits: &[u8]| digit(bits.iter().rev().fold(0, |sum, bit| sum << 1 | bit));
                let digits: String = bits.chunks(4).rev().map(nibble).collect();
                self.statement(net, &format!("LUT 0x{digits} "), inputs);
            }
        }
    }
}

/// The keyword of `.bench` for what a binary gate computes, if it has one.
pub(in crate::format) fn classic_keyword(function: &Function) -> Option<&'static str> {
    let (Shape::Fold(fold), Radix::BINARY) = (function.shape(), function.output()) else {
        return None;
    };
    let apply = |a, b| fold.operator.apply(a, b, Radix::BINARY);
    let keywords = match (apply(0, 1), apply(1, 1)) {
        _ if matches!(function.gate(), Gate::Buf | Gate::Not) => ["BUFF", "NOT"],
        (0, _) => ["AND", "NAND"],
        (_, 1) => ["OR", "NOR"],
        _ => ["XOR", "XNOR"],
    };
    Some(keywords[usize::from(fold.finish[0])])
}
