//! The pattern files of Atalanta and HOPE: `1: 01010 11`, with `*` before a comment.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::{PatternFile, comments, pat};
use crate::circuit::LAUNCH_SUFFIX;
use crate::format::escape::{escaped, title};
use crate::format::faults::atalanta_fault;
use crate::pattern::digits;
use crate::{Circuit, Error, Result};

const NAMES_IN_A_LINE: usize = 12;

/// Atalanta takes any colon outside a comment for the start of a pattern.
fn safe(name: &str) -> String {
    escaped(name, |c| c.is_ascii_graphic() && !":*".contains(c))
}

/// What follows `12:` or `test 12:`.
fn numbered_row(line: &str) -> Option<&str> {
    let (label, row) = line.split_once(':')?;
    let number = label.trim().to_ascii_lowercase();
    number.trim_start_matches("test").trim_start().parse::<u64>().is_ok().then_some(row)
}

/// A `.vec` file has bare rows, and then this.
fn is_end(line: &str) -> bool {
    line.trim().eq_ignore_ascii_case("END")
}

pub(super) fn is_format(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let first = lines.next().unwrap_or_default();
    let is_binary = first.bytes().all(|symbol| b"01xX".contains(&symbol));
    first.starts_with('*')
        || numbered_row(first).is_some()
        || (is_binary && lines.next_back().is_some_and(is_end))
}

pub(super) fn read(text: &str, columns: &mut Columns) -> Result<()> {
    let circuit = columns.circuit;
    let mut lines = (1..).zip(text.lines().map(str::trim)).peekable();
    let has_numbers = text.lines().any(|line| numbered_row(line).is_some());
    while let Some((at, line)) = lines.next() {
        let heading = line
            .strip_prefix('*')
            .map(|rest| rest.to_ascii_lowercase().replace([' ', '\t', ':'], ""));
        let read = match (heading.as_deref(), numbered_row(line)) {
            (Some(heading @ ("primaryinputs" | "primaryoutputs")), _) => {
                let is_names =
                    |&(_, line): &(_, &str)| !line.starts_with('*') && numbered_row(line).is_none();
                let words = std::iter::from_fn(|| lines.next_if(is_names))
                    .flat_map(|(_, line)| line.split_whitespace());
                let ports = circuit.input_names().chain(circuit.output_names());
                let own: FxHashMap<_, _> = ports.map(|name| (safe(name), name)).collect();
                let name = |word: &str| {
                    let stem = word.strip_suffix(LAUNCH_SUFFIX).and_then(|stem| own.get(stem));
                    match (own.get(word), stem) {
                        (None, Some(stem)) => format!("{stem}{LAUNCH_SUFFIX}"),
                        (name, _) => name.copied().unwrap_or(word).to_owned(),
                    }
                };
                let names: Vec<_> = words.map(name).collect();
                if heading == "primaryinputs" {
                    columns.name_inputs(&names)
                } else {
                    columns.name_outputs(&names)
                }
            }
            (Some(_), _) if comments::says_held(line, '*') => columns.hold_inputs(),
            (Some(_), _) => Ok(()),
            (_, Some(row)) => pat::row(row, columns),
            // In its diagnostic modes, Atalanta names each fault above the tests for it.
            _ if line.is_empty() || is_end(line) || atalanta_fault(line).is_some() => Ok(()),
            _ if !has_numbers => pat::row(line, columns),
            _ => Err(Error::new("the line is neither a pattern nor a comment")
                .with_help("write `1: 01010`, or start a comment with *")),
        };
        read.map_err(|error| error.at_line(at))?;
    }
    Ok(())
}

pub(super) fn write(file: &PatternFile, circuit: &Circuit) -> String {
    let list = |names: Vec<String>| -> String {
        names.chunks(NAMES_IN_A_LINE).map(|names| format!("  {}\n", names.join(" "))).collect()
    };
    let mut text = format!(
        "* Name of circuit:  {}\n{}* Primary inputs :\n{}\n* Primary outputs:\n{}\n",
        safe(title(circuit)),
        comments::held_line(circuit, '*'),
        list(circuit.column_names().map(|name| safe(&name)).collect()),
        list(circuit.output_names().map(safe).collect()),
    );
    text += "* Test patterns and fault free responses:\n\n";
    for (number, (pattern, response)) in (1..).zip(file.rows()) {
        let row = format!("{number:4}: {} {}", digits(pattern), digits(response));
        _ = writeln!(text, "{}", row.trim_end());
    }
    text
}
