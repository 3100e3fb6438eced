//! Fault lists, and the status file, which reads back as one.

use std::fmt::Write;
use std::path::Path;

use super::source::Source;
use super::words::{self, quoted};
use super::write_atomically;
use crate::{Circuit, Coverage, Error, FaultList, FaultStatus, Result};

const STATUSES: [&str; 4] = ["detected", "untestable", "aborted", "undetected"];

impl FaultList {
    /// Reads the faults that a file names, one on each line; `-` is standard input.
    pub fn read(path: impl AsRef<Path>, circuit: &Circuit) -> Result<Self> {
        Source::read(path.as_ref())?.parse(|text| parse(text, circuit))
    }
}

pub(super) fn parse(text: &str, circuit: &Circuit) -> Result<FaultList> {
    let mut faults = Vec::new();
    words::each_line(text, |line| {
        let words = words::split(line)?;
        let Some((name, rest)) = words.split_first() else { return Ok(()) };
        faults.push(FaultList::parse_name(circuit, name)?);
        let is_status = |word: &str| STATUSES.iter().any(|known| known.eq_ignore_ascii_case(word));
        match rest {
            [] => Ok(()),
            [status] if is_status(status) => Ok(()),
            [status, pattern] if is_status(status) && pattern.parse::<u64>().is_ok() => Ok(()),
            _ => Err(Error::new(format!("unexpected `{}` after the fault", rest.join(" ")))
                .with_help("give one fault on each line; only its status may follow")),
        }
    })?;
    if faults.is_empty() {
        return Err(Error::new("the file names no faults")
            .with_help("give one on each line, such as n5/sa0"));
    }
    Ok(FaultList::of(circuit, faults))
}

/// Writes, atomically, each fault with its status and its first detecting pattern, counted from 1.
pub fn write_fault_statuses(
    path: impl AsRef<Path>,
    circuit: &Circuit,
    faults: &FaultList,
    coverage: &Coverage,
) -> Result<()> {
    faults.require_for(circuit)?;
    if coverage.statuses().len() != faults.len() {
        return Err(Error::new("the statuses belong to another fault list"));
    }
    let [detected, untestable, aborted, undetected] = STATUSES;
    let mut text = "# fault, status, first detecting pattern (counted from 1)\n".to_owned();
    for (name, status) in faults.names(circuit).zip(coverage.statuses()) {
        let name = quoted(&name);
        _ = match status {
            FaultStatus::Detected(first) => writeln!(text, "{name} {detected} {}", first + 1),
            FaultStatus::Untestable => writeln!(text, "{name} {untestable}"),
            FaultStatus::Aborted => writeln!(text, "{name} {aborted}"),
            FaultStatus::Undetected => writeln!(text, "{name} {undetected}"),
        };
    }
    write_atomically(path, text)
}
