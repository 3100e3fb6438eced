//! Progress on standard error: a bar on a terminal, and elsewhere a line for each named step.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use mvatpg::Observer;

use crate::{memory, output, verbose};

/// A run shorter than this shows no progress bar.
const QUIET_START: Duration = Duration::from_millis(400);

/// One shorter than this writes no lines, which stay in a log.
const QUIET_START_OF_LINES: Duration = Duration::from_secs(2);

/// The bar is redrawn so often, so that its clock runs even while one fault holds up the search.
const TICK: Duration = Duration::from_millis(250);

pub(crate) struct Progress {
    /// None unless standard error is a terminal, and no log is written to it.
    bar: Option<ProgressBar>,
    /// The step in hand, until it has been printed.
    step: Mutex<Option<String>>,
}

impl Progress {
    /// Shows the progress of `work` for as long as that runs.
    pub(crate) fn of<T>(work: impl FnOnce(&Self) -> T) -> T {
        let terminal = ProgressDrawTarget::stderr();
        let style = ProgressStyle::with_template(
            "{prefix:>12} {wide_bar} {pos}/{len} faults, {msg}, {elapsed}",
        );
        let bar = (ProgressBar::hidden().with_style(style.expect("the template is valid")))
            .with_prefix("starting")
            .with_message("0 patterns");
        let progress = &Self { bar: shows_bar().then_some(bar), step: Mutex::default() };
        thread::scope(|scope| {
            // Dropping the sender tells the other thread that the work is over.
            let (_running, ended) = mpsc::channel::<()>();
            let show = move || {
                let outlasts = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
                if outlasts(if progress.bar.is_some() { QUIET_START } else { QUIET_START_OF_LINES })
                {
                    progress
                        .bar
                        .iter()
                        .zip([terminal])
                        .for_each(|(bar, to)| bar.set_draw_target(to));
                    progress.tick();
                    while outlasts(TICK) {
                        progress.tick();
                    }
                }
                progress.bar.iter().for_each(ProgressBar::finish_and_clear);
            };
            // With no room for a thread, the work goes on unseen.
            thread::Builder::new().stack_size(memory::STACK_BYTES).spawn_scoped(scope, show).ok();
            work(progress)
        })
    }

    /// The same for work that names no steps, which needs no thread where there is no bar.
    pub(crate) fn as_bar<T>(work: impl FnOnce(Option<Observer>) -> T) -> T {
        if shows_bar() { Self::of(|progress| work(progress.observer())) } else { work(None) }
    }

    /// Names the step that begins now.
    pub(crate) fn begin(&self, step: String) {
        *self.step() = Some(step);
        if let Some(bar) = &self.bar {
            show(bar, "starting", [0, 0], 0);
        }
    }

    /// Moves the bar, if there is one.
    pub(crate) fn observer(&self) -> Option<Observer> {
        let bar = self.bar.clone()?;
        Some(Observer::new(move |it| show(&bar, it.stage, [it.settled, it.total], it.patterns)))
    }

    fn step(&self) -> MutexGuard<'_, Option<String>> {
        self.step.lock().expect("no thread panics while it holds the lock")
    }

    fn tick(&self) {
        let step = self.step().take();
        match &self.bar {
            Some(bar) => {
                step.into_iter().for_each(|step| bar.println(step));
                bar.tick();
            }
            None => step.into_iter().for_each(output::remark),
        }
    }
}

fn shows_bar() -> bool {
    !ProgressDrawTarget::stderr().is_hidden() && !verbose::is_enabled()
}

fn show(bar: &ProgressBar, stage: &'static str, [settled, total]: [usize; 2], patterns: usize) {
    bar.set_length(total as u64);
    bar.set_position(settled as u64);
    bar.set_prefix(stage);
    bar.set_message(format!("{patterns} patterns"));
}
