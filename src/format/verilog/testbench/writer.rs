//! The harness for the user's own Verilog as it is being written, and how that Verilog spells its
//! nets and values.

use super::harness::{Harness, Vectors};
use super::packing::concatenation;
use crate::Circuit;
use crate::circuit::interface::{ClockDomain, Path, Step};
use crate::format::verilog::write::verbatim_identifier;
use crate::logic::Radix;

pub(super) struct Writer<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) vectors: &'a Vectors,
    pub(super) harness: Harness,
    /// The output ports of storage cells, as hierarchical names.
    pub(super) forced_ports: Vec<String>,
    /// The statements that force latches to their part of `stimulus`.
    pub(super) forces: String,
    /// Those that fill the part of `response` that takes no clock.
    pub(super) samples: String,
}

/// The statements that take the next state of one clock domain.
pub(super) struct Capture {
    /// These force its clock and its resets inactive.
    pub(super) before: String,
    /// These clock it, read what it stored, and release what was forced.
    pub(super) edge: String,
}

impl Writer<'_> {
    pub(super) fn state_input(&self, flip_flop: usize) -> usize {
        self.circuit.primary_inputs().len() + flip_flop
    }

    /// An input as the source spells it.
    pub(super) fn encoded(&self, input: usize) -> String {
        let value = self.vectors.stimulus(input);
        if self.vectors.inputs.radices[input] == Radix::BINARY {
            value
        } else {
            format!("encode({value})")
        }
    }

    /// The statements that give every state its part of `stimulus`, and let the logic settle.
    pub(super) fn settle(&self, domains: &[ClockDomain]) -> String {
        let load = if domains.is_empty() { "" } else { "      load;\n" };
        format!("{}      #SETTLE;\n{load}", self.forces)
    }
}

pub(super) fn step(Step { name, index }: &Step) -> String {
    verbatim_identifier(name) + &index.map_or(String::new(), |index| format!("[{index}]"))
}

pub(super) fn reference(path: &Path) -> String {
    path.iter().fold("dut".to_owned(), |text, next| format!("{text}.{}", step(next)))
}

pub(super) fn variable(bits: &[Path]) -> String {
    concatenation(&bits.iter().map(reference).collect::<Vec<_>>())
}
