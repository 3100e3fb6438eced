//! How hard and how long to search, with Ctrl-C and the progress bar.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use mvatpg::{Effort, Observer, Options};

use crate::Global;

/// A run shorter than this shows no progress bar.
const QUIET_START: Duration = Duration::from_millis(400);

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

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, such as 30 or 0.5")
}

impl SearchArgs {
    /// Runs `search` with these options. Ctrl-C ends it early; a second one ends the program.
    pub(crate) fn run<T>(&self, global: &Global, search: impl FnOnce(Options) -> T) -> T {
        let interrupt = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&interrupt);
        let on_interrupt = move || {
            if flag.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
        };
        // Without the handler Ctrl-C just ends the program, which leaves earlier files whole.
        ctrlc::set_handler(on_interrupt).ok();

        let bar = ProgressBar::no_length();
        let mut options = Options::default();
        options.effort = self.effort;
        options.seed = global.seed;
        options.time_limit = self.time_limit;
        options.keep_dont_cares = self.keep_x;
        options.detections = self.detect.into();
        options.interrupt = Some(interrupt);
        options.observer = (!bar.is_hidden()).then(|| show_on(bar.clone()));
        let result = search(options);
        bar.finish_and_clear();
        result
    }
}

fn show_on(bar: ProgressBar) -> Observer {
    let style = ProgressStyle::with_template(
        "{prefix:>12} {wide_bar} {pos}/{len} faults, {msg}, {elapsed}",
    );
    bar.set_style(style.expect("the template is valid"));
    Observer::new(move |progress| {
        if bar.elapsed() >= QUIET_START {
            bar.set_length(progress.total as u64);
            bar.set_position(progress.settled as u64);
            bar.set_prefix(progress.stage);
            bar.set_message(format!("{} patterns", progress.patterns));
        }
    })
}
