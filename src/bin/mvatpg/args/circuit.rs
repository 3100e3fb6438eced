//! The circuit to work on.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use mvatpg::format::{Digits, ReadOptions, Reading, SourceFormat};
use mvatpg::{Basis, Circuit, Result};

use super::spice::SpiceArgs;
use crate::{output, verbose};

#[derive(clap::Args)]
pub(crate) struct CircuitArgs {
    /// The circuit, in any supported format, gzipped or not, or a folder of its files; - is standard input
    #[arg(value_name = "CIRCUIT")]
    circuit: PathBuf,
    /// Read a binary netlist as M-valued, gate for gate; for SPICE, the number of levels
    #[arg(long, value_name = "M", help_heading = "Circuit")]
    radix: Option<usize>,
    /// The algebra in which --radix reads the gates
    #[arg(long, value_enum, default_value_t, requires = "radix", help_heading = "Circuit")]
    basis: Basis,
    /// Show the values of ternary nets as - 0 +, and take them so in flags
    #[arg(long, help_heading = "Circuit")]
    balanced: bool,
    /// The format of the circuit [default: told from its content]
    #[arg(long, value_enum, value_name = "FORMAT", help_heading = "Circuit")]
    read_as: Option<SourceFormat>,
    /// The module, model, subcircuit or cell to read, of a file with several
    #[arg(long, value_name = "NAME", help_heading = "Circuit")]
    top: Option<String>,
    /// Liberty, Verilog models, SPICE or a cell file that define the netlist's cells; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Circuit")]
    cells: Vec<PathBuf>,
    /// Take the outputs of this cell or module as unknown, and its inputs as unobserved; may be repeated
    #[arg(long, value_name = "CELL", help_heading = "Circuit")]
    black_box: Vec<String>,
    /// Tie each net that nothing drives to this value, or to 0 [default: refuse such nets]
    #[arg(long, value_name = "VALUE", num_args = 0..=1, default_missing_value = "0", value_parser = clap::value_parser!(u8).range(..32), help_heading = "Circuit")]
    tie_undriven: Option<u8>,
    #[command(flatten)]
    spice: SpiceArgs,
    #[arg(skip)]
    files: OnceLock<Vec<PathBuf>>,
}

impl CircuitArgs {
    pub(crate) fn path(&self) -> &Path {
        &self.circuit
    }

    /// All that [`Self::load`] has read.
    pub(crate) fn files(&self) -> Vec<&Path> {
        let files = self.files.get().expect("the circuit is loaded first");
        files.iter().map(PathBuf::as_path).chain([self.path()]).collect()
    }

    pub(crate) fn load(&self) -> Result<Circuit> {
        self.load_other(&self.circuit)
    }

    /// For a command that adds cells of the library.
    pub(crate) fn load_with_all_models(&self) -> Result<Circuit> {
        let mut options = ReadOptions::default();
        options.all_models = true;
        self.read(&self.circuit, options)
    }

    /// Reads another file with the same options.
    pub(crate) fn load_other(&self, path: &Path) -> Result<Circuit> {
        self.read(path, ReadOptions::default())
    }

    fn read(&self, path: &Path, mut options: ReadOptions) -> Result<Circuit> {
        (options.format, options.top, options.libraries) =
            (self.read_as, self.top.clone(), self.cells.clone());
        (options.black_boxes, options.tie_undriven) = (self.black_box.clone(), self.tie_undriven);
        options.spice = self.spice.options(self.radix);
        let Reading { circuit, notes, files, .. } = Circuit::read_with(path, &options)?;
        self.files.get_or_init(|| files);
        output::notes(&notes);
        let mut circuit = match self.radix {
            Some(radix) => circuit.lift(radix, self.basis)?,
            None => circuit,
        };
        if self.balanced {
            circuit.show_digits(Digits::Balanced);
        }
        if verbose::is_enabled() {
            let (gates, lines) = (circuit.gate_count(), circuit.line_count());
            verbose::end_phase("reading", &[("gates", &gates), ("lines", &lines)]);
        }
        Ok(circuit)
    }
}
