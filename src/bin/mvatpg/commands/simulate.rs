//! `mvatpg simulate`.

use mvatpg::diagnose::members;
use mvatpg::format::{Digits, PatternFile, StagedFiles};
use mvatpg::{Cycles, FaultList, Patterns, Result, simulate};
use serde_json::json;

use crate::args::circuit::CircuitArgs;
use crate::args::constraints::ConstraintArgs;
use crate::args::faults::{DefectArgs, fit_cycles};
use crate::args::patterns::{PatternInput, PatternOutput};
use crate::{Global, Outcome, output, verbose};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    #[command(flatten)]
    constraints: ConstraintArgs,
    #[command(flatten)]
    patterns: PatternInput,
    /// A fault to be present; repeat it for several at once. Two on one line act in the order given
    #[arg(long, value_name = "FAULT", allow_hyphen_values = true)]
    inject: Vec<String>,
    #[command(flatten)]
    defects: DefectArgs,
    #[command(flatten)]
    output: PatternOutput,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg simulate adder.mvl adder.pat
  mvatpg simulate adder.mvl adder.pat --inject carry/sa0 --inject a/map022 -o observed.pat

An output that an x in the pattern may change is shown as x.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let mut circuit = args.constraints.apply(args.circuit.load()?)?;
    args.defects.apply(&mut circuit)?;
    let names = args.inject.iter().flat_map(|name| members(&circuit, name));
    let injected = FaultList::named(&circuit, names)?;
    fit_cycles(&mut circuit, &injected)?;
    let patterns = args.patterns.read_any_cycles(&mut circuit)?.file.patterns;
    let inputs = args.circuit.files().into_iter().chain(args.defects.paths()).collect();
    args.output.check(&circuit, inputs, Some(args.patterns.path()))?;
    let responses = simulate(&circuit, &patterns, Some(&injected))?;
    verbose::end_phase("simulation", &[("patterns", &patterns.len())]);
    let file = PatternFile::new(patterns, Some(responses));
    let mut staged = StagedFiles::default();
    args.output.stage(&circuit, &file, global, &mut staged)?;
    // Scripts of release 1 rely on plain digits here, even with --balanced.
    circuit.show_digits(Digits::Plain);
    staged.commit_after(|| {
        if !global.json {
            return Ok(());
        }
        let mut object = json!({
            "inputs": circuit.column_names().collect::<Vec<_>>(),
            "outputs": circuit.output_names().collect::<Vec<_>>(),
            "injected": injected.names(&circuit).collect::<Vec<_>>(),
            "balanced": false,
            "patterns": digit_rows(&file.patterns),
            "responses": file.responses.as_ref().map(digit_rows),
        });
        // The object is a pattern file too, so it must show its two cycles.
        if circuit.cycles() != Cycles::One && circuit.column_count() == circuit.input_count() {
            object["hold_inputs"] = true.into();
        }
        output::print_json(&object)
    })?;
    Ok(Outcome::Done)
}

fn digit_rows(rows: &Patterns) -> Vec<String> {
    let digit = |&value: &u8| Digits::Plain.symbol(value);
    rows.rows().map(|row| row.iter().map(digit).collect()).collect()
}
