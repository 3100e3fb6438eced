//! `--verbose`: a line on standard error as each phase ends, the library's and the command's own.

use std::fmt::Display;
use std::sync::{Mutex, MutexGuard};
use std::time::Instant;

use log::{LevelFilter, Log, Metadata, Record};

use crate::output;

/// When the last phase ended. None unless they are shown.
static LAST_END: Mutex<Option<Instant>> = Mutex::new(None);

struct Logger;

impl Log for Logger {
    /// Other crates log too.
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("mvatpg")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            output::remark(record.args());
            *last_end() = Some(Instant::now());
        }
    }

    fn flush(&self) {}
}

pub(crate) fn enable() {
    *last_end() = Some(Instant::now());
    log::set_logger(&Logger).expect("no other logger is set");
    log::set_max_level(LevelFilter::Info);
}

pub(crate) fn is_enabled() -> bool {
    last_end().is_some()
}

/// Ends one of the command's own phases, in the form of [`mvatpg::Phase`].
pub(crate) fn end_phase(name: &str, counts: &[(&str, &dyn Display)]) {
    let Some(began) = *last_end() else { return };
    let counts = Vec::from_iter(counts.iter().map(|(name, count)| format!("{name} {count}")));
    let line = format!("{name:<20}{:>9.3} s  {}", began.elapsed().as_secs_f64(), counts.join(", "));
    log::info!("{}", line.trim_end());
}

fn last_end() -> MutexGuard<'static, Option<Instant>> {
    LAST_END.lock().expect("no thread panics while it holds the lock")
}
