//! What a pattern file holds, in whichever format.

use crate::{Circuit, Error, Patterns, Result, simulate};

/// Patterns for one circuit, in the order of its [columns](Circuit::column_names) and outputs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatternFile {
    /// The input vectors.
    pub patterns: Patterns,
    /// One row for each pattern, if the file gives any. What it leaves out is a don't-care.
    pub responses: Option<Patterns>,
}

impl PatternFile {
    /// Patterns, and their responses if those are known.
    pub fn new(patterns: Patterns, responses: Option<Patterns>) -> Self {
        Self { patterns, responses }
    }

    pub(super) fn require_for(&self, circuit: &Circuit) -> Result<()> {
        self.patterns.require_over(&circuit.column_radices())?;
        if let Some(responses) = &self.responses {
            responses.require_over(&circuit.output_radices())?;
            if responses.len() != self.patterns.len() {
                return Err(Error::mismatch("there is not one response for each pattern"));
            }
        }
        Ok(())
    }

    /// The responses of the file, or else the good circuit's.
    pub(super) fn expected(&self, circuit: &Circuit) -> Result<Patterns> {
        self.responses.clone().map_or_else(|| simulate(circuit, &self.patterns, None), Ok)
    }

    /// Each pattern with its response, which is empty if there are none.
    pub(super) fn rows(&self) -> impl Iterator<Item = (&[u8], &[u8])> {
        let response = |row| self.responses.as_ref().map_or(&[][..], |rows| rows.row(row));
        self.patterns.rows().enumerate().map(move |(row, pattern)| (pattern, response(row)))
    }
}
