//! The command line: arguments, progress and exit status. No algorithm lives here.

mod args;
mod commands;
mod memory;
mod output;
mod progress;
mod signals;
mod table;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::Parser;
use mvatpg::{Error, Result};

/// Generates and grades tests for multiple-valued logic circuits
#[derive(Parser)]
#[command(version, max_term_width = 100, after_help = EXAMPLES)]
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

/// The flags that every command takes.
#[derive(clap::Args)]
#[command(next_help_heading = "General")]
struct Global {
    /// Print one JSON object on standard output, and nothing else there
    #[arg(long, global = true)]
    json: bool,
    /// Seed of every random choice
    #[arg(long, global = true, default_value_t = 1, value_name = "N")]
    seed: u64,
    /// Threads to use; the result is the same with any number [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[arg(skip = Instant::now())]
    started: Instant,
}

impl Global {
    /// What is left of a time limit. It counts from the start, so reading is a part of it.
    fn left_of(&self, limit: Duration) -> Duration {
        limit.saturating_sub(self.started.elapsed())
    }
}

/// How a command that ran to its end turned out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Done,
    /// Faults were aborted, responses were wrong, or circuits differ.
    Shortfall,
}

fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::Shortfall) => ExitCode::from(1),
        Err(error) => {
            output::remark(format_args!("error: {error}"));
            ExitCode::from(2)
        }
    }
}

fn run(Cli { command, global }: Cli) -> Result<Outcome> {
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
    command.run(&global)
}
