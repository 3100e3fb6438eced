//! How hard and how long to search, with Ctrl-C and the progress bar.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use mvatpg::{Effort, Observer, Options, Result};

use crate::Global;

/// A run shorter than this shows no progress bar.
const QUIET_START: Duration = Duration::from_millis(400);

/// The bar is redrawn so often, so that its clock runs even while one fault holds up the search.
const TICK: Duration = Duration::from_millis(250);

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
    /// Runs `search` with these options, and says what cut it short, if anything did. Ctrl-C does;
    /// a second one ends the program.
    pub(crate) fn run<T>(
        &self,
        global: &Global,
        search: impl FnOnce(Options) -> Result<T>,
    ) -> Result<(T, Option<&'static str>)> {
        let interrupt = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&interrupt);
        let on_interrupt = move || {
            if flag.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
        };
        // Without the handler Ctrl-C just ends the program, which leaves earlier files whole.
        ctrlc::set_handler(on_interrupt).ok();

        let mut options = Options::default();
        options.effort = self.effort;
        options.seed = global.seed;
        options.time_limit = self.time_limit;
        options.keep_dont_cares = self.keep_x;
        options.detections = self.detect.into();
        options.interrupt = Some(Arc::clone(&interrupt));
        let (limit, began) = (options.limit(), Instant::now());
        let terminal = ProgressDrawTarget::stderr();
        let found = if terminal.is_hidden() {
            search(options)
        } else {
            with_bar(terminal, options, search)
        }?;
        let cut = if interrupt.load(Ordering::Relaxed) {
            Some("Ctrl-C")
        } else {
            limit.filter(|&limit| began.elapsed() >= limit).map(|_| "the time limit")
        };
        Ok((found, cut))
    }
}

fn with_bar<T>(
    terminal: ProgressDrawTarget,
    mut options: Options,
    search: impl FnOnce(Options) -> T,
) -> T {
    let style = ProgressStyle::with_template(
        "{prefix:>12} {wide_bar} {pos}/{len} faults, {msg}, {elapsed}",
    );
    let bar = (ProgressBar::hidden().with_style(style.expect("the template is valid")))
        .with_prefix("starting")
        .with_message("0 patterns");
    let shown = bar.clone();
    options.observer = Some(Observer::new(move |progress| {
        shown.set_length(progress.total as u64);
        shown.set_position(progress.settled as u64);
        shown.set_prefix(progress.stage);
        shown.set_message(format!("{} patterns", progress.patterns));
    }));
    thread::scope(|scope| {
        // Dropping the sender tells the other thread that the search is over.
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let outlasts = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if outlasts(QUIET_START) {
                bar.set_draw_target(terminal);
                bar.tick();
                while outlasts(TICK) {
                    bar.tick();
                }
            }
            bar.finish_and_clear();
        });
        search(options)
    })
}
