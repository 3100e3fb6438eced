//! `mvatpg convert`.

use std::path::PathBuf;

use mvatpg::Result;
use mvatpg::format::{CircuitFormat, StagedFiles};
use serde_json::json;

use crate::args::circuit::CircuitArgs;
use crate::args::outputs::{self, file_to_write};
use crate::{Global, Outcome, output};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The file to write, in the format that its extension names [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format to write, whatever the extension
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Option<CircuitFormat>,
    #[command(flatten)]
    circuit: CircuitArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg convert c432.bench --radix 3 -o c432.mvl
  mvatpg convert design.blif -o design.bench
  mvatpg convert adder.mvl --to dot | dot -Tsvg > adder.svg";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let circuit = args.circuit.load()?;
    let mut object = json!({ "gates": circuit.gate_count(), "lines": circuit.line_count() });
    let mut staged = StagedFiles::default();
    if let Some(path) = file_to_write(args.output.as_deref()) {
        outputs::check([path], &args.circuit.files())?;
        let format = args.to.map_or_else(|| CircuitFormat::for_writing(path), Ok)?;
        staged.add(path, circuit.to_text(format)?)?;
        object["output"] = path.to_string_lossy().into();
    } else {
        let text = circuit.to_text(args.to.unwrap_or(CircuitFormat::Mvl))?;
        if !global.json {
            output::print(&text)?;
        }
        object["text"] = text.into();
    }
    staged.commit_after(|| if global.json { output::print_json(&object) } else { Ok(()) })?;
    Ok(Outcome::Done)
}
