//! `mvatpg grade`.

use std::time::Instant;

use mvatpg::diagnose::sample_double_faults;
use mvatpg::format::{PatternFormat, PatternReading, StagedFiles};
use mvatpg::report::Report;
use mvatpg::{GradeOptions, Lanes, Result, grade};

use crate::args::circuit::CircuitArgs;
use crate::args::constraints::ConstraintArgs;
use crate::args::faults::FaultArgs;
use crate::args::patterns::PatternInput;
use crate::args::report::{self, ReportArgs};
use crate::{Global, Outcome, verbose};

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
    reports: ReportArgs,
    /// Also simulate N random pairs of detected faults, and count those that mask each other
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000_000))]
    double_faults: Option<u32>,
    /// Patterns simulated at once; the result is the same [default: the widest that the CPU has]
    #[arg(long, value_enum)]
    lanes: Option<Lanes>,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg grade adder.mvl adder.pat --faults all,change --by-kind
  mvatpg grade c880.bench c880.pat --radix 4 --status faults.txt
  mvatpg grade adder.mvl adder.pat --double-faults 10000 --html report.html
  mvatpg grade chip.v chip.stil --cells cells.lib --scan

STIL detects a fault only at a value that it compares.
Exit status 1 means that some response in the file is not the good circuit's.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let started = Instant::now();
    let mut circuit = args.constraints.apply(args.circuit.load()?)?;
    let faults = &args.faults.list(&mut circuit)?;
    let PatternReading { file, format, .. } = args.patterns.read_any_cycles(&mut circuit)?;
    let circuit = &circuit;
    args.reports
        .check(&report::inputs(&args.circuit, &args.faults, Some(args.patterns.path())), None)?;
    let mut options = GradeOptions::default();
    options.lanes = args.lanes;
    if format == PatternFormat::Stil {
        options.compared.clone_from(&file.responses);
    }
    let coverage = &grade(circuit, faults, &file.patterns, &options)?;
    verbose::end_phase(
        "fault simulation",
        &[("patterns", &file.patterns.len()), ("detected", &coverage.detected())],
    );
    let mut report =
        Report::of_grading(circuit, faults, &file.patterns, file.responses.as_ref(), coverage)?;
    args.reports.choose_rows(&mut report);
    if let Some(pairs) = args.double_faults {
        report.set_masking(sample_double_faults(
            circuit,
            faults,
            &file.patterns,
            pairs as usize,
            global.seed,
        )?);
    }
    let mut staged = StagedFiles::default();
    args.reports.stage_statuses(circuit, faults, coverage, &mut staged)?;
    args.reports.page.stage(&args.circuit, &report, &mut staged)?;
    staged.commit_after(|| report::print(&report, started, global))?;
    Ok(if report.wrong_responses() == 0 { Outcome::Done } else { Outcome::Shortfall })
}
