//! Fault lists, in this project's names or Atalanta's, and the status file, which reads back as one.

use std::fmt::Write;
use std::path::Path;

use super::source::Source;
use super::words::{self, quoted};
use super::{require_binary, write_atomically};
use crate::circuit::{Fanout, Line};
use crate::error::printable;
use crate::fault::{FaultKind, parse_name};
use crate::{Circuit, Coverage, Error, FaultList, FaultStatus, Result, UntestableReason};

const DETECTED: &str = FaultStatus::Detected(0).name();
const UNTESTABLE: &str = FaultStatus::Untestable.name();
const UNCERTAIN: &str = FaultStatus::Uncertain.name();
const STATUSES: [&str; 5] =
    [DETECTED, UNTESTABLE, FaultStatus::Aborted.name(), FaultStatus::Undetected.name(), UNCERTAIN];

/// The first line of a witness file, which is otherwise like a status file.
const WITNESS_HEADER: &str = "# witness: no two of these faults share a test";

/// How that of a status file starts.
const STATUS_HEADER: &str = "# fault, status, first detecting pattern (counted from 1)";

/// A fault, the one of [`STATUSES`] that follows it, and the reason after that.
type Entry = ((Line, FaultKind), Option<&'static str>, Option<UntestableReason>);

/// What a status file says of a fault that is settled.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Claim {
    Detected,
    /// It is untestable or uncertain.
    NoTest(Option<UntestableReason>),
}

pub(crate) fn is_status_file(text: &str) -> bool {
    text.starts_with(STATUS_HEADER) || text.starts_with(WITNESS_HEADER)
}

/// The settled faults of a status file, which may have none.
pub(crate) fn read_claims(
    text: &str,
    circuit: &Circuit,
) -> Result<Vec<((Line, FaultKind), Claim)>> {
    let claim = |(fault, status, reason): Entry| match status? {
        DETECTED => Some((fault, Claim::Detected)),
        UNTESTABLE | UNCERTAIN => Some((fault, Claim::NoTest(reason))),
        _ => None,
    };
    Ok(any_entries(text, circuit)?.into_iter().filter_map(claim).collect())
}

impl FaultList {
    /// Reads the faults that a file names, one on each line; `-` is standard input.
    pub fn read(path: impl AsRef<Path>, circuit: &Circuit) -> Result<Self> {
        Source::read(path.as_ref())?.parse(|text| parse(text, circuit))
    }

    /// Reads the text of such a file.
    pub fn parse(text: &str, circuit: &Circuit) -> Result<Self> {
        Source::of_text(text)?.parse(|text| parse(text, circuit))
    }

    /// The faults that a status file calls untestable or uncertain, and how many it leaves unsettled.
    pub(crate) fn read_untestable(path: &Path, circuit: &Circuit) -> Result<(Self, usize)> {
        Source::read(path)?.parse(|text| {
            let entries = entries(text, circuit)?;
            let with = |status| entries.iter().filter(move |entry| entry.1 == Some(status));
            let untestable = with(UNTESTABLE).chain(with(UNCERTAIN));
            let untestable = Vec::from_iter(untestable.map(|entry| entry.0.clone()));
            if untestable.is_empty() && text.lines().any(|line| line.trim() == WITNESS_HEADER) {
                return Err(Error::new("this is a witness file, so nothing was certified")
                    .with_help("give it as the witness, not as the status file"));
            }
            if entries.iter().all(|entry| entry.1.is_none()) {
                return Err(Error::new("no fault has a status, so nothing was certified")
                    .with_help("write `untestable` after each fault that is to be proved so"));
            }
            let unsettled = entries.len() - untestable.len() - with(DETECTED).count();
            Ok((Self::of(circuit, untestable), unsettled))
        })
    }

    /// The faults of a witness. One that is untestable needs no pattern, so it bounds nothing.
    pub(crate) fn read_witness(path: &Path, circuit: &Circuit) -> Result<Self> {
        Source::read(path)?.parse(|text| {
            let entries = entries(text, circuit)?;
            if entries.iter().any(|entry| matches!(entry.1, Some(UNTESTABLE | UNCERTAIN))) {
                return Err(Error::new("a witness has no untestable fault, but this file has")
                    .with_help("give it as the status file, not as the witness"));
            }
            Ok(Self::of(circuit, entries.into_iter().map(|entry| entry.0)))
        })
    }

    /// The text of a witness file with these faults.
    pub(crate) fn to_witness(&self, circuit: &Circuit, coverage: &Coverage) -> Result<String> {
        Ok(format!("{WITNESS_HEADER}\n{}", fault_statuses(circuit, self, coverage, false)?))
    }
}

pub(super) fn parse(text: &str, circuit: &Circuit) -> Result<FaultList> {
    Ok(FaultList::of(circuit, entries(text, circuit)?.into_iter().map(|entry| entry.0)))
}

fn entries(text: &str, circuit: &Circuit) -> Result<Vec<Entry>> {
    let faults = any_entries(text, circuit)?;
    if faults.is_empty() {
        return Err(Error::new("the file names no faults")
            .with_help("give one on each line, such as n5/sa0"));
    }
    Ok(faults)
}

fn any_entries(text: &str, circuit: &Circuit) -> Result<Vec<Entry>> {
    let mut faults = Vec::new();
    words::each_line(text, |line| {
        // Atalanta's comments start with a star, and so may the name of a net.
        let first = line.split_whitespace().next().unwrap_or_default();
        if first.starts_with('*') && parse_name(circuit, first).is_err() {
            return Ok(());
        }
        if let Some((place, value)) = atalanta_fault(line) {
            faults.push(((atalanta_line(place, circuit)?, FaultKind::Stuck(value)), None, None));
            return Ok(());
        }
        let words = words::split(line)?;
        let Some((name, rest)) = words.split_first() else { return Ok(()) };
        let status = (rest.first())
            .and_then(|word| STATUSES.into_iter().find(|known| known.eq_ignore_ascii_case(word)));
        let reason = rest.get(1).and_then(|word| reason_named(word));
        faults.push((parse_name(circuit, name)?, status, reason));
        match rest {
            [] => Ok(()),
            [_] if status.is_some() => Ok(()),
            [_, pattern] if status.is_some() && pattern.parse::<u64>().is_ok() => Ok(()),
            [_, _] if status.is_some() && reason.is_some() => Ok(()),
            _ => Err(Error::new(format!("unexpected `{}` after the fault", rest.join(" ")))
                .with_help("give one fault on each line; only its status may follow")),
        }
    })?;
    Ok(faults)
}

fn reason_named(word: &str) -> Option<UntestableReason> {
    UntestableReason::ALL.into_iter().find(|reason| reason.name().eq_ignore_ascii_case(word))
}

/// The place and the value of `net /1` or `net->gate /0`.
pub(super) fn atalanta_fault(line: &str) -> Option<(&str, u8)> {
    let (place, value) =
        line.split('#').next().filter(|_| !line.contains('"'))?.rsplit_once('/')?;
    let value = value.trim().parse().ok().filter(|&value| value <= 1)?;
    Some((place.trim(), value))
}

/// Atalanta ends each output `f` in a gate `f_PO`, and does not tell two pins on one net apart.
fn atalanta_line(place: &str, circuit: &Circuit) -> Result<Line> {
    require_binary(circuit, "Atalanta's fault list", "name the fault as in n5/sa0")?;
    let output = place.strip_suffix("_PO").filter(|_| circuit.find_net(place).is_none());
    let (source, sink) = match place.split_once("->").or(output.map(|output| (output, place))) {
        Some((source, sink)) => (source.trim(), sink.trim()),
        None => return circuit.net_named(place).map(Line::stem),
    };
    let is_sink = |fanout: &&Fanout| match **fanout {
        Fanout::Pin { gate, .. } => circuit.name(gate) == sink,
        Fanout::Output(output) => match circuit.outputs()[output as usize].flip_flop {
            Some(state) => circuit.name(state) == sink,
            None => sink.strip_suffix("_PO") == Some(source),
        },
    };
    let fanout = circuit.fanouts(circuit.net_named(source)?).iter().find(is_sink);
    fanout.map(|&fanout| circuit.line_into(fanout)).ok_or_else(|| {
        Error::new(format!("`{sink}` does not read `{source}`"))
            .with_help("check that these faults are for this circuit")
    })
}

/// Writes, atomically, each fault with its status and its first detecting pattern, counted from 1.
///
/// For a circuit with a Liberty or Verilog library, constraints or unknown nets, this is
/// [`write_annotated_statuses`].
pub fn write_fault_statuses(
    path: impl AsRef<Path>,
    circuit: &Circuit,
    faults: &FaultList,
    coverage: &Coverage,
) -> Result<()> {
    write_atomically(path, fault_statuses(circuit, faults, coverage, false)?)
}

/// As [`write_fault_statuses`], with the reason after each untestable fault, and the pins of
/// library cells that each lies on as a comment.
pub fn write_annotated_statuses(
    path: impl AsRef<Path>,
    circuit: &Circuit,
    faults: &FaultList,
    coverage: &Coverage,
) -> Result<()> {
    write_atomically(path, fault_statuses(circuit, faults, coverage, true)?)
}

/// The text of [`write_fault_statuses`], or of [`write_annotated_statuses`] if it `is_annotated`.
pub fn fault_statuses(
    circuit: &Circuit,
    faults: &FaultList,
    coverage: &Coverage,
    is_annotated: bool,
) -> Result<String> {
    faults.require_for(circuit)?;
    if coverage.statuses().len() != faults.len() {
        return Err(Error::mismatch("the statuses belong to another fault list"));
    }
    let is_annotated = is_annotated
        || circuit.origin.has_library
        || circuit.may_block_tests()
        || circuit.has_black_boxes()
        || circuit.has_unsure_rows();
    let more = if is_annotated { " or why it is untestable" } else { "" };
    let mut text = format!("{STATUS_HEADER}{more}\n");
    for (id, status) in faults.ids().zip(coverage.statuses()) {
        text += &quoted(&faults.name(circuit, id));
        _ = write!(text, " {}", status.name());
        if let FaultStatus::Detected(first) = status {
            _ = write!(text, " {}", first + 1);
        } else if let Some(reason) = coverage.reason(id.index()).filter(|_| is_annotated) {
            _ = write!(text, " {}", reason.name());
        }
        let test = coverage
            .current_test(id.index())
            .map(|it| format!("current test {}", circuit.pattern_text(it)));
        let pins = circuit.origin.cells.describe(faults.get(id).line);
        let remarks = Vec::from_iter(test.into_iter().chain(pins));
        if !remarks.is_empty() {
            _ = write!(text, " # {}", printable(&remarks.join("; ")));
        }
        text.push('\n');
    }
    Ok(text)
}
