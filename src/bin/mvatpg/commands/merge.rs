//! `mvatpg merge`.

use std::path::PathBuf;
use std::time::Instant;

use mvatpg::Result;
use mvatpg::report::Report;
use mvatpg::shard::merge;

use crate::args::circuit::CircuitArgs;
use crate::args::constraints::ConstraintArgs;
use crate::args::faults::FaultArgs;
use crate::args::report::{Finished, TestSetOutput, inputs};
use crate::args::search::SearchArgs;
use crate::{Global, Outcome};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    #[command(flatten)]
    constraints: ConstraintArgs,
    /// The pattern file and the status file of each shard, in any order
    #[arg(value_name = "FILES", required = true)]
    shards: Vec<PathBuf>,
    #[command(flatten)]
    faults: FaultArgs,
    #[command(flatten)]
    output: TestSetOutput,
    #[command(flatten)]
    search: SearchArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg generate divider.mvl --faults all --shard 1/2 -o 1.pat --status 1.txt
  mvatpg generate divider.mvl --faults all --shard 2/2 -o 2.pat --status 2.txt
  mvatpg merge divider.mvl --faults all 1.pat 1.txt 2.pat 2.txt -o divider.pat

Give the circuit, the faults and the constraints as the shards had them. A shard that is missing or
was cut short is named. Its faults count as aborted, unless some pattern detects them, and the exit
status is then 1.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let started = Instant::now();
    let mut circuit = args.constraints.apply(args.circuit.load()?)?;
    let faults = &args.faults.list(&mut circuit)?;
    let circuit = &circuit;
    let mut taken = inputs(&args.circuit, &args.faults, None);
    taken.extend(args.shards.iter().map(PathBuf::as_path));
    args.output.check_beside(taken, circuit, None)?;
    let (merged, cause) =
        args.search.run(global, |options| merge(circuit, faults, &args.shards, &options))?;
    let (mut report, tests) = (Report::of_merge(circuit, faults, &merged)?, &merged.tests);
    if tests.is_cut_short {
        report.note(format!("{cause} ended the merge"));
    }
    let run =
        Finished { source: &args.circuit, circuit, faults, tests, report, started, shard: None };
    args.output.deliver(run, global)
}
