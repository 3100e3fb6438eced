//! The digits that a circuit was written in, and those in which its values are shown.

use super::{Circuit, Line, Net};
use crate::logic::Digits;

impl Circuit {
    /// Whether its source is in balanced ternary: `.mvl` that says so, MRCS or a balanced table.
    /// `.mvl` is then written in those digits.
    pub fn is_balanced(&self) -> bool {
        self.origin.is_balanced
    }

    /// Chooses the digits of ternary nets in all text that is made from now on: names of stuck-at
    /// faults, pattern files, reports, cubes and messages. Values as numbers always count from 0.
    ///
    /// ```
    /// use mvatpg::format::Digits;
    /// use mvatpg::{Circuit, FaultList};
    ///
    /// let mut circuit = Circuit::parse("RADIX(3) INPUT(a) OUTPUT(f) f = NOT(a)")?;
    /// let faults = FaultList::named(&circuit, ["a/sa0", "f/saz"])?;
    /// assert!(faults.names(&circuit).eq(["a/sa0", "f/sa1"]));
    /// circuit.show_digits(Digits::Balanced);
    /// assert!(faults.names(&circuit).eq(["a/sa-", "f/saz"]));
    /// # Ok::<(), mvatpg::Error>(())
    /// ```
    pub fn show_digits(&mut self, digits: Digits) {
        self.digits = digits;
    }

    /// Those that were [chosen](Self::show_digits); plain by default, whatever the source has.
    pub fn digits(&self) -> Digits {
        self.digits
    }

    /// A pattern or an input vector in those digits.
    pub fn pattern_text(&self, pattern: &[u8]) -> String {
        // The columns of a second cycle repeat the first inputs.
        self.digits.row(pattern, self.input_radices.iter().cycle())
    }

    /// Takes over both choices from the circuit that it was made from.
    pub(crate) fn inherit_digits(&mut self, source: &Self) {
        (self.origin.is_balanced, self.digits) = (source.is_balanced(), source.digits);
    }

    pub(crate) fn net_digits(&self, net: Net) -> Digits {
        self.digits.on(self.radix(net))
    }

    pub(crate) fn line_digits(&self, line: Line) -> Digits {
        self.net_digits(self.line_net(line))
    }

    /// The digits of the gates in a file that is written.
    pub(crate) fn written_digits(&self) -> Digits {
        let has_trits = || self.functions.iter().any(|it| it.output().count() == 3);
        match self.is_balanced() || self.digits == Digits::Balanced {
            true if has_trits() => Digits::Balanced,
            _ => Digits::Plain,
        }
    }
}
