//! Pattern files: input vectors, with or without responses.

mod columns;
mod pat;

use std::path::Path;

use super::source::Source;
use super::write_atomically;
use crate::{Circuit, Error, Patterns, Result};

/// A format of pattern files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum PatternFormat {
    /// This project's pattern file (.pat)
    #[default]
    Pat,
}

impl PatternFormat {
    /// The format that the extension of `path` stands for; `.pat` for any unknown one.
    pub fn of_path(_path: impl AsRef<Path>) -> Self {
        Self::Pat
    }
}

/// How the values of ternary nets are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Digits {
    /// 0, 1 and 2.
    #[default]
    Plain,
    /// Minus, zero and plus.
    Balanced,
}

/// Patterns for one circuit, with columns in the order of its inputs and outputs.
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

    /// Reads patterns for `circuit` in any supported format; `-` is standard input.
    pub fn read(path: impl AsRef<Path>, circuit: &Circuit) -> Result<Self> {
        Source::read(path.as_ref())?.parse(|text| Self::parse(text, circuit))
    }

    /// Reads the text of a pattern file.
    pub fn parse(text: &str, circuit: &Circuit) -> Result<Self> {
        pat::read(text, circuit)
    }

    /// Writes the patterns, atomically, in the format that the extension names.
    pub fn write(&self, path: impl AsRef<Path>, circuit: &Circuit) -> Result<()> {
        write_atomically(
            &path,
            self.to_text(circuit, PatternFormat::of_path(&path), Digits::Plain)?,
        )
    }

    /// The patterns as a file of that format.
    pub fn to_text(
        &self,
        circuit: &Circuit,
        format: PatternFormat,
        digits: Digits,
    ) -> Result<String> {
        self.patterns.require_over(circuit.input_radices())?;
        if let Some(responses) = &self.responses {
            responses.require_over(&circuit.output_radices())?;
            if responses.len() != self.patterns.len() {
                return Err(Error::new("there is not one response for each pattern"));
            }
        }
        match format {
            PatternFormat::Pat => Ok(pat::write(self, circuit, digits)),
        }
    }

    /// Each pattern with its response, which is empty if there are none.
    fn rows(&self) -> impl Iterator<Item = (&[u8], &[u8])> {
        let response = |row| self.responses.as_ref().map_or(&[][..], |rows| rows.row(row));
        self.patterns.rows().enumerate().map(move |(row, pattern)| (pattern, response(row)))
    }
}
