//! The flags that every command takes.

use std::time::{Duration, Instant};

/// The flags that every command takes.
#[derive(clap::Args)]
#[command(next_help_heading = "General")]
pub(crate) struct Global {
    /// Print one JSON object on standard output, and nothing else there
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Log each phase with its time and counts on standard error; with --json, add the times
    #[arg(short, long, global = true)]
    pub(crate) verbose: bool,
    /// Seed of every random choice
    #[arg(long, global = true, default_value_t = 1, value_name = "N")]
    pub(crate) seed: u64,
    /// Threads to use; the result is the same with any number [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    #[arg(skip = Instant::now())]
    started: Instant,
}

impl Global {
    /// What is left of a time limit. It counts from the start, so reading is a part of it.
    pub(crate) fn left_of(&self, limit: Duration) -> Duration {
        limit.saturating_sub(self.started.elapsed())
    }
}
