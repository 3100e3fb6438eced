//! Plain and balanced digits. They are two spellings of the same values, which count from 0.

use super::{Radix, digit, parse_digit};

const BALANCED: [char; 3] = ['-', '0', '+'];

/// The balanced zero, where `0` would be taken for the least value.
pub(crate) const BALANCED_ZERO: char = 'z';

/// How the values of ternary nets are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Digits {
    /// 0, 1 and 2.
    #[default]
    Plain,
    /// Minus, zero and plus.
    Balanced,
}

impl Digits {
    /// The digits of a net with so many values: only a ternary one has balanced digits.
    pub fn at_radix(self, radix: usize) -> Self {
        if radix == BALANCED.len() { self } else { Self::Plain }
    }

    pub(crate) fn on(self, radix: Radix) -> Self {
        self.at_radix(radix.count())
    }

    /// The digit of a value; `x` for a don't-care.
    pub fn symbol(self, value: u8) -> char {
        match (self, BALANCED.get(usize::from(value))) {
            (Self::Balanced, Some(&symbol)) => symbol,
            _ => digit(value),
        }
    }

    /// The value of a digit. The balanced zero may be written `z` too.
    pub fn value(self, symbol: char) -> Option<u8> {
        match self {
            Self::Plain => parse_digit(symbol),
            Self::Balanced if symbol.eq_ignore_ascii_case(&BALANCED_ZERO) => Some(1),
            Self::Balanced => (0..).zip(BALANCED).find(|it| it.1 == symbol).map(|it| it.0),
        }
    }

    /// Balanced if `text` has a digit that is no plain one, and otherwise these.
    pub fn unless_shown_by(self, text: &str) -> Self {
        let is_sign = |symbol| symbol != '0' && Self::Balanced.value(symbol).is_some();
        if text.contains(is_sign) { Self::Balanced } else { self }
    }

    /// One digit for each value.
    pub(crate) fn row<'a>(
        self,
        values: &[u8],
        radices: impl IntoIterator<Item = &'a Radix>,
    ) -> String {
        let symbol = |(&value, &radix)| self.on(radix).symbol(value) as u8;
        // Every symbol is ASCII, and bytes are collected several times faster than characters.
        let bytes = match self {
            Self::Plain => values.iter().map(|&value| digit(value) as u8).collect(),
            Self::Balanced => values.iter().zip(radices).map(symbol).collect(),
        };
        String::from_utf8(bytes).expect("ASCII is UTF-8")
    }

    /// As in `0 to 3`, for a message.
    pub(crate) fn range(self, radix: Radix) -> String {
        match self.on(radix) {
            Self::Plain => format!("0 to {}", digit(radix.top())),
            Self::Balanced => "-, 0 or +".to_owned(),
        }
    }
}
