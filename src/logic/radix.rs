//! How many values a net has, and how a value is written.

use std::fmt;
use std::ops::Range;

use crate::{Error, Result};

/// Stands for "any value" in a table row or a pattern.
pub(crate) const DONT_CARE: u8 = u8::MAX;

/// The number of values of a net, from 2 to 32.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Radix(u8);

impl Radix {
    pub(crate) const BINARY: Self = Self(2);
    pub(crate) const TERNARY: Self = Self(3);
    pub(crate) const MAX: usize = 32;

    pub(crate) fn new(values: usize) -> Result<Self> {
        if (2..=Self::MAX).contains(&values) {
            Ok(Self(values as u8))
        } else {
            Err(Error::new(format!("radix {values} is out of range"))
                .with_help("a radix is from 2 to 32"))
        }
    }

    /// `m`, the number of values.
    pub(crate) fn count(self) -> usize {
        usize::from(self.0)
    }

    /// `p = m - 1`, the greatest value.
    pub(crate) fn top(self) -> u8 {
        self.0 - 1
    }

    /// The number of thermometer planes that hold a value.
    pub(crate) fn planes(self) -> usize {
        self.count() - 1
    }

    pub(crate) fn values(self) -> Range<u8> {
        0..self.0
    }

    /// The index of `vector` among all over these radices, the first position most significant.
    pub(crate) fn row_index(radices: &[Self], vector: &[u8]) -> usize {
        let next = |row, (&value, radix): (&u8, &Self)| row * radix.count() + usize::from(value);
        vector.iter().zip(radices).fold(0, next)
    }

    /// How many vectors these radices span, unless that overflows.
    pub(crate) fn vector_count(radices: &[Self]) -> Option<usize> {
        radices.iter().try_fold(1_usize, |rows, radix| rows.checked_mul(radix.count()))
    }
}

impl fmt::Display for Radix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The digit of a value: `0-9`, then `a-v`; `x` for a don't-care.
pub(crate) fn digit(value: u8) -> char {
    // With no table, so that a row of them is vectorised.
    char::from(match value {
        0..10 => b'0' + value,
        10..32 => b'a' + value - 10,
        _ => b'x',
    })
}

/// The value of a digit in either case.
pub(crate) fn parse_digit(digit: char) -> Option<u8> {
    digit.to_digit(Radix::MAX as u32).map(|value| value as u8)
}

/// One digit, or a decimal number.
pub(crate) fn parse_value(text: &str) -> Option<u8> {
    match text.as_bytes() {
        &[only] => parse_digit(only.into()),
        _ => text.parse().ok().filter(|&value| usize::from(value) < Radix::MAX),
    }
}

/// Every vector over some radices, ascending, the first position most significant.
pub(crate) struct Vectors<'a> {
    radices: &'a [Radix],
    next: Option<Vec<u8>>,
}

impl<'a> Vectors<'a> {
    pub(crate) fn over(radices: &'a [Radix]) -> Self {
        Self { radices, next: Some(vec![0; radices.len()]) }
    }
}

impl Iterator for Vectors<'_> {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        let current = self.next.take()?;
        if let Some(carry) = (0..current.len()).rfind(|&i| current[i] < self.radices[i].top()) {
            let mut next = current.clone();
            next[carry] += 1;
            next[carry + 1..].fill(0);
            self.next = Some(next);
        }
        Some(current)
    }
}
