//! Patterns as a deck that checks itself, in the syntax that ngspice and HSPICE share.

mod lines;
mod subject;

use std::collections::BTreeSet;
use std::path::Path;

use lines::Lines;
use subject::Subject;

use crate::format::escape::title;
use crate::logic::Radix;
use crate::words::counted;
use crate::{Circuit, Cycles, Error, Patterns, Result};

/// The most terms of one sum, since simulators limit the length of an expression.
const TERMS: usize = 8;

/// Patterns as a SPICE deck.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Deck {
    /// The content of the file.
    pub text: String,
    /// What the user has to add or check before running it.
    pub notes: Vec<String>,
}

/// The deck that is to be saved at `path`, or else in the working directory.
pub(in crate::format) fn write(
    circuit: &Circuit,
    patterns: &Patterns,
    expected: &Patterns,
    path: Option<&Path>,
) -> Result<Deck> {
    if circuit.primary_inputs().len() < circuit.input_count() {
        return Err(Error::new("a SPICE deck cannot load flip-flops, and the circuit has some")
            .with_help("write a testbench (.v) or STIL"));
    }
    let subject = Subject::of(circuit, path)?;
    let cycles = if circuit.has_two_cycles() { 2 } else { 1 };
    let mut lines = Lines::default();
    let count = counted(patterns.len(), "pattern");
    lines.comment(&format!("{count} for {}, written by mvatpg", title(circuit)));
    lines.comment("The circuit passes if the last measure, mismatches, is 0.");
    subject.notes.iter().for_each(|note| lines.comment(&format!("Note: {note}.")));
    lines.heading("The circuit");
    subject.statements.iter().for_each(|statement| lines.statement(statement));
    settings(circuit, &subject, &mut lines);

    lines.heading("Supplies and loads");
    for (number, (node, share)) in (1..).zip(&subject.supplies) {
        lines.statement(&format!("vtest_supply{number} {node} 0 '{}'", voltage(*share)));
    }
    for (number, node) in (1..).zip(&subject.loaded) {
        lines.statement(&format!("ctest_load{number} {node} 0 'test_load'"));
    }
    lines.heading(
        ["Inputs: a period for each pattern", "Inputs: two periods for each pattern"][cycles - 1],
    );
    let patterns = patterns.zero_filled();
    for (at, node) in subject.inputs.iter().enumerate() {
        let launch = if circuit.cycles() == Cycles::Two { circuit.input_count() + at } else { at };
        let values =
            patterns.rows().flat_map(|row| [row[at], row[launch]].into_iter().take(cycles));
        let points = waveform(values, circuit.input_radices()[at]);
        lines.statement(&format!("vtest_in{} {node} 0 pwl({points})", at + 1));
    }
    let periods = (cycles * patterns.len()).max(1);
    lines.statement(&format!(".tran 'test_period/20' '{periods}*test_period'"));
    checks(circuit, &subject, expected, cycles, &mut lines);
    lines.statement(".end");
    Ok(Deck { text: lines.into_text(), notes: subject.notes })
}

fn settings(circuit: &Circuit, subject: &Subject, lines: &mut Lines) {
    let [low, high] = subject.volts.map(rounded);
    lines.heading(
        "Settings. The strobe is a share of the period, the tolerance of a step between levels.",
    );
    lines.statement(&format!(".param test_vdd={high} test_vss={low} test_load=1f"));
    lines.statement(".param test_period=10n test_edge=0.1n test_strobe=0.9 test_tolerance=0.25");
    let radices = circuit.input_radices().iter().copied().chain(circuit.output_radices());
    for radix in radices.collect::<BTreeSet<_>>() {
        let step = format!("(test_vdd-test_vss)/{}", radix.top());
        lines.statement(&format!(".param {}='test_tolerance*{step}'", margin(radix)));
        for value in radix.values() {
            lines.statement(&format!(".param {}='test_vss+{value}*{step}'", level(value, radix)));
        }
    }
}

/// The parameter that holds the voltage of a level.
fn level(value: u8, radix: Radix) -> String {
    format!("test_m{radix}_{value}")
}

fn margin(radix: Radix) -> String {
    format!("test_m{radix}_margin")
}

fn voltage(share: f64) -> String {
    match rounded(share) {
        0.0 => "test_vss".to_owned(),
        1.0 => "test_vdd".to_owned(),
        share => format!("test_vss+({share})*(test_vdd-test_vss)"),
    }
}

fn rounded(number: f64) -> f64 {
    (number * 1e6).round() / 1e6 + 0.0
}

/// The corners of a wave that has each of `values` for one period.
fn waveform(mut values: impl Iterator<Item = u8>, radix: Radix) -> String {
    let mut last = values.next().unwrap_or(0);
    let mut points = vec![format!("0 '{}'", level(last, radix))];
    for (period, value) in (1..).zip(values) {
        let (from, to) = (level(last, radix), level(value, radix));
        if std::mem::replace(&mut last, value) != value {
            let time = format!("{period}*test_period");
            points.push(format!("'{time}' '{from}' '{time}+test_edge' '{to}'"));
        }
    }
    points.join(" ")
}

fn checks(
    circuit: &Circuit,
    subject: &Subject,
    expected: &Patterns,
    cycles: usize,
    lines: &mut Lines,
) {
    lines.heading(
        "Checks: pP_oN is the voltage of output N in pattern P, and wrong_P counts its mismatches",
    );
    for (number, name) in (1..).zip(circuit.output_names()) {
        lines.comment(&format!("o{number}: {name}"));
    }
    let (radices, mut counts) = (circuit.output_radices(), Vec::new());
    for (pattern, response) in (1..).zip(expected.rows()) {
        let time = format!("({}+test_strobe)*test_period", pattern * cycles - 1);
        let mut mismatches = Vec::new();
        for (at, (&value, &radix)) in response.iter().zip(&radices).enumerate() {
            if value > radix.top() || circuit.is_masked(at) {
                continue;
            }
            let (name, node) = (format!("p{pattern}_o{}", at + 1), &subject.outputs[at]);
            lines.statement(&format!(".measure tran {name} find v({node}) at='{time}'"));
            mismatches.push(format!("(abs({name}-{})>{})", level(value, radix), margin(radix)));
        }
        let name = format!("wrong_{pattern}");
        sum(&name, mismatches, lines);
        counts.push(name);
    }
    sum("mismatches", counts, lines);
}

/// Measures the sum of `terms`, by way of partial sums if there are many.
fn sum(name: &str, mut terms: Vec<String>, lines: &mut Lines) {
    let mut measure = |name: &str, terms: &[String]| {
        let sum = if terms.is_empty() { "0".to_owned() } else { terms.join("+") };
        lines.statement(&format!(".measure tran {name} param='{sum}'"));
    };
    let mut parts = 0;
    while terms.len() > TERMS {
        let part = |terms: &[String]| {
            parts += 1;
            let part = format!("part{parts}_{name}");
            measure(&part, terms);
            part
        };
        terms = terms.chunks(TERMS).map(part).collect();
    }
    measure(name, &terms);
}
