//! `mvatpg compare`.

use std::time::Duration;

use mvatpg::form::{Form, SynthOptions, synthesize};
use mvatpg::{Circuit, Effort, FaultList, FaultModel, Method, Options, Result, generate};
use serde_json::{Value, json};

use crate::args::circuit::CircuitArgs;
use crate::args::search::seconds;
use crate::table::{aligned, plain};
use crate::{Global, Outcome, output};

/// Weigh area against test length: the circuit as given, and its function in each form
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// How much work goes into making each set small
    #[arg(long, value_enum, default_value_t)]
    effort: Effort,
    /// End each search for patterns then [default: none; 60 with --effort max]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    circuit: CircuitArgs,
    /// The faults on every line, as for generate [default: stuck]
    #[arg(long, value_name = "KINDS", help_heading = "Faults")]
    faults: Option<FaultModel>,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg compare adder.mvl
  mvatpg compare c17.bench --radix 3 --faults all

`patterns` is the size of the set from --method auto, and `closed form` that from the form's own
method. Exit status 1 means that a limit left some faults open.";

/// The name, the form, and whether it has the observing multiplier.
const DESIGNS: [(&str, Option<Form>, bool); 4] = [
    ("given", None, false),
    ("allen-givone", Some(Form::AllenGivone), false),
    ("reed-muller", Some(Form::ReedMuller), false),
    ("reed-muller --observe", Some(Form::ReedMuller), true),
];

const COLUMNS: [&str; 9] = [
    "design",
    "inputs",
    "outputs",
    "gates",
    "lines",
    "faults",
    "untestable",
    "patterns",
    "closed_form",
];

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let source = args.circuit.load()?;
    let results = DESIGNS.map(|(name, form, observe)| {
        let mut options = SynthOptions::default();
        options.observe = observe;
        let made = form.map(|form| synthesize(&source, form, &options)).transpose()?;
        measure(name, made.as_ref().map_or(&source, |made| &made.circuit), form, args, global)
    });
    if let (Err(error), true) = (&results[0], results.iter().all(Result::is_err)) {
        return Err(error.clone());
    }
    let row = |(result, (name, ..)): (Result<Value>, (&str, _, _))| {
        result.unwrap_or_else(|error| json!({ "design": name, "note": error.message() }))
    };
    let rows: Vec<_> = results.into_iter().zip(DESIGNS).map(row).collect();
    if global.json {
        output::print_json(&json!({ "designs": rows }))?;
    } else {
        output::print(to_text(&rows))?;
    }
    let is_cut_short = rows.iter().any(|row| row["complete"] == false);
    Ok(if is_cut_short { Outcome::Shortfall } else { Outcome::Done })
}

fn measure(
    name: &str,
    circuit: &Circuit,
    form: Option<Form>,
    args: &Args,
    global: &Global,
) -> Result<Value> {
    let faults = FaultList::new(circuit, &args.faults.clone().unwrap_or_default())?;
    let tests_by = |method| {
        let mut options = Options::default();
        (options.method, options.seed) = (method, global.seed);
        (options.effort, options.time_limit) = (args.effort, args.time_limit);
        generate(circuit, &faults, &options)
    };
    let tests = tests_by(Method::Auto)?;
    let own_method =
        |form| if form == Form::AllenGivone { Method::Difference } else { Method::ReedMuller };
    let (closed, refusal) = match form.map(own_method).map(tests_by).transpose() {
        Ok(closed) => (closed, None),
        Err(error) => (None, Some(error)),
    };
    let is_complete = closed.iter().chain([&tests]).all(|tests| tests.coverage.aborted() == 0);
    let shortfall = (!is_complete).then_some("the time limit left some faults open");
    Ok(json!({
        "design": name,
        "inputs": circuit.input_count(),
        "outputs": circuit.output_count(),
        "gates": circuit.gate_count(),
        "lines": circuit.line_count(),
        "faults": faults.len(),
        "untestable": tests.coverage.untestable(),
        "patterns": tests.patterns.len(),
        "closed_form": closed.map(|tests| tests.patterns.len()),
        "complete": is_complete,
        "note": refusal.as_ref().map(|error| error.message()).or(shortfall),
    }))
}

fn to_text(rows: &[Value]) -> String {
    let cell = |value: &Value| match value {
        Value::Null => "-".to_owned(),
        Value::String(text) => text.clone(),
        figure => figure.to_string(),
    };
    let headings = COLUMNS.map(|column| column.replace('_', " ")).to_vec();
    let cells = rows.iter().map(|row| COLUMNS.map(|column| cell(&row[column])).to_vec());
    let note = |row: &Value| {
        Some(format!("Note: {}: {}\n", cell(&row["design"]), plain(row["note"].as_str()?)))
    };
    let table = aligned(std::iter::once(headings).chain(cells));
    std::iter::once(table).chain(rows.iter().filter_map(note)).collect()
}
