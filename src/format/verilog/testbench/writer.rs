//! The harness for the user's own Verilog as it is being written, and how that Verilog spells its
//! nets and values.

use super::harness::{Harness, Vectors};
use crate::Circuit;
use crate::circuit::interface::{Path, Step, TRIT_CODES};
use crate::format::verilog::write::verbatim_identifier;
use crate::logic::Radix;

pub(super) struct Writer<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) vectors: &'a Vectors,
    pub(super) harness: Harness,
    /// The output ports of storage cells, as hierarchical names.
    pub(super) forced_ports: Vec<String>,
}

impl Writer<'_> {
    pub(super) fn state_input(&self, flip_flop: usize) -> usize {
        self.circuit.primary_inputs().len() + flip_flop
    }
}

pub(super) fn step(Step { name, index }: &Step) -> String {
    verbatim_identifier(name) + &index.map_or(String::new(), |index| format!("[{index}]"))
}

pub(super) fn reference(path: &Path) -> String {
    path.iter().fold("dut".to_owned(), |text, next| format!("{text}.{}", step(next)))
}

/// A value as the source spells it.
pub(super) fn spelt(value: u8, radix: Radix) -> String {
    match (radix, TRIT_CODES[usize::from(value)]) {
        (Radix::BINARY, _) => format!("1'b{value}"),
        (_, [high, low]) => format!("2'b{high}{low}"),
    }
}
