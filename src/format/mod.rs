//! Reading and writing circuits, patterns and fault files.

mod aiger;
mod blif;
mod bridges;
mod cell_file;
mod circuit;
mod circuit_formats;
pub(crate) mod defects;
mod detect;
mod dot;
mod edif;
mod escape;
mod faults;
mod files;
mod folder;
mod liberty;
mod library;
mod mistaken;
mod mvl;
mod patterns;
mod pla;
mod remarks;
mod sheet;
mod source;
mod spice;
mod staged;
mod table;
pub(crate) mod toml_file;
mod verilog;
pub(crate) mod words;

pub use circuit::{ReadOptions, Reading};
pub use circuit_formats::{CircuitFormat, SourceFormat};
pub(crate) use faults::{Claim, is_status_file, read_claims};
pub use faults::{fault_statuses, write_annotated_statuses, write_fault_statuses};
pub use patterns::{Digits, PatternFile, PatternFormat, PatternOptions, PatternReading};
pub(crate) use source::Source;
pub use spice::{Deck, SpiceOptions};
pub use staged::{StagedFiles, write_atomically};
pub use verilog::Dut;
pub(crate) use verilog::{
    require_writable as require_clocked_verilog, write_clocked as write_clocked_verilog,
};

use crate::logic::Radix;
use crate::{Circuit, Error, Result};

/// Refuses a circuit that a binary `format` cannot hold.
fn require_binary(circuit: &Circuit, format: &str, help: &str) -> Result<()> {
    let Some(net) = circuit.nets().find(|&net| circuit.radix(net) != Radix::BINARY) else {
        return Ok(());
    };
    let (name, radix) = (circuit.name(net), circuit.radix(net));
    Err(Error::unsupported(format!("{format} is binary, and `{name}` has radix {radix}"))
        .with_help(help))
}

#[cfg(test)]
mod tests;
