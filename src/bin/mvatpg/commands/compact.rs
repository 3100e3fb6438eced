//! `mvatpg compact`.

use std::time::Instant;

use mvatpg::report::Report;
use mvatpg::{Result, compact};

use crate::args::circuit::CircuitArgs;
use crate::args::constraints::ConstraintArgs;
use crate::args::faults::FaultArgs;
use crate::args::patterns::PatternInput;
use crate::args::report::{Finished, TestSetOutput};
use crate::args::search::SearchArgs;
use crate::{Global, Outcome};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    #[command(flatten)]
    constraints: ConstraintArgs,
    #[command(flatten)]
    patterns: PatternInput,
    #[command(flatten)]
    faults: FaultArgs,
    #[command(flatten)]
    output: TestSetOutput,
    #[command(flatten)]
    search: SearchArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg compact adder.mvl mine.pat --faults all -o small.pat
  mvatpg compact adder.mvl mine.pat --effort fast -o subset.pat
  mvatpg compact c880.bench c880.pat --radix 4 --effort max --time-limit 30 -o c880.pat

--effort fast only removes patterns; the other efforts rewrite them too. Only the faults of --faults
are kept detected. Those that the set misses are not searched for: `generate --from` does that.
--detect can add patterns, at any effort.
Exit status 1 means that some response in the file is not the good circuit's.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let started = Instant::now();
    let mut circuit = args.constraints.apply(args.circuit.load()?)?;
    let faults = &args.faults.list(&mut circuit)?;
    let circuit = &circuit;
    let given = &args.patterns.read(circuit)?;
    args.output.check(&args.circuit, &args.faults, circuit, Some(args.patterns.path()))?;
    let (tests, cause) =
        args.search.run(global, |options| compact(circuit, faults, &given.patterns, &options))?;
    let mut report = Report::of_compaction(circuit, faults, given, &tests)?;
    if tests.is_cut_short {
        report.note(format!("{cause} ended the search; no detected fault is lost"));
    }
    let run = Finished {
        source: &args.circuit,
        circuit,
        faults,
        tests: &tests,
        report,
        started,
        shard: None,
    };
    args.output.deliver(run, global)
}
