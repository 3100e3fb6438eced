//! `mvatpg scan`.

use std::path::{Path, PathBuf};

use mvatpg::Result;
use mvatpg::format::{CircuitFormat, StagedFiles};
use mvatpg::scan::{InsertOptions, insert};
use serde_json::json;

use crate::args::circuit::CircuitArgs;
use crate::args::outputs::{self, file_to_write};
use crate::{Global, Outcome, output, verbose};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The file to write: .v for clocked Verilog, or .mvl [default: .mvl on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format to write, whatever the extension
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Option<CircuitFormat>,
    /// The number of chains [default: one for each radix]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    chains: Option<u32>,
    /// The input that clocks all chains in test mode; a new name adds one [default: the commonest clock]
    #[arg(long, value_name = "PORT")]
    scan_clock: Option<String>,
    #[command(flatten)]
    circuit: CircuitArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg scan gates.v --cells cells.lib --chains 4 -o scanned.v
  mvatpg generate scanned.v --cells cells.lib --scan -o tb.v
  mvatpg scan counter.mvl -o scanned.mvl

A library netlist keeps its cells and names. It gets the library's scan flip-flops, or else its
multiplexers. Latches are not scanned.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let circuit = args.circuit.load_with_all_models()?;
    let path = file_to_write(args.output.as_deref());
    outputs::check(path, &args.circuit.files())?;
    let format = match (args.to, path) {
        (None, Some(path)) => CircuitFormat::for_writing(path)?,
        (format, _) => format.unwrap_or(CircuitFormat::Mvl),
    };
    let mut options = InsertOptions::default();
    (options.chains, options.clock) = (args.chains.map(|it| it as usize), args.scan_clock.clone());
    let insertion = insert(&circuit, format, &options)?;
    verbose::end_phase("scan insertion", &[("chains", &insertion.chains.len())]);
    output::notes(&insertion.notes);

    let (mut staged, mut object) = (StagedFiles::default(), json!(insertion));
    match path {
        Some(path) => object["output"] = path.to_string_lossy().into(),
        None => object["text"] = insertion.text.as_str().into(),
    }
    if path.is_some() || !global.json {
        staged.add(path.unwrap_or(Path::new("-")), insertion.text.clone())?;
    }
    staged.commit_after(|| match (global.json, path) {
        (true, _) => output::print_json(&object),
        (false, Some(_)) => output::print(&insertion),
        (false, None) => {
            output::remark(insertion.to_string().trim_end());
            Ok(())
        }
    })?;
    Ok(Outcome::Done)
}
