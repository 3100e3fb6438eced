//! `mvatpg synth`.

use std::path::PathBuf;

use clap::ValueEnum;
use mvatpg::Result;
use mvatpg::form::{Expression, Form, Objective, SynthOptions, Synthesis, synthesize};
use mvatpg::format::{CircuitFormat, StagedFiles};
use serde_json::json;

use super::equiv;
use crate::args::circuit::CircuitArgs;
use crate::args::outputs::{self, file_to_write};
use crate::{Global, Outcome, output, verbose};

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
    /// What to have few of; literals and gates are for Allen-Givone only [default: products]
    #[arg(long, alias = "minimize", value_enum, value_name = "COST")]
    minimise: Option<Objective>,
    /// The file to write, in the format that its extension names [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    circuit: CircuitArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg synth table.mvl --form allen-givone -o sop.mvl
  mvatpg synth table.mvl --form allen-givone --minimise gates -o sop.mvl
  mvatpg generate sop.mvl --method difference -o sop.pat
  mvatpg synth table.mvl --form reed-muller --observe -o poly.mvl
  mvatpg generate poly.mvl --method reed-muller -o poly.pat

A table may have don't-cares (-). Without -o the circuit goes to standard output, and the summary
to standard error.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let (circuit, path) = (args.circuit.load()?, file_to_write(args.output.as_deref()));
    outputs::check(path, &args.circuit.files())?;
    let format = path.map_or(Ok(CircuitFormat::Mvl), CircuitFormat::for_writing)?;
    let mut options = SynthOptions::default();
    (options.observe, options.minimise) = (args.observe, args.minimise.unwrap_or_default());
    let made = synthesize(&circuit, args.form, &options)?;
    verbose::end_phase("synthesis", &[("gates", &made.circuit.gate_count())]);
    let (mut object, text) = (to_json(&made, args.form), made.circuit.to_text(format)?);
    if let Some(objective) = args.minimise {
        object["minimise"] = name_of(objective).into();
        object["literals"] = made.literals.into();
        object["minimum"] = made.is_minimum.into();
    }
    let mut staged = StagedFiles::default();
    match path {
        Some(path) => {
            staged.add(path, text)?;
            object["output"] = path.to_string_lossy().into();
        }
        None if global.json => object["text"] = text.into(),
        None => {
            output::print(text)?;
            output::remark(&made);
        }
    }
    staged.commit_after(|| match path {
        _ if global.json => output::print_json(&object),
        Some(_) => output::print(format_args!("{made}\n")),
        None => Ok(()),
    })?;
    Ok(Outcome::Done)
}

fn to_json(made: &Synthesis, form: Form) -> serde_json::Value {
    let expression = |sum: &Expression| {
        let Expression { output, products, is_minimum, .. } = sum;
        json!({ "output": output, "products": products, "minimum": is_minimum })
    };
    json!({
        "form": name_of(form),
        "gates": made.circuit.gate_count(),
        "lines": made.circuit.line_count(),
        "products": made.product_count(),
        "expressions": made.expressions.iter().map(expression).collect::<Vec<_>>(),
        "check": equiv::to_json(&made.check),
    })
}

fn name_of(choice: impl ValueEnum) -> Option<String> {
    choice.to_possible_value().map(|value| value.get_name().to_owned())
}
