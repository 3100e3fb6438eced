//! How hard and how long to search.

use std::sync::Arc;
use std::time::Duration;

use mvatpg::{Effort, Options, Result};

use crate::Global;
use crate::progress::Progress;
use crate::signals::Interrupt;

#[derive(clap::Args)]
pub(crate) struct SearchArgs {
    /// How much work goes into making the set small
    #[arg(long, value_enum, default_value_t)]
    effort: Effort,
    /// Stop then, and write the patterns found so far [default: none; 60 with --effort max]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Leave unneeded inputs as x; any filling of them keeps the coverage
    #[arg(long)]
    keep_x: bool,
    /// Detect each fault by N different patterns, where so many exist
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    detect: u16,
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, such as 30 or 0.5")
}

impl SearchArgs {
    /// Runs `search` with these options, and says what is to blame if it was cut short.
    pub(crate) fn run<T>(
        &self,
        global: &Global,
        search: impl FnOnce(Options) -> Result<T>,
    ) -> Result<(T, &'static str)> {
        let interrupt = Interrupt::listen();
        let mut options = Options::default();
        options.effort = self.effort;
        options.seed = global.seed;
        options.time_limit = self.time_limit;
        options.time_limit = options.limit().map(|limit| global.left_of(limit));
        options.keep_dont_cares = self.keep_x;
        options.detections = self.detect.into();
        options.interrupt = Some(Arc::clone(&interrupt.flag));
        let found = Progress::as_bar(|observer| {
            options.observer = observer;
            search(options)
        })?;
        Ok((found, interrupt.cause()))
    }
}
