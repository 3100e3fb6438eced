//! Literals such as `12`, `2'b01` and `8'sh7f`.

use num_bigint::BigUint;

use crate::limits::require_width;
use crate::{Error, Result};

/// The least width of a number that gives none.
pub(super) const INTEGER_BITS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Low,
    High,
    Unknown,
    Floating,
}

pub(super) struct Number {
    /// The least significant first. The last one stands for the rest of the width too.
    digits: Vec<Level>,
    pub(super) width: usize,
    pub(super) is_signed: bool,
    /// It has no width of its own and starts with x or z, which then fills any width.
    pub(super) is_filling: bool,
}

impl Number {
    pub(super) fn decimal(text: &str) -> Result<Self> {
        let number = Self::based(None, &format!("'sd{text}"))?;
        Ok(Self { width: number.width.max(number.digits.len()), ..number })
    }

    /// `text` starts at the apostrophe.
    pub(super) fn based(size: Option<&str>, text: &str) -> Result<Self> {
        let malformed = || {
            Error::new(format!("`{}{text}` is not a whole number", size.unwrap_or_default()))
                .with_help("write a width, a base and digits of that base, as in 4'b0110")
        };
        let lower = text[1..].to_ascii_lowercase().replace(['_', ' ', '\t'], "");
        let (base, symbols) = lower.trim_start_matches('s').split_at(1);
        require_width(symbols.len())?;
        let level = |is_high| if is_high { Level::High } else { Level::Low };
        let mut digits = Vec::new();
        if base == "d" && !matches!(symbols, "x" | "z" | "?") {
            let value = BigUint::parse_bytes(symbols.as_bytes(), 10).ok_or_else(malformed)?;
            digits.extend((0..value.bits().max(1)).map(|at| level(value.bit(at))));
        } else {
            let bits = match base {
                "h" => 4,
                "o" => 3,
                _ => 1,
            };
            for symbol in symbols.chars().rev() {
                let four = match symbol {
                    'x' => [Level::Unknown; 4],
                    'z' | '?' => [Level::Floating; 4],
                    _ => {
                        let value = symbol.to_digit(1 << bits).ok_or_else(malformed)?;
                        [0, 1, 2, 3].map(|at| level(value >> at & 1 == 1))
                    }
                };
                digits.extend(&four[..bits]);
            }
        }
        let width = match size {
            Some(size) => size.replace('_', "").parse().ok().filter(|&width| width > 0),
            None => Some(digits.len().max(INTEGER_BITS)),
        };
        if *digits.last().ok_or_else(malformed)? == Level::High {
            digits.push(Level::Low);
        }
        let width = require_width(width.ok_or_else(malformed)?)?;
        let is_filling = size.is_none() && digits.last() != Some(&Level::Low);
        Ok(Self { digits, width, is_signed: lower.starts_with('s'), is_filling })
    }

    /// Each bit, the least significant first.
    pub(super) fn levels(&self) -> impl Iterator<Item = Level> {
        (0..self.width).map(|at| self.digits[at.min(self.digits.len() - 1)])
    }
}
