//! The command line: arguments, progress and exit status. No algorithm lives here.

pub(crate) mod args;
mod commands;
mod flags;
mod global;
pub(crate) mod memory;
mod outcome;
pub(crate) mod output;
pub(crate) mod progress;
pub(crate) mod signals;
pub(crate) mod table;
pub(crate) mod verbose;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
pub(crate) use global::Global;
use mvatpg::{ApiName, Error, Result};
pub(crate) use outcome::Outcome;

/// Generates and grades tests for multiple-valued logic circuits
#[derive(Parser)]
#[command(name = "mvatpg", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    #[command(flatten)]
    global: Global,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg generate adder.mvl --faults all -o adder.pat
  mvatpg generate c880.bench --radix 4 -o c880.pat
  mvatpg grade adder.mvl adder.pat --faults change
  mvatpg diagnose adder.mvl observed.pat --html report.html

Exit status: 0 done; 1 done, but with aborted faults or wrong responses; 2 bad input or usage.";

fn main() -> ExitCode {
    exit_status(std::env::args_os()).into()
}

/// Runs the command, once in a process. `python/command` builds this file as a library for it.
pub fn exit_status(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    ApiName::spell_with(flags::spell);
    match run(Cli::parse_from(arguments)) {
        Ok(Outcome::Done) => 0,
        Ok(Outcome::Shortfall) => 1,
        Err(error) => {
            output::remark(format_args!("error: {error}"));
            2
        }
    }
}

fn run(Cli { command, global }: Cli) -> Result<Outcome> {
    if global.verbose {
        verbose::enable();
    }
    let wanted = global.threads.map(usize::from);
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    // Fewer threads give the same result, which is better than none.
    let threads = memory::prepare().map(|room| room.min(wanted.unwrap_or_else(cores))).or(wanted);
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(memory::STACK_BYTES)
        .use_current_thread()
        .build_global()
        .map_err(|error| Error::new(format!("cannot start threads: {error}")))?;
    let outcome = command.run(&global, Cli::command)?;
    verbose::end_phase("output", &[]);
    Ok(outcome)
}
