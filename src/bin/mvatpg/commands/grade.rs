//! `mvatpg grade`.

use std::time::Instant;

use mvatpg::report::Report;
use mvatpg::{GradeOptions, Lanes, Result, grade};

use crate::args::circuit::CircuitArgs;
use crate::args::faults::FaultArgs;
use crate::args::patterns::PatternInput;
use crate::args::report::{self, ReportArgs};
use crate::{Global, Outcome};

/// Find the faults that given patterns detect, and check their responses
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    #[command(flatten)]
    patterns: PatternInput,
    #[command(flatten)]
    faults: FaultArgs,
    #[command(flatten)]
    reports: ReportArgs,
    /// Patterns simulated at once; the result is the same [default: the widest that the CPU has]
    #[arg(long, value_enum)]
    lanes: Option<Lanes>,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg grade adder.mvl adder.pat --faults all,change
  mvatpg grade c880.bench c880.pat --radix 4 --status faults.txt

Exit status 1 means that some response in the file is not the good circuit's.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let started = Instant::now();
    let circuit = &args.circuit.load()?;
    let faults = &args.faults.list(circuit)?;
    let file = args.patterns.read(circuit)?;
    args.reports.check(&args.circuit, &[])?;
    let mut options = GradeOptions::default();
    options.lanes = args.lanes;
    let coverage = &grade(circuit, faults, &file.patterns, &options)?;
    let report =
        Report::of_grading(circuit, faults, &file.patterns, file.responses.as_ref(), coverage)?;
    args.reports.write(circuit, faults, coverage)?;
    report::print(&report, started, global)?;
    Ok(if report.wrong_responses() == 0 { Outcome::Done } else { Outcome::Shortfall })
}
