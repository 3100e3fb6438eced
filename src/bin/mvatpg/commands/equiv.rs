//! `mvatpg equiv`.

use std::path::PathBuf;
use std::time::Duration;

use mvatpg::Result;
use mvatpg::form::{Counterexample, EquivOptions, Equivalence, Verdict, equivalence};
use serde_json::{Map, Value, json};

use crate::args::circuit::CircuitArgs;
use crate::args::search::seconds;
use crate::signals::Interrupt;
use crate::{Global, Outcome, output, verbose};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Pair inputs, and outputs, in their order and not by name
    #[arg(long)]
    by_position: bool,
    /// Give up then [default: none]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    circuit: CircuitArgs,
    /// The circuit to compare it with; --radix and --basis apply to both
    #[arg(value_name = "OTHER", help_heading = None)]
    other: PathBuf,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg equiv table.mvl poly.mvl
  mvatpg equiv c499.bench c1355.bench --by-position

Test inputs are held at their normal values, and a don't-care matches any value.
Exit status 1 means that the circuits differ, or that the time limit or Ctrl-C ended the search.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let mut options = EquivOptions::default();
    options.by_position = args.by_position;
    options.seed = global.seed;
    let (first, second) = (args.circuit.load()?, args.circuit.load_other(&args.other)?);
    options.time_limit = args.time_limit.map(|limit| global.left_of(limit));
    options.interrupt = Some(Interrupt::listen().flag);
    let result = equivalence(&first, &second, &options)?;
    verbose::end_phase("equivalence", &[]);
    if global.json {
        output::print_json(&to_json(&result))?;
    } else {
        output::print(format_args!("{result}\n"))?;
    }
    Ok(if result.verdict == Verdict::Equivalent { Outcome::Done } else { Outcome::Shortfall })
}

pub(super) fn to_json(result: &Equivalence) -> Value {
    fn by_name<T: serde::Serialize>(pairs: &[(String, T)]) -> Map<String, Value> {
        pairs.iter().map(|(name, value)| (name.clone(), json!(value))).collect()
    }
    let (equivalent, counterexample) = match &result.verdict {
        Verdict::Equivalent => (Some(true), None),
        Verdict::Different(Counterexample { inputs, outputs, .. }) => {
            (Some(false), Some(json!({ "inputs": by_name(inputs), "outputs": by_name(outputs) })))
        }
        _ => (None, None),
    };
    json!({
        "equivalent": equivalent,
        "counterexample": counterexample,
        "simulated": result.simulated,
        "proved_by_sat": result.proved_by_sat,
        "proved_by_table": result.proved_by_table,
        "held": by_name(&result.held),
        "unpaired": result.unpaired,
        "has_illegal_vectors": result.has_illegal_vectors,
        "binary_ports": result.binary_ports,
    })
}
