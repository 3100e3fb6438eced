//! Patterns as a file applies them, and as rows that all take the same cycles.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::format::patterns::cycles::mismatch;
use crate::format::patterns::file::PatternFile;
use crate::logic::DONT_CARE;
use crate::notes::Notes;
use crate::words::counted;
use crate::{Circuit, Cycles, Patterns, Result};

pub(super) struct Applied {
    pub(super) line: usize,
    /// The primary inputs and the flip-flops.
    pub(super) inputs: Vec<u8>,
    /// The primary inputs of a second cycle.
    pub(super) launch: Option<Vec<u8>>,
    /// What is expected, or what was seen instead.
    pub(super) response: Vec<u8>,
    /// Its compares that the log has as failed.
    pub(super) failures: usize,
    /// What it does that no row can express.
    pub(super) oddity: Option<&'static str>,
}

/// Compares that belong to no response.
#[derive(Default)]
pub(super) struct Omissions {
    pub(super) values: usize,
    pub(super) failures: usize,
    pub(super) first_line: Option<usize>,
    /// Digits whose wires were seen at no level, or at the code of no digit.
    pub(super) unreadable: usize,
}

impl Omissions {
    pub(super) fn add(&mut self, values: usize, failures: usize, line: usize) {
        (self.values, self.failures) = (self.values + values, self.failures + failures);
        self.first_line = self.first_line.or((values > 0).then_some(line));
    }
}

pub(super) fn tabulate(
    patterns: Vec<Applied>,
    mut omissions: Omissions,
    circuit: &Circuit,
    detects_cycles: bool,
    notes: &mut Notes,
) -> Result<(PatternFile, Cycles)> {
    let cycles = cycles_of(&patterns, circuit, detects_cycles)?;
    let mut circuit = Cow::Borrowed(circuit);
    if cycles != circuit.cycles() {
        circuit.to_mut().set_cycles(cycles)?;
    }
    let mut rows = Patterns::new(circuit.column_count());
    let mut responses = Patterns::new(circuit.output_count());
    let mut oddities = BTreeMap::new();
    for mut pattern in patterns {
        pattern.oddity = pattern.oddity.or(match (&pattern.launch, circuit.has_two_cycles()) {
            (None, true) => Some("fewer than two clock pulses, in a file of two cycles"),
            (Some(_), false) => Some("two clock pulses, in a file of one cycle"),
            _ => None,
        });
        if let Some(oddity) = pattern.oddity {
            oddities.entry(oddity).or_insert((0, pattern.line)).0 += 1;
            omissions.failures += pattern.failures;
            pattern.response.fill(DONT_CARE);
        }
        rows.push(&row(&pattern, &circuit).map_err(|error| error.at_line(pattern.line))?);
        responses.push(&pattern.response);
    }
    for (oddity, (count, line)) in oddities {
        let count = counted(count, "pattern");
        notes.say(&format!(
            "nothing is compared in {count} with {oddity}; the first is on line {line}"
        ));
    }
    if let Some(line) = omissions.first_line {
        let count = counted(omissions.values, "expected value");
        notes.say(&format!(
            "no pattern's response has room for {count}, as in a launch cycle or while shifting; \
             the first left uncompared is on line {line}"
        ));
    }
    if omissions.failures > 0 {
        let count = counted(omissions.failures, "failure");
        notes.say(&format!("what is left uncompared hides {count} of the log"));
    }
    if omissions.unreadable > 0 {
        let count = counted(omissions.unreadable, "failed compare");
        notes.say(&format!("what was seen in {count} is no digit, and counts as not observed"));
    }
    if !rows.is_empty() && responses.rows().flatten().all(|&value| value == DONT_CARE) {
        notes.say("these patterns compare nothing, so a tester detects no fault with them");
    }
    Ok((PatternFile::new(rows, Some(responses)), cycles))
}

/// A mixed file has the circuit's two cycles, or else those of most patterns.
fn cycles_of(patterns: &[Applied], circuit: &Circuit, detects_cycles: bool) -> Result<Cycles> {
    let plain = || patterns.iter().filter(|pattern| pattern.oddity.is_none());
    let doubles = || plain().filter(|pattern| pattern.launch.is_some());
    let wanted = circuit.cycles();
    let (first, sign, shown) = match (plain().next(), doubles().next()) {
        (Some(first), None) if wanted != Cycles::One => (first, "one cycle", Cycles::One),
        (_, Some(first)) if wanted == Cycles::One && 2 * doubles().count() >= plain().count() => {
            (first, "two cycles", Cycles::Two)
        }
        _ => return Ok(wanted),
    };
    if detects_cycles && shown == Cycles::Two {
        return Ok(shown);
    }
    Err(mismatch(&format!("these patterns take {sign}"), shown, wanted).at_line(first.line))
}

fn row(pattern: &Applied, circuit: &Circuit) -> Result<Vec<u8>> {
    let (mut row, is_plain) = (pattern.inputs.clone(), pattern.oddity.is_none());
    let launch = pattern.launch.as_deref();
    let launch = launch.unwrap_or(&pattern.inputs[..circuit.primary_inputs().len()]);
    match circuit.cycles() {
        Cycles::Two => row.extend(launch),
        Cycles::TwoWithInputsHeld if is_plain => {
            if !agree(&row, launch) {
                let sign = "this pattern changes an input in its second cycle";
                return Err(mismatch(sign, Cycles::Two, circuit.cycles()));
            }
            fill_in(&mut row, launch);
        }
        _ => {}
    }
    for (column, value) in circuit.held_columns() {
        if row[column] == DONT_CARE || !is_plain {
            row[column] = value;
        }
    }
    circuit.require_obeyed(&row).map(|()| row)
}

/// Whether no place has two different known values.
pub(super) fn agree(a: &[u8], b: &[u8]) -> bool {
    a.iter().zip(b).all(|(&a, &b)| a == b || a == DONT_CARE || b == DONT_CARE)
}

/// Replaces each don't-care with the value that `other` has there.
pub(super) fn fill_in(values: &mut [u8], other: &[u8]) {
    values.iter_mut().zip(other).filter(|it| *it.0 == DONT_CARE).for_each(|(own, &it)| *own = it);
}
