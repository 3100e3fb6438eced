//! `mvatpg generate`.

use std::path::PathBuf;
use std::time::Instant;

use mvatpg::diagnose::generate_diagnostic;
use mvatpg::double::{generate_double, generate_double_diagnostic};
use mvatpg::report::Report;
use mvatpg::shard::Shard;
use mvatpg::{Method, Result, generate};

use crate::args::circuit::CircuitArgs;
use crate::args::constraints::ConstraintArgs;
use crate::args::faults::FaultArgs;
use crate::args::patterns::PatternReader;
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
    faults: FaultArgs,
    #[command(flatten)]
    output: TestSetOutput,
    /// How tests are searched for
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// With --method podem, cont or gd, abort a fault when an attempt needs more backtracks
    #[arg(long, value_name = "N", default_value_t = mvatpg::Options::default().backtracks)]
    backtracks: u64,
    /// With --method podem, cont or gd, search only for the faults that random patterns miss
    #[arg(long)]
    random_first: bool,
    #[command(flatten)]
    search: SearchArgs,
    /// Top up these patterns; they stay at the head of the set
    #[arg(long, value_name = "PATTERNS")]
    from: Option<PathBuf>,
    #[command(flatten)]
    reader: PatternReader,
    /// Add patterns until every two faults are told apart or proved indistinguishable
    #[arg(long, conflicts_with = "keep_x")]
    diagnostic: bool,
    /// Add patterns until every pair of faults, present at once, is detected or proved undetectable
    #[arg(long, conflicts_with = "keep_x")]
    double_faults: bool,
    /// Take only part K of N of the faults; `merge` joins the patterns and the --status files
    #[arg(long, value_name = "K/N", requires = "status", conflicts_with_all = ["diagnostic", "double_faults"])]
    shard: Option<Shard>,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg generate adder.mvl --faults all -o adder.pat
  mvatpg generate c880.bench --radix 4 --effort max --time-limit 30 -o c880.pat
  mvatpg generate c880.bench --radix 3 --method gd --random-first --by-kind -o c880.pat
  mvatpg generate adder.mvl --faults change --from adder.pat -o more.pat --status faults.txt
  mvatpg generate chip.v --cells cells.lib --set rst_n=1 --mask debug -o tb.v
  mvatpg generate chip.v --cells cells.lib --faults transition --black-box RAM32 -o tb.v
  mvatpg generate adder.mvl --faults row --bridges pairs.txt -o adder.pat
  mvatpg generate adder.mvl --detect 3 --keep-x -o thrice.pat
  mvatpg generate divider.mvl --shard 3/8 -o 3.pat --status 3.txt
  mvatpg generate adder.mvl --double-faults -o pairs.pat
  mvatpg generate adder.mvl --faults all --diagnostic -o adder.pat --html report.html

Without -o the patterns go to standard output, and the summary to standard error.
Ctrl-C and SIGTERM write the patterns found so far. Exit status 1 means that a limit left some
faults or pairs open, or that some response in the file of --from is not the good circuit's.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let started = Instant::now();
    let mut circuit = args.constraints.apply(args.circuit.load()?)?;
    let all = &args.faults.list(&mut circuit)?;
    let circuit = &circuit;
    let part = args.shard.map(|shard| shard.faults(circuit, all)).transpose()?;
    let (faults, shard) = (part.as_ref().unwrap_or(all), args.shard.map(|shard| (shard, all)));
    let earlier = args.from.as_ref().map(|path| args.reader.read(path, circuit)).transpose()?;
    args.output.check(&args.circuit, &args.faults, circuit, args.from.as_deref())?;
    let ((tests, pairs, resolution), cause) = args.search.run(global, |mut options| {
        options.method = args.method;
        options.backtracks = args.backtracks;
        options.random_first = args.random_first;
        options.start_from = earlier.as_ref().map(|file| file.patterns.clone());
        match (args.double_faults, args.diagnostic) {
            (false, false) => generate(circuit, faults, &options).map(|tests| (tests, None, None)),
            (false, true) => generate_diagnostic(circuit, faults, &options)
                .map(|(tests, resolution)| (tests, None, Some(resolution))),
            (true, false) => generate_double(circuit, faults, &options)
                .map(|(tests, pairs)| (tests, Some(pairs), None)),
            (true, true) => generate_double_diagnostic(circuit, faults, &options)
                .map(|(tests, pairs, resolution)| (tests, Some(pairs), Some(resolution))),
        }
    })?;
    let open_pairs = pairs.as_ref().map_or(0, |pairs| pairs.aborted);
    let is_undecided = resolution.as_ref().is_some_and(|found| found.undecided_groups > 0);
    let mut report = Report::of_tests(circuit, faults, &tests)?;
    pairs.into_iter().for_each(|pairs| report.set_double_faults(pairs));
    resolution.into_iter().for_each(|found| report.set_resolution(found));
    earlier.iter().try_for_each(|given| report.set_given(given))?;
    let cut = tests.is_cut_short.then_some(cause);
    let left = what_is_left(tests.coverage.aborted(), open_pairs, cut);
    left.into_iter().for_each(|note| report.note(note));
    let run =
        Finished { source: &args.circuit, circuit, faults, tests: &tests, report, started, shard };
    let outcome = args.output.deliver(run, global)?;
    Ok(if is_undecided || open_pairs > 0 { Outcome::Shortfall } else { outcome })
}

fn what_is_left(aborted: usize, open_pairs: usize, cut: Option<&str>) -> Option<String> {
    match (cut, aborted) {
        (None, 0) => None,
        (Some(cause), 0) if open_pairs > 0 => Some(format!(
            "{cause} ended the search with {open_pairs} of the pairs neither detected nor proved \
             undetectable. The patterns are valid, and every single fault is settled"
        )),
        (Some(cause), 0) => Some(format!(
            "{cause} ended the search, but every fault is detected or proved untestable"
        )),
        (cause, left) => Some(format!(
            "{} ended the search with {left} of the faults neither detected nor proved untestable. \
             The patterns are valid; `generate --from` goes on from them",
            cause.unwrap_or("a limit of the method")
        )),
    }
}
