//! Values side by side in one vector, each as a binary number, the first on the left.

use crate::format::verilog::write::bit_count;
use crate::logic::{DONT_CARE, Radix};

/// Simulators limit the length of a token, so longer literals are split.
const LITERAL_BITS: usize = 1024;

pub(super) struct Packing {
    pub(super) radices: Vec<Radix>,
    /// The bits of each value, as `high:low`.
    slices: Vec<String>,
    pub(super) high: usize,
}

impl Packing {
    pub(super) fn of(radices: Vec<Radix>) -> Self {
        let width: usize = radices.iter().map(|&radix| bit_count(radix)).sum();
        let mut low = width;
        let slice = |&radix: &Radix| {
            low -= bit_count(radix);
            format!("{}:{low}", low + bit_count(radix) - 1)
        };
        Self { slices: radices.iter().map(slice).collect(), radices, high: width.saturating_sub(1) }
    }

    /// The bits of one value in `vector`.
    pub(super) fn slice(&self, vector: &str, value: usize) -> String {
        format!("{vector}[{}]", self.slices[value])
    }

    pub(super) fn literal(&self, row: &[u8]) -> String {
        let code = |(&value, &radix): (&u8, &Radix)| match value {
            DONT_CARE => "x".repeat(bit_count(radix)),
            _ => format!("{value:0width$b}", width = bit_count(radix)),
        };
        let bits: String = row.iter().zip(&self.radices).map(code).collect();
        let part = |at: usize| {
            let part = &bits[at..bits.len().min(at + LITERAL_BITS)];
            format!("{}'b{part}", part.len())
        };
        match &(0..bits.len()).step_by(LITERAL_BITS).map(part).collect::<Vec<_>>()[..] {
            [] => "1'b0".to_owned(),
            parts => concatenation(parts),
        }
    }
}

pub(super) fn concatenation(parts: &[String]) -> String {
    if let [only] = parts { only.clone() } else { format!("{{{}}}", parts.join(", ")) }
}
