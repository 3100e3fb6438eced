//! `mvatpg explain`.

use mvatpg::calculus::DCube;
use mvatpg::{ExplainOptions, Explanation, Result, explain_multiple};
use serde_json::{Value, json};

use crate::args::circuit::CircuitArgs;
use crate::args::faults::MultipleFault;
use crate::table::{aligned, plain};
use crate::{Global, Outcome, output};

/// A sequence over more lines than this is too wide for a table.
const MOST_COLUMNS: usize = 16;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    /// The fault, such as n7/change2-3 or n5@upper.2/sa0; several are present at once
    #[arg(value_name = "FAULT", required = true)]
    faults: Vec<String>,
    /// Search only among these input vectors, as in 'a=U_3 b=2'
    #[arg(long, value_name = "CUBE")]
    within: Option<String>,
    /// Give up when an attempt needs more backtracks
    #[arg(long, value_name = "N", default_value_t = ExplainOptions::default().backtracks)]
    backtracks: u64,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg explain adder.mvl carry/shift+1
  mvatpg explain adder.mvl carry/sa0 --within 'a0=2 b0=U_0'
  mvatpg explain adder.mvl carry/sa0 a1/sa2

U is any value, U_01 is any but 0 and 1, and D(2->1) is 2 in the good circuit and 1 in the faulty.
0/U_23 is 0 in the good circuit and U_23 in the faulty, so the two may or may not differ.
Exit status 1 means that the search gave up.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let circuit = &args.circuit.load()?;
    let mut options = ExplainOptions::default();
    options.backtracks = args.backtracks;
    options.within = DCube::parse(circuit, args.within.as_deref().unwrap_or_default())?;
    let faults = MultipleFault::of(circuit, &args.faults);
    let (mut object, name) = (faults.fields(), plain(&faults.name()));
    let (outcome, fields, text) = match explain_multiple(circuit, &faults.members, &options)? {
        Explanation::Test { steps, sequence, test, .. } => {
            let rows = steps.iter().map(|(line, cube)| json!({ "line": line, "cube": cube }));
            let fields = json!({
                "result": "test",
                "steps": Value::from_iter(rows),
                "sequence": sequence,
                "test": test,
            });
            let test = plain(&test.to_string());
            let (table, legend) = (table(&steps, &sequence), legend(&steps));
            (Outcome::Done, fields, format!("{table}{legend}test of {name}: {test}\n"))
        }
        Explanation::Untestable(reasons) => {
            let scope = if args.within.is_some() { " within that cube" } else { "" };
            let lines: String = reasons.iter().map(|why| format!("  {}\n", plain(why))).collect();
            let fields = json!({ "result": "no test", "reasons": reasons });
            (Outcome::Done, fields, format!("{name} has no test{scope}\n{lines}"))
        }
        _ => {
            let text = format!("{name} was aborted; raise --backtracks, or use `tests --one`\n");
            (Outcome::Shortfall, json!({ "result": "aborted" }), text)
        }
    };
    fields.as_object().into_iter().flatten().for_each(|(key, value)| object[key] = value.clone());
    if global.json { output::print_json(&object) } else { output::print(text) }.map(|()| outcome)
}

/// Explains the one kind of symbol that the paper does not have, if a cube holds it.
fn legend(steps: &[(String, DCube)]) -> String {
    let mut symbols = steps.iter().flat_map(|(_, cube)| cube.coordinates());
    let line = symbols.find_map(|(_, symbol)| {
        let (good, faulty) = symbol.split_once('/')?;
        Some(format!(
            "{symbol} is {good} in the good circuit and {faulty} in the faulty; they need not differ\n"
        ))
    });
    line.unwrap_or_default()
}

/// A row for each cube, and last their intersection.
fn table(steps: &[(String, DCube)], sequence: &DCube) -> String {
    let rows = steps.iter().map(|(line, cube)| (line.as_str(), cube)).chain([("=", sequence)]);
    let columns: Vec<_> = sequence.coordinates().map(|(line, _)| line).collect();
    if columns.len() > MOST_COLUMNS {
        return aligned(rows.map(|(line, cube)| vec![line.to_owned(), cube.to_string()]));
    }
    let cells = |(label, cube): (&str, &DCube)| {
        let cell = |&column: &&str| {
            let found = cube.coordinates().find(|&(line, _)| line == column);
            found.map(|(_, symbol)| symbol).unwrap_or_default()
        };
        [label.to_owned()].into_iter().chain(columns.iter().map(cell)).collect()
    };
    let header = ["cube of"].iter().chain(&columns).map(|&name| name.to_owned()).collect();
    aligned([header].into_iter().chain(rows.map(cells)))
}
