//! `mvatpg diagnose`.

use std::path::PathBuf;
use std::time::Instant;

use mvatpg::diagnose::{DiagnoseOptions, diagnose};
use mvatpg::format::StagedFiles;
use mvatpg::report::Report;
use mvatpg::{Error, Result};

use crate::args::circuit::CircuitArgs;
use crate::args::constraints::ConstraintArgs;
use crate::args::faults::FaultArgs;
use crate::args::patterns::PatternReader;
use crate::args::report::{self, PageOutput};
use crate::{Global, Outcome, verbose};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    #[command(flatten)]
    constraints: ConstraintArgs,
    /// The patterns with the responses that were seen, x where none was; - is standard input
    #[arg(value_name = "OBSERVED")]
    observed: PathBuf,
    /// With STIL as OBSERVED, the tester's log: a line `CYCLE SIGNAL [SEEN]` for each failed compare
    #[arg(long, value_name = "FILE")]
    failures: Option<PathBuf>,
    #[command(flatten)]
    reader: PatternReader,
    #[command(flatten)]
    faults: FaultArgs,
    #[command(flatten)]
    page: PageOutput,
    /// The most candidates to list; each is a group that the patterns cannot tell apart
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    candidates: u32,
    /// How many faults to try with every partner, in the search for a pair [default: by the circuit's size]
    #[arg(long, value_name = "N")]
    pair_tries: Option<usize>,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg simulate adder.mvl adder.pat --inject carry/sa0 -o observed.pat
  mvatpg diagnose adder.mvl observed.pat --faults all --html report.html
  mvatpg diagnose chip.v chip.stil --cells cells.lib --scan --failures tester.log

If no listed fault fits, any value map on one line is tried, and then pairs of listed faults.
Exit status 1 means that some response is wrong and no candidate explains them all.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let started = Instant::now();
    let mut circuit = args.constraints.apply(args.circuit.load()?)?;
    let faults = &args.faults.list(&mut circuit)?;
    let circuit = &circuit;
    let file = args.reader.read_observed(&args.observed, args.failures.as_deref(), circuit)?;
    let observed = file.responses.as_ref().ok_or_else(|| {
        Error::new(format!("`{}` has no responses to diagnose", args.observed.display()))
            .with_help("after each pattern, write a space and the digit seen at each output")
    })?;
    let mut inputs = report::inputs(&args.circuit, &args.faults, Some(&args.observed));
    inputs.extend(args.failures.as_deref());
    args.page.check(&inputs, &[])?;
    let mut options = DiagnoseOptions::default();
    options.candidates = args.candidates as usize;
    options.pair_tries = args.pair_tries;
    let diagnosis = diagnose(circuit, faults, &file.patterns, observed, &options)?;
    verbose::end_phase("diagnosis", &[("candidates", &diagnosis.candidates.len())]);
    let report = Report::of_diagnosis(circuit, faults, &diagnosis)?;
    let mut staged = StagedFiles::default();
    args.page.stage(&args.circuit, &report, &mut staged)?;
    staged.commit_after(|| report::print(&report, started, global))?;
    Ok(if diagnosis.is_explained() { Outcome::Done } else { Outcome::Shortfall })
}
