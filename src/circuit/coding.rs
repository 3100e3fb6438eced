//! How the wires of Verilog, and of a binary tester, spell a digit.

use super::interface::TRIT_CODES;
use crate::logic::Radix;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Coding {
    /// As a binary number.
    #[default]
    Binary,
    /// As MRCS does. No radix is above 3.
    Mrcs,
}

/// The wires that a digit takes, in either coding.
pub(crate) fn bit_count(radix: Radix) -> usize {
    radix.top().ilog2() as usize + 1
}

impl Coding {
    /// The wires of `value` as a binary number, the leftmost most significant.
    pub(crate) fn code(self, value: u8, radix: Radix) -> u8 {
        match (self, radix) {
            (Self::Mrcs, Radix::TERNARY) => {
                let [high, low] = TRIT_CODES[usize::from(value)];
                high << 1 | low
            }
            _ => value,
        }
    }

    /// Those wires as a literal of Verilog.
    pub(crate) fn literal(self, value: u8, radix: Radix) -> String {
        let (bits, code) = (bit_count(radix), self.code(value, radix));
        format!("{bits}'b{code:0bits$b}")
    }

    /// The value with this code, if any has it.
    pub(crate) fn value(self, code: u8, radix: Radix) -> Option<u8> {
        radix.values().find(|&value| self.code(value, radix) == code)
    }
}
