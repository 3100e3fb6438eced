//! `mvatpg synth`.

use std::path::PathBuf;

use clap::ValueEnum;
use mvatpg::Result;
use mvatpg::form::{Expression, Form, SynthOptions, Synthesis, synthesize};
use mvatpg::format::CircuitFormat;
use serde_json::json;

use super::equiv;
use crate::args::circuit::CircuitArgs;
use crate::args::patterns::file_to_write;
use crate::args::report::require_distinct;
use crate::{Global, Outcome, output};

/// Rebuild a function in a form that is easy to test, and prove the result equivalent
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The form to build
    #[arg(long, value_enum)]
    form: Form,
    /// Add a multiplier of all inputs with an output of its own, so that the universal tests are
    /// enough (Reed-Muller only)
    #[arg(long)]
    observe: bool,
    /// The file to write, in the format that its extension names [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    circuit: CircuitArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg synth table.mvl --form allen-givone -o sop.mvl
  mvatpg generate sop.mvl --method difference -o sop.pat
  mvatpg synth table.mvl --form reed-muller --observe -o poly.mvl
  mvatpg generate poly.mvl --method reed-muller -o poly.pat

A table may have don't-cares (-). Without -o the circuit goes to standard output, and the summary
to standard error.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    require_distinct(&[Some(args.circuit.path()), args.output.as_deref()])?;
    let mut options = SynthOptions::default();
    options.observe = args.observe;
    let made = synthesize(&args.circuit.load()?, args.form, &options)?;
    let mut object = to_json(&made, args.form);
    if let Some(path) = file_to_write(args.output.as_deref()) {
        made.circuit.write(path)?;
        object["output"] = path.to_string_lossy().into();
        if !global.json {
            output::print(format_args!("{made}\n"))?;
        }
    } else if global.json {
        object["text"] = made.circuit.to_text(CircuitFormat::Mvl)?.into();
    } else {
        output::print(made.circuit.to_text(CircuitFormat::Mvl)?)?;
        output::remark(&made);
    }
    if global.json {
        output::print_json(&object)?;
    }
    Ok(Outcome::Done)
}

fn to_json(made: &Synthesis, form: Form) -> serde_json::Value {
    let expression = |sum: &Expression| {
        let Expression { output, products, is_minimum, .. } = sum;
        json!({ "output": output, "products": products, "minimum": is_minimum })
    };
    json!({
        "form": form.to_possible_value().map(|value| value.get_name().to_owned()),
        "gates": made.circuit.gate_count(),
        "lines": made.circuit.line_count(),
        "products": made.product_count(),
        "expressions": made.expressions.iter().map(expression).collect::<Vec<_>>(),
        "check": equiv::to_json(&made.check),
    })
}
