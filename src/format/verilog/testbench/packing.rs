//! Values side by side in one vector, each as a binary number, the first on the left.

use std::ops::Range;

use crate::circuit::coding::bit_count;
use crate::logic::{DONT_CARE, Radix};

/// Simulators limit the length of a token, so longer literals are split.
const LITERAL_BITS: usize = 1024;

pub(super) struct Packing {
    pub(super) radices: Vec<Radix>,
    /// The highest and the lowest bit of each value.
    slices: Vec<(usize, usize)>,
    pub(super) high: usize,
}

impl Packing {
    pub(super) fn of(radices: Vec<Radix>) -> Self {
        let width: usize = radices.iter().map(|&radix| bit_count(radix)).sum();
        let mut low = width;
        let slice = |&radix: &Radix| {
            low -= bit_count(radix);
            (low + bit_count(radix) - 1, low)
        };
        Self { slices: radices.iter().map(slice).collect(), radices, high: width.saturating_sub(1) }
    }

    /// The bits of one value in `vector`.
    pub(super) fn slice(&self, vector: &str, value: usize) -> String {
        let (high, low) = self.slices[value];
        format!("{vector}[{high}:{low}]")
    }

    /// The bits of several, unless there are none.
    pub(super) fn span(&self, vector: &str, values: Range<usize>) -> Option<String> {
        let slices = &self.slices[values];
        Some(format!("{vector}[{}:{}]", slices.first()?.0, slices.last()?.1))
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
        concatenation(&(0..bits.len()).step_by(LITERAL_BITS).map(part).collect::<Vec<_>>())
    }
}

/// A vector of no values still has one bit.
pub(super) fn concatenation(parts: &[String]) -> String {
    match parts {
        [] => "1'b0".to_owned(),
        [only] => only.clone(),
        _ => format!("{{{}}}", parts.join(", ")),
    }
}
