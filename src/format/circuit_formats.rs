//! The formats that circuits are read from and written in.

use std::path::Path;

use super::source::extension;
use crate::{Error, Result};

/// A format that circuits are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum SourceFormat {
    /// This project's netlist, or ISCAS .bench
    #[cfg_attr(feature = "cli", value(alias = "bench"))]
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
    /// AIGER, in ASCII or binary
    Aiger,
    /// Transistors in SPICE or CDL
    #[cfg_attr(feature = "cli", value(alias = "cdl"))]
    Spice,
}

impl SourceFormat {
    pub(super) fn is_verilog(self) -> bool {
        matches!(self, Self::Verilog | Self::Mrcs)
    }
}

/// A format that circuits are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
    /// Structural Verilog with flip-flops, clocks and library cells, as scan insertion writes
    ClockedVerilog,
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

    /// The format that [`crate::Circuit::write`] gives `path`, which is `.mvl` if it has no extension.
    pub fn for_writing(path: impl AsRef<Path>) -> Result<Self> {
        let extension = extension(path.as_ref());
        Self::of_path(path).or(extension.is_empty().then_some(Self::Mvl)).ok_or_else(|| {
            Error::new(format!("circuits are not written as `.{extension}`"))
                .with_help("use .mvl, .bench, .mv, .v or .dot")
        })
    }
}
