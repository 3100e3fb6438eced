//! The circuit formats, and the way in and out for all of them.

use std::path::Path;

use super::source::{Source, extension};
use super::{mvl, write_atomically};
use crate::{Circuit, Error, Result};

/// A format of circuit files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum CircuitFormat {
    /// This project's netlist (.mvl)
    Mvl,
    /// ISCAS netlist (.bench)
    Bench,
}

impl CircuitFormat {
    /// The format that the extension of `path` stands for.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        Some(match extension(path.as_ref()).as_str() {
            "mvl" => Self::Mvl,
            "bench" => Self::Bench,
            _ => return None,
        })
    }
}

impl Circuit {
    /// Reads a circuit in any supported format; `-` is standard input.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Source::read(path.as_ref())?.parse(Self::parse)
    }

    /// Reads `.mvl` or `.bench` text.
    pub fn parse(text: &str) -> Result<Self> {
        mvl::read(text)
    }

    /// Writes the circuit, atomically, in the format that the extension names.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = match CircuitFormat::of_path(path) {
            None if extension(path).is_empty() => CircuitFormat::Mvl,
            known => known.ok_or_else(|| {
                Error::new(format!("no circuit format has the extension `.{}`", extension(path)))
                    .with_help("use .mvl or .bench")
            })?,
        };
        write_atomically(path, self.to_text(format)?)
    }

    /// The circuit as a file of that format.
    pub fn to_text(&self, format: CircuitFormat) -> Result<String> {
        match format {
            CircuitFormat::Mvl => Ok(mvl::write_mvl(self)),
            CircuitFormat::Bench => mvl::write_bench(self),
        }
    }
}
