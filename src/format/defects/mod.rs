//! Defect tables: the rows in which each defect of a cell or gate gives a wrong response.

mod bind;
mod parse;

use std::path::Path;

use super::source::Source;
use crate::{Circuit, Result};

impl Circuit {
    /// Reads defect tables, and gives their defects to each instance of their cells and gates.
    /// Returns remarks for a person to read.
    ///
    /// The [model](crate::FaultModel) `defect` then lists those, and `NET/defect:NAME` names one.
    /// Lift a circuit first.
    pub fn read_defects(&mut self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        Source::read(path.as_ref())?.parse(|text| add(text, self))
    }

    /// Reads the text of such a file.
    pub fn parse_defects(&mut self, text: &str) -> Result<Vec<String>> {
        Source::of_text(text)?.parse(|text| add(text, self))
    }
}

/// After an error the circuit is as it was.
pub(crate) fn add(text: &str, circuit: &mut Circuit) -> Result<Vec<String>> {
    let (defects, notes) = bind::bind(circuit, &parse::sections(text)?)?;
    circuit.defects = defects;
    Ok(notes)
}
