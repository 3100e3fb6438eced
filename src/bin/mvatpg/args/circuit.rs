//! The circuit to work on.

use std::path::{Path, PathBuf};

use mvatpg::{Basis, Circuit, Result};

#[derive(clap::Args)]
pub(crate) struct CircuitArgs {
    /// The circuit, in any supported format, gzipped or not; - is standard input
    #[arg(value_name = "CIRCUIT")]
    circuit: PathBuf,
    /// Read a binary netlist as M-valued, gate for gate
    #[arg(long, value_name = "M", help_heading = "Circuit")]
    radix: Option<usize>,
    /// The algebra in which --radix reads the gates
    #[arg(long, value_enum, default_value_t, requires = "radix", help_heading = "Circuit")]
    basis: Basis,
}

impl CircuitArgs {
    pub(crate) fn path(&self) -> &Path {
        &self.circuit
    }

    pub(crate) fn load(&self) -> Result<Circuit> {
        self.load_other(&self.circuit)
    }

    /// Reads another file with the same options.
    pub(crate) fn load_other(&self, path: &Path) -> Result<Circuit> {
        let circuit = Circuit::read(path)?;
        match self.radix {
            Some(radix) => circuit.lift(radix, self.basis),
            None => Ok(circuit),
        }
    }
}
