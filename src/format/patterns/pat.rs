//! The `.pat` file.

use super::columns::Columns;
use super::{Digits, PatternFile, comments};
use crate::format::words::{self, quoted};
use crate::notes::Notes;
use crate::{ApiName, Circuit, Error, Result};

const HEADERS: [&str; 3] = ["inputs", "outputs", "digits"];

/// `digits` are for a file that does not say which it has.
pub(super) fn read(
    text: &str,
    columns: &mut Columns,
    digits: Option<Digits>,
    notes: &mut Notes,
) -> Result<()> {
    let is_said = |line: &str| {
        comments::says_plain(line) || line.trim_start().to_ascii_lowercase().starts_with("digits")
    };
    let is_open = digits.is_none() && columns.circuit.is_balanced() && !text.lines().any(is_said);
    let outcome = read_rows(text, columns, digits.unwrap_or_default());
    if !is_open || columns.digits == Digits::Balanced {
        return outcome;
    }
    // The file has no `+`, but a `-` is as good a sign where the circuit is balanced.
    let mut balanced = Columns::of(columns.circuit);
    if let Err(as_plain) = outcome {
        return match read_rows(text, &mut balanced, Digits::Balanced) {
            // The reading that got further has found the mistake.
            Err(error) if error.line() <= as_plain.line() => Err(as_plain),
            outcome => {
                *columns = balanced;
                outcome
            }
        };
    }
    if columns.trits().max() == Some(0) {
        notes.say(&format!(
            "the ternary columns hold only 0, which is read as the least value; {} reads it as \
             the balanced zero",
            ApiName::BalancedDigits
        ));
    }
    Ok(())
}

fn read_rows(text: &str, columns: &mut Columns, digits: Digits) -> Result<()> {
    columns.digits = digits;
    let is_row = |line: &&str| !line.contains(':');
    if text.contains('+')
        && text.lines().map(uncommented).filter(is_row).any(|row| row.contains('+'))
    {
        columns.digits = Digits::Balanced;
    }
    let mut is_empty = true;
    words::each_line(text, |line| {
        let content = uncommented(line).trim();
        is_empty &= content.is_empty();
        match line.split_once(':') {
            _ if content.is_empty() && comments::says_held(line, '#') => columns.hold_inputs(),
            _ if content.is_empty() && comments::says_plain(line) => {
                columns.digits = Digits::Plain;
                Ok(())
            }
            _ if content.is_empty() => Ok(()),
            Some((keyword, rest)) if !is_row(&content) => header(keyword.trim(), rest, columns),
            _ => row(content, columns),
        }
    })?;
    if is_empty {
        return Err(Error::new("the pattern file is empty")
            .with_help("give one row for each pattern, with one digit for each input"));
    }
    Ok(())
}

pub(super) fn is_header(line: &str) -> bool {
    let keyword = line.split_once(':').map_or("", |(keyword, _)| keyword.trim());
    HEADERS.iter().any(|known| known.eq_ignore_ascii_case(keyword))
}

pub(super) fn uncommented(line: &str) -> &str {
    line.split_once('#').map_or(line, |(content, _)| content)
}

/// A header holds for the rows after it, so files can be joined end to end.
fn header(keyword: &str, rest: &str, columns: &mut Columns) -> Result<()> {
    let names = words::split(rest)?;
    match keyword.to_ascii_lowercase().as_str() {
        "inputs" => columns.name_inputs(&names),
        "outputs" => columns.name_outputs(&names),
        "digits" => {
            columns.digits = match names.concat().to_ascii_lowercase().as_str() {
                "balanced" => Digits::Balanced,
                "plain" => Digits::Plain,
                other => {
                    return Err(Error::new(format!("unknown digits `{other}`"))
                        .with_help("write `digits: balanced` or `digits: plain`"));
                }
            };
            Ok(())
        }
        _ => Err(Error::new(format!("unknown header `{keyword}:`")).suggesting(
            keyword,
            HEADERS,
            "use `inputs:`, `outputs:` or `digits:`, or start a comment with #",
        )),
    }
}

pub(super) fn row(content: &str, columns: &mut Columns) -> Result<()> {
    let groups: Vec<Vec<char>> = content.split_whitespace().map(|g| g.chars().collect()).collect();
    match &groups[..] {
        [response] if columns.inputs.width() == 0 => columns.push(&[], response),
        [pattern] => columns.push(pattern, &[]),
        _ if groups.iter().all(|group| group.len() == 1) => {
            let spaced = groups.concat();
            columns.check_cycles(spaced.len(), true)?;
            let (pattern, response) = spaced.split_at(columns.inputs.width().min(spaced.len()));
            columns.push(pattern, response)
        }
        [pattern, response] => columns.push(pattern, response),
        _ => Err(Error::new(format!("the row has {} groups of digits", groups.len()))
            .with_help("a row is one digit for each input, a space, and one for each output")),
    }
}

pub(super) fn write(file: &PatternFile, circuit: &Circuit, digits: Digits) -> String {
    let spaced = |name: &str| format!(" {}", quoted(name));
    let inputs: String = circuit.column_names().map(|name| spaced(&name)).collect();
    let outputs: String = circuit.output_names().map(spaced).collect();
    let mut text =
        format!("{}inputs:{inputs}\noutputs:{outputs}\n", comments::held_line(circuit, '#'));
    text += &comments::digits_line(circuit, digits);
    let (column_radices, output_radices) = (circuit.column_radices(), circuit.output_radices());
    text.reserve(file.patterns.len() * (column_radices.len() + output_radices.len() + 2));
    for (pattern, response) in file.rows() {
        text += &digits.row(pattern, &column_radices);
        if !response.is_empty() {
            text.push(' ');
            text += &digits.row(response, &output_radices);
        }
        text.push('\n');
    }
    text
}
