//! The scan chains of a circuit, and the pins through which a tester reaches it.

use std::ops::Range;

use super::coding::Coding;
use crate::logic::{DONT_CARE, Digits, Radix};

/// The scan chains that [`Circuit::find_scan`](crate::Circuit::find_scan) has traced.
///
/// [`Display`](std::fmt::Display) lists them, and [`Serialize`](serde::Serialize) gives the object
/// that `--json` prints.
#[derive(Clone, Debug)]
pub struct Scan {
    pub(crate) chains: Vec<ScanChain>,
    /// Port by port, each from the left.
    pub(crate) pins: Vec<Pin>,
    /// Each port of the top module with its pins. One that is connected by position has no name.
    pub(crate) ports: Vec<(String, Range<usize>)>,
    pub(crate) coding: Coding,
    pub(crate) digits: Digits,
    /// The flip-flops and latches in no chain.
    pub(crate) unscanned: Vec<String>,
    /// The flip-flops in a chain whose captured values are not compared.
    pub(crate) unobserved: Vec<String>,
    /// The source is Verilog with these ports. Otherwise they are those of its clocked Verilog.
    pub(crate) fits_source: bool,
    /// The most gates between a clock pin and a flip-flop.
    pub(crate) clock_depth: usize,
}

/// An input or output of the design, which carries one digit.
#[derive(Clone, Debug)]
pub(crate) struct Pin {
    pub(crate) name: String,
    pub(crate) radix: Radix,
    /// The wires that spell its digit in the [`Coding`], from the left.
    pub(crate) bits: Vec<String>,
    pub(crate) role: PinRole,
    /// The value that it must have for the chains to shift.
    pub(crate) in_shift: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PinRole {
    /// An index into the circuit's inputs.
    Input(usize),
    Output(usize),
    /// It is pulsed once in each shift and each capture. If logic reads it too, the circuit has it
    /// as an input that is held at `rest`.
    Clock {
        rest: u8,
    },
    /// An input that the circuit leaves out, with its value in a capture. Unless it `is_needed`,
    /// another value would do as well.
    Held {
        value: u8,
        is_needed: bool,
    },
    Supply(bool),
    /// A bidirectional port that nothing uses.
    Open,
}

/// Flip-flops of one radix that shift a digit from each to the next.
#[derive(Clone, Debug)]
pub struct ScanChain {
    pub(crate) scan_in: String,
    pub(crate) scan_out: String,
    /// The same two as indices into the pins.
    pub(crate) input: usize,
    pub(crate) output: usize,
    /// From the scan input on.
    pub(crate) cells: Vec<ScanCell>,
    /// What comes out for each digit that went in. Inverters make this differ from the digit.
    pub(crate) through: Vec<u8>,
}

#[derive(Clone, Debug)]
pub(crate) struct ScanCell {
    /// An index into the circuit's flip-flops.
    pub(crate) flip_flop: usize,
    /// What patterns call it.
    pub(crate) name: String,
    /// The library cell's instance, if it is in one.
    pub(crate) instance: Option<String>,
    /// An index into the pins.
    pub(crate) clock: usize,
    /// What it holds for each digit that was shifted in.
    pub(crate) holds: Vec<u8>,
}

impl Scan {
    /// The chains, in the order of their scan inputs.
    pub fn chains(&self) -> &[ScanChain] {
        &self.chains
    }

    /// The flip-flops and latches that are in no chain. Their values are unknown.
    pub fn unscanned(&self) -> &[String] {
        &self.unscanned
    }

    /// The flip-flops that are in a chain, but whose captured values cannot be relied on.
    pub fn unobserved(&self) -> &[String] {
        &self.unobserved
    }

    /// The shifts that one load takes: the length of the longest chain.
    pub(crate) fn length(&self) -> usize {
        self.chains.iter().map(|chain| chain.cells.len()).max().unwrap_or(0)
    }
}

impl ScanChain {
    /// The input that feeds the chain.
    pub fn scan_in(&self) -> &str {
        &self.scan_in
    }

    /// The output that shows its last flip-flop.
    pub fn scan_out(&self) -> &str {
        &self.scan_out
    }

    /// The radix of its flip-flops.
    pub fn radix(&self) -> usize {
        self.through.len()
    }

    /// Its flip-flops as patterns name them, from the scan input on.
    pub fn flip_flops(&self) -> impl ExactSizeIterator<Item = &str> {
        self.cells.iter().map(|cell| cell.name.as_str())
    }

    /// The digit at the scan output that shows `value` in a cell. A don't-care stays one, here and
    /// in the methods below.
    pub(crate) fn digit_showing(&self, cell: &ScanCell, value: u8) -> u8 {
        image(&self.through, cell.digit_loading(value))
    }

    /// The opposite of [`Self::digit_showing`].
    pub(crate) fn value_shown(&self, cell: &ScanCell, digit: u8) -> u8 {
        cell.value_loaded(self.digit_behind(digit))
    }

    /// The digit at the scan input that comes out as `shown`.
    pub(crate) fn digit_behind(&self, shown: u8) -> u8 {
        preimage(&self.through, shown)
    }
}

impl ScanCell {
    /// The digit at the scan input that leaves `value` in the cell.
    pub(crate) fn digit_loading(&self, value: u8) -> u8 {
        preimage(&self.holds, value)
    }

    /// The opposite of [`Self::digit_loading`].
    pub(crate) fn value_loaded(&self, digit: u8) -> u8 {
        image(&self.holds, digit)
    }
}

fn image(permutation: &[u8], value: u8) -> u8 {
    permutation.get(usize::from(value)).copied().unwrap_or(DONT_CARE)
}

fn preimage(permutation: &[u8], value: u8) -> u8 {
    permutation.iter().position(|&own| own == value).map_or(DONT_CARE, |at| at as u8)
}
