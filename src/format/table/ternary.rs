//! The ternary tables of the TQM minimiser: one line for each column.

use super::TruthTable;
use crate::format::blif::Line;
use crate::format::sheet::Symbol;
use crate::logic::{DONT_CARE, Radix};
use crate::notes::Notes;
use crate::{Circuit, Error, Result};

const LAYOUT: &str = "give NUM_INPUT n, MODE 0 (balanced) or 1, then INPUT0, INPUT1 ... and OUTPUT";

pub(in crate::format) fn read_ternary(text: &str, notes: &mut Notes) -> Result<Circuit> {
    let (mut declared, mut is_balanced, mut inputs, mut outputs) =
        (None, None, Vec::new(), Vec::new());
    for line in Line::all(text) {
        let keyword = line.words[0].to_ascii_uppercase();
        match (keyword.trim_end_matches(|c: char| c.is_ascii_digit()), line.arguments()) {
            ("NUM_INPUT", &[count]) if declared.is_none() => declared = Some((line.number, count)),
            ("MODE", &[mode @ ("0" | "1")]) if is_balanced.is_none() => {
                is_balanced = Some(mode == "0")
            }
            ("INPUT", [_, ..]) => inputs.push(line),
            ("OUTPUT", [_, ..]) => outputs.push(line),
            _ => {
                let message = format!("`{}` is unknown, malformed or repeated", line.words[0]);
                return Err(Error::new(message).with_help(LAYOUT).at_line(line.number));
            }
        }
    }
    let (Some(is_balanced), false, false) = (is_balanced, inputs.is_empty(), outputs.is_empty())
    else {
        return Err(
            Error::new("the table lacks its MODE, its inputs or its output").with_help(LAYOUT)
        );
    };
    if let Some((line, count)) = declared.filter(|(_, count)| count.parse() != Ok(inputs.len())) {
        let message = format!("NUM_INPUT is {count}, but there are {} inputs", inputs.len());
        return Err(Error::new(message).with_help(LAYOUT).at_line(line));
    }
    let header_line = outputs[0].number;
    let mut rows = vec![(header_line, Vec::new()); inputs[0].arguments().len()];
    let mut columns = Vec::new();
    for line in inputs.iter().chain(&outputs) {
        if line.arguments().len() != rows.len() {
            let message = format!(
                "the line has {} values, but the first has {}",
                line.arguments().len(),
                rows.len()
            );
            return Err(Error::new(message)
                .with_help("give one for each row")
                .at_line(line.number));
        }
        for (word, (_, row)) in line.arguments().iter().zip(&mut rows) {
            row.push(line.locate(value(word, is_balanced))?);
        }
        columns.push((line.words[0].to_ascii_uppercase(), Radix::TERNARY));
    }
    TruthTable { columns, input_count: inputs.len(), rows, header_line, is_balanced }
        .into_circuit(notes)
}

fn value(word: &str, is_balanced: bool) -> Result<u8> {
    match (Symbol::of(word), is_balanced) {
        (Some(Symbol::Number(digit @ -1..=1)), true) => Ok((digit + 1) as u8),
        (Some(Symbol::Minus), true) => Ok(0),
        (Some(Symbol::Plus), true) => Ok(2),
        (Some(Symbol::Number(digit @ 0..=2)), false) => Ok(digit as u8),
        (Some(Symbol::Any | Symbol::Minus), _) => Ok(DONT_CARE),
        _ => Err(Error::new(format!(
            "value `{word}` is out of range for MODE {}",
            u8::from(!is_balanced)
        ))
        .with_help("MODE 0 has the digits -1 0 1, and MODE 1 has 0 1 2")),
    }
}
