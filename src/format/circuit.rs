//! The circuit formats, and the way in and out for all of them.

use std::path::{Path, PathBuf};

use super::source::{Source, extension};
use super::{blif, detect, dot, edif, mvl, pla, table, verilog, write_atomically};
use crate::design::Design;
use crate::library::Library;
use crate::notes::Notes;
use crate::{Circuit, Error, Result};

/// A format that circuits are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum SourceFormat {
    /// This project's netlist, or ISCAS .bench
    #[value(alias = "bench")]
    Mvl,
    /// BLIF
    Blif,
    /// BLIF-MV
    BlifMv,
    /// Espresso's PLA
    Pla,
    /// EDIF 2 0 0
    Edif,
    /// Structural Verilog, bit by bit
    Verilog,
    /// The Verilog of MRCS, in which two bits are a trit
    Mrcs,
    /// A truth table from a spreadsheet
    Csv,
    /// A truth table of the TQM minimiser
    TernaryTable,
}

/// A format that circuits are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum CircuitFormat {
    /// This project's netlist (.mvl)
    Mvl,
    /// ISCAS netlist (.bench)
    Bench,
    /// BLIF-MV (.mv)
    BlifMv,
    /// Verilog, with each value as a binary number (.v)
    Verilog,
    /// A drawing for Graphviz (.dot)
    Dot,
}

impl CircuitFormat {
    /// The format that the extension of `path` stands for.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        Some(match extension(path.as_ref()).as_str() {
            "mvl" => Self::Mvl,
            "bench" => Self::Bench,
            "mv" | "blifmv" | "blif-mv" => Self::BlifMv,
            "v" => Self::Verilog,
            "dot" | "gv" => Self::Dot,
            _ => return None,
        })
    }
}

/// How to read a circuit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format. By default it is told from the content, and then from the extension.
    pub format: Option<SourceFormat>,
    /// The module, model or cell to read, of a file with several.
    pub top: Option<String>,
    /// A file that defines the library cells of a netlist in BLIF, EDIF or Verilog: Liberty,
    /// Verilog models or a cell file, told by its content.
    pub cells: Option<PathBuf>,
    /// Any number of further such files.
    pub libraries: Vec<PathBuf>,
}

impl ReadOptions {
    fn cell_files(&self) -> impl Iterator<Item = &Path> {
        self.cells.iter().chain(&self.libraries).map(PathBuf::as_path)
    }
}

/// A circuit as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The circuit.
    pub circuit: Circuit,
    /// What the reader left out or decided, in words for the user.
    pub notes: Vec<String>,
}

impl Circuit {
    /// Reads a circuit in any supported format; `-` is standard input.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::read_with(path, &ReadOptions::default())?.circuit)
    }

    /// As [`Self::read`], with options, and with the reader's notes.
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Reading> {
        let path = path.as_ref();
        let source = Source::read(path)?;
        let library = super::library::read(options.cell_files(), &source.text)?;
        source.parse(|text| parse(text, &extension(path), options, &library))
    }

    /// Reads the text of a circuit in any supported format.
    pub fn parse(text: &str) -> Result<Self> {
        Ok(parse(text, "", &ReadOptions::default(), &Library::default())?.circuit)
    }

    /// Writes the circuit, atomically, in the format that the extension names.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = match CircuitFormat::of_path(path) {
            None if extension(path).is_empty() => CircuitFormat::Mvl,
            known => known.ok_or_else(|| {
                Error::new(format!("circuits are not written as `.{}`", extension(path)))
                    .with_help("use .mvl, .bench, .mv, .v or .dot")
            })?,
        };
        write_atomically(path, self.to_text(format)?)
    }

    /// The circuit as a file of that format.
    pub fn to_text(&self, format: CircuitFormat) -> Result<String> {
        match format {
            CircuitFormat::Mvl => Ok(mvl::write_mvl(self)),
            CircuitFormat::Bench => mvl::write_bench(self),
            CircuitFormat::BlifMv => blif::write(self),
            CircuitFormat::Verilog => verilog::write_circuit(self),
            CircuitFormat::Dot => Ok(dot::write(self)),
        }
    }
}

pub(super) fn parse(
    text: &str,
    extension: &str,
    options: &ReadOptions,
    library: &Library,
) -> Result<Reading> {
    use SourceFormat::*;
    let format = options.format.unwrap_or_else(|| detect::format_of(text, extension));
    let (mut notes, top) = (Notes::default(), options.top.as_deref());
    if matches!(format, Mvl | Pla | Csv | TernaryTable)
        && (top.is_some() || options.cell_files().next().is_some())
    {
        notes.say("--top and --cells are not used: this format has no hierarchy");
    }
    let design = Design::new(library, &mut notes);
    let circuit = match format {
        Mvl => mvl::read(text),
        Blif | BlifMv => blif::read(text, design, top, format == BlifMv),
        Pla => pla::read(text, design),
        Edif => edif::read(text, design, top),
        Verilog | Mrcs => {
            verilog::read(text, design, top, options.format.map(|given| given == Mrcs))
        }
        Csv => table::read_csv(text, &mut notes),
        TernaryTable => table::read_ternary(text, &mut notes),
    }?;
    Ok(Reading { circuit, notes: notes.into_lines() })
}
