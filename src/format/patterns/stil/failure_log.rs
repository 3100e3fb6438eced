//! The log of a tester's run: `CYCLE SIGNAL [SEEN]` for each compare that failed.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::expand::Vector;
use super::names::{OUTPUT_SUFFIX, safe};
use super::syntax::{Action, Signal};
use crate::format::source::Source;
use crate::format::words::{each_line, split_at};
use crate::logic::DONT_CARE;
use crate::{Error, Result};

const USAGE: &str = "write CYCLE SIGNAL for each failure, and then 0, 1, L, H or x if it is known";

struct Failure {
    cycle: usize,
    signal: usize,
    /// None for the opposite of what was expected.
    seen: Option<u8>,
    line: usize,
}

/// The level that was seen on each signal which failed in one cycle.
pub(super) type Seen = FxHashMap<usize, u8>;

pub(super) struct FailureLog {
    source: Source,
    /// Those still to come, the next one last.
    failures: Vec<Failure>,
}

impl FailureLog {
    pub(super) fn read(path: &Path, signals: &[Signal]) -> Result<Self> {
        let source = Source::read(path)?;
        let by_name: FxHashMap<_, _> = signals.iter().map(|it| it.name.as_str()).zip(0..).collect();
        let (mut failures, mut line) = (Vec::new(), 0);
        source.parse(|text| {
            each_line(text, |text| {
                line += 1;
                let fields = split_at(text, |c| c.is_whitespace() || c == ',')?;
                let (cycle, name, seen) = match &fields[..] {
                    [] => return Ok(()),
                    [cycle, name] => (number(cycle)?, name.to_string(), None),
                    [cycle, name, seen] => (number(cycle)?, name.to_string(), Some(level(seen)?)),
                    _ => return Err(Error::new("this is no failure").with_help(USAGE)),
                };
                let spellings = [safe(&name) + OUTPUT_SUFFIX, safe(&name), name.clone()];
                let signal =
                    *spellings.iter().find_map(|it| by_name.get(&**it)).ok_or_else(|| {
                        Error::new(format!("the patterns have no signal `{name}`")).suggesting(
                            &name,
                            signals.iter().map(|signal| signal.name.as_str()),
                            "name one wire, as their Signals block does",
                        )
                    })?;
                failures.push(Failure { cycle, signal, seen, line });
                Ok(())
            })
        })?;
        failures.sort_by_key(|failure| std::cmp::Reverse((failure.cycle, failure.line)));
        Ok(Self { source, failures })
    }

    /// Vectors must come in order.
    pub(super) fn seen_in(&mut self, vector: &Vector, signals: &[Signal]) -> Result<Seen> {
        let (mut all, cycle) = (Seen::default(), vector.cycle);
        while let Some(Failure { signal, seen, line, .. }) =
            self.failures.pop_if(|failure| failure.cycle == cycle)
        {
            let problem = match vector.waveforms[signal].action {
                Action::Compare(level) if seen == Some(level) => {
                    format!("is expected to be {level} in cycle {cycle}, so that is no failure")
                }
                Action::Compare(level) => {
                    let seen = seen.unwrap_or(1 - level);
                    if *all.entry(signal).or_insert(seen) == seen {
                        continue;
                    }
                    format!("is seen at two levels in cycle {cycle}")
                }
                _ => format!("is not compared in cycle {cycle}"),
            };
            return Err(self.mismatch(format!("`{}` {problem}", signals[signal].name), line));
        }
        Ok(all)
    }

    /// Refuses a failure after the last vector.
    pub(super) fn finish(&self) -> Result<()> {
        let Some(Failure { cycle, line, .. }) = self.failures.last() else { return Ok(()) };
        Err(self.mismatch(format!("the patterns end before cycle {cycle}"), *line))
    }

    fn mismatch(&self, message: String, line: usize) -> Error {
        let help = "check that the log is of these patterns, and counts all their vectors from 0";
        self.source.locate(Error::new(message).with_help(help).at_line(line))
    }
}

fn number(field: &str) -> Result<usize> {
    field.parse().map_err(|_| {
        Error::new(format!("`{field}` is no cycle"))
            .with_help(format!("{USAGE}; # starts a comment"))
    })
}

fn level(field: &str) -> Result<u8> {
    match field {
        "0" | "L" | "l" => Ok(0),
        "1" | "H" | "h" => Ok(1),
        "x" | "X" => Ok(DONT_CARE),
        _ => Err(Error::new(format!("`{field}` is no level")).with_help(USAGE)),
    }
}
