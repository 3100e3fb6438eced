//! Patterns for a spreadsheet: a row of names, then one row for each pattern.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::columns::{Columns, Ports, is_balanced, trits};
use super::{Digits, PatternFile, comments, cycles};
use crate::format::remarks;
use crate::format::sheet::{self, Row, Symbol, name_in, text_cell};
use crate::logic::{DONT_CARE, Radix, digit};
use crate::notes::Notes;
use crate::{ApiName, Circuit, Cycles, Error, Result};

/// Marks the name of a column whose digits are -1, 0 and 1.
const BALANCED: &str = " (balanced)";

/// The indices of a row's cells that hold the inputs, and of those that hold the outputs.
#[derive(Default)]
struct Layout {
    inputs: Vec<usize>,
    outputs: Vec<usize>,
}

struct PortNames<'a> {
    circuit: &'a Circuit,
    inputs: FxHashSet<&'a str>,
    outputs: FxHashSet<&'a str>,
}

impl PortNames<'_> {
    fn has(&self, name: &str) -> bool {
        self.inputs.contains(name)
            || self.outputs.contains(name)
            || cycles::is_launch_column(name, self.circuit)
    }

    fn name_in<'c>(&self, cell: &'c str) -> &'c str {
        let name = name_in(cell);
        name.strip_suffix(BALANCED).filter(|_| !self.has(name)).unwrap_or(name)
    }

    /// Whether the row names each input, and only ports. Such names may look like values.
    fn is_header(&self, row: &Row) -> bool {
        let cells = row.cells.iter().filter(|cell| !cell.is_empty());
        let names: FxHashSet<_> = cells.map(|cell| self.name_in(cell)).collect();
        self.inputs.iter().all(|input| names.contains(input))
            && names.iter().all(|name| self.has(name))
    }

    /// A net that is both an input and an output has two columns, the input's first.
    fn layout(&self, header: &[String], columns: &mut Columns) -> Result<Layout> {
        let (mut layout, mut seen) = (Layout::default(), FxHashSet::default());
        for (index, cell) in header.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let name = self.name_in(cell);
            let is_launch = self.circuit.cycles() == Cycles::Two
                && cycles::is_launch_column(name, self.circuit);
            let own = if self.has(name) { name.into() } else { self.circuit.own_name(name) };
            let is_new_input =
                (self.inputs.contains(&*own) || is_launch) && seen.insert(own.clone());
            if self.outputs.contains(&*own) && !is_new_input {
                layout.outputs.push(index);
            } else {
                layout.inputs.push(index);
            }
            if name != name_in(cell) {
                columns.digits = Digits::Balanced;
            }
        }
        let names = |indices: &[usize]| -> Vec<_> {
            indices.iter().map(|&index| self.name_in(&header[index])).collect()
        };
        columns.name_inputs(&names(&layout.inputs))?;
        columns.name_outputs(&names(&layout.outputs))?;
        Ok(layout)
    }
}

/// Whether a line has delimiters that a row of `.pat` cannot have, or names inputs between tabs.
pub(super) fn is_row(line: &str, circuit: &Circuit) -> bool {
    let is_input =
        |cell: &&str| circuit.find_net(cell.trim()).is_some_and(|net| circuit.is_input(net));
    let is_digits = line.bytes().all(|symbol| b"0123456789xX\t".contains(&symbol));
    let names = line.split('\t').filter(is_input).count();
    line.contains([',', ';', '"'])
        || (line.contains('\t') && !is_digits && names >= circuit.input_count().max(1))
}

pub(super) fn read(
    text: &str,
    columns: &mut Columns,
    digits: Option<Digits>,
    notes: &mut Notes,
) -> Result<()> {
    if let Some(at) = text.lines().position(|line| comments::says_held(line, '#')) {
        columns.hold_inputs().map_err(|error| error.at_line(at + 1))?;
    }
    let digits = if text.lines().any(comments::says_plain) { Some(Digits::Plain) } else { digits };
    let (circuit, mut rows) = (columns.circuit, sheet::rows(text)?);
    let ports = PortNames {
        circuit,
        inputs: circuit.input_names().collect(),
        outputs: circuit.output_names().collect(),
    };
    let is_port = |title: &str| ports.has(ports.name_in(title));
    remarks::drop_columns(&mut rows, circuit.input_count().clamp(1, 2), is_port, notes);
    let is_values =
        |row: &Row| row.cells.iter().all(|cell| cell.is_empty() || Symbol::of(cell).is_some());
    let titles = rows.iter().take_while(|row| !is_values(row)).count();
    let header =
        rows.iter().take(titles + 1).position(|row| ports.is_header(row)).or(titles.checked_sub(1));
    let data = &rows[header.map_or(0, |at| at + 1)..];
    columns.digits = digits.unwrap_or_default();
    let count = circuit.column_count();
    let layout = match header.map(|at| &rows[at]) {
        Some(row) => ports.layout(&row.cells, columns).map_err(|error| error.at_line(row.line))?,
        None if rows.is_empty() => return Err(Error::new("the pattern file is empty")),
        None => {
            // Empty cells at the end of a row are not kept, so the widest row counts.
            let widest = rows.iter().rev().max_by_key(|row| row.cells.len()).unwrap_or(&rows[0]);
            let width = widest.cells.len();
            // A row of one cycle may end anywhere in its response.
            if circuit.has_two_cycles() || width > count + circuit.output_count() {
                columns.check_cycles(width, true).map_err(|error| error.at_line(widest.line))?;
            }
            Layout {
                inputs: (0..count).collect(),
                outputs: (count..count + circuit.output_count()).collect(),
            }
        }
    };
    let radices = [columns.inputs.column_radices(), columns.outputs.column_radices()];
    let radices = layout.inputs.iter().chain(&layout.outputs).zip(radices.iter().flatten());
    let (ternary, others): (Vec<_>, Vec<_>) =
        radices.partition(|&(_, &radix)| radix == Radix::TERNARY);
    let cells = data.iter().flat_map(|row| ternary.iter().map(|&(&at, _)| row.cell(at)));
    let trits: FxHashSet<_> = cells.filter_map(Symbol::of).collect();
    // Plain digits have no `-`, but for a row of dashes.
    let has_minus = |row: &Row| {
        !remarks::is_dashes(row)
            && ternary.iter().any(|&(&at, _)| Symbol::of(row.cell(at)) == Some(Symbol::Minus))
    };
    let is_signed = digits.is_none() && circuit.is_balanced() && data.iter().any(has_minus);
    if is_signed || trits.iter().any(|symbol| symbol.is_balanced()) {
        columns.digits = Digits::Balanced;
    }
    let is_balanced = columns.digits == Digits::Balanced;
    let has = |number| trits.contains(&Symbol::Number(number));
    let has_numbers = has(-1) || has(1);
    for (at, row) in data.iter().enumerate() {
        // A row of dashes is a pattern if each dash can be a balanced digit. In plain digits it is
        // a pattern of don't-cares, unless it underlines the header.
        let is_pattern = match is_balanced {
            true => !has_numbers && others.iter().all(|&(&at, _)| row.cell(at).is_empty()),
            false => at > 0 || header.is_none(),
        };
        if !is_pattern && remarks::is_dashes(row) {
            remarks::note_dashes(row, notes);
            continue;
        }
        push(row, &layout, columns).map_err(|error| error.at_line(row.line))?;
    }
    if digits.is_none() && !is_balanced && (has(0) || has(1)) && !has(2) {
        notes.say(&format!(
            "the ternary columns hold only 0 and 1, which fit both plain and balanced digits. They \
             are read as plain (0 1 2); {} reads them as -1 0 1",
            ApiName::BalancedDigits
        ));
    }
    Ok(())
}

fn push(row: &Row, layout: &Layout, columns: &mut Columns) -> Result<()> {
    let filled = |indices: &[usize]| indices.iter().filter(|&&at| !row.cell(at).is_empty()).count();
    let (inputs, outputs) = (filled(&layout.inputs), filled(&layout.outputs));
    if inputs < layout.inputs.len()
        || inputs + outputs < row.cells.iter().filter(|cell| !cell.is_empty()).count()
    {
        return Err(Error::new("the row does not fit the columns")
            .with_help("give each input a value or x, and nothing outside the named columns"));
    }
    let symbols = |indices: &[usize], ports: &Ports| -> Result<Vec<char>> {
        let cells = indices.iter().zip(ports.column_radices());
        cells
            .map(|(&index, radix)| symbol(row, index, is_balanced(radix, columns.digits)))
            .collect()
    };
    let pattern = symbols(&layout.inputs, &columns.inputs)?;
    let response = symbols(if outputs == 0 { &[] } else { &layout.outputs }, &columns.outputs)?;
    columns.push(&pattern, &response)
}

/// The value in a cell, as a `.pat` file would write it.
fn symbol(row: &Row, index: usize, is_balanced: bool) -> Result<char> {
    let cell = row.cell(index);
    match Symbol::of(cell) {
        Some(Symbol::Minus) => Ok('-'),
        Some(Symbol::Number(-1)) if is_balanced => Ok('-'),
        Some(Symbol::Plus | Symbol::Number(1)) if is_balanced => Ok('+'),
        Some(Symbol::Number(value @ 0..32)) => Ok(digit(value as u8)),
        Some(Symbol::Any) => Ok('x'),
        _ if cell.is_empty() => Ok('x'),
        _ => Err(Error::new(format!("`{cell}` in column {} is not a value", index + 1))
            .with_help("give a number, or x for a don't-care")),
    }
}

pub(super) fn write(file: &PatternFile, circuit: &Circuit, digits: Digits) -> String {
    let outputs =
        circuit.output_names().take(if file.responses.is_some() { usize::MAX } else { 0 });
    let radices = [circuit.column_radices(), circuit.output_radices()].concat();
    let title = |(name, &radix): (Cow<str>, &Radix)| {
        text_cell(&[&*name, if is_balanced(radix, digits) { BALANCED } else { "" }].concat())
    };
    // Any name but a plain word is quoted, since spreadsheets differ in what they take for a delimiter.
    let quoted = |cell: String| format!("\"{}\"", cell.replace('"', "\"\""));
    let is_word = |cell: &str| {
        cell.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.[]".contains(&byte))
    };
    let titles = circuit.column_names().chain(outputs.map(Cow::from)).zip(&radices).map(title);
    let titles: Vec<_> =
        titles.map(|cell| if is_word(&cell) { cell } else { quoted(cell) }).collect();
    // A 2 shows that the digits are plain, and leaves the names in the first row for scripts.
    let (columns, outputs) = radices.split_at(circuit.column_count());
    let responses = file.responses.iter().flat_map(|rows| trits(rows, outputs));
    let mut trits = trits(&file.patterns, columns).chain(responses).peekable();
    let is_unclear = digits == Digits::Plain && trits.peek().is_some() && trits.all(|it| it < 2);
    let said = if is_unclear { comments::plain_line() } else { String::new() };
    let mut text = comments::held_line(circuit, '#') + &said + &titles.join(",") + "\n";
    for (pattern, response) in file.rows() {
        let cell = |(&value, &radix): (&u8, &Radix)| match value {
            DONT_CARE => "x".to_owned(),
            _ => (i16::from(value) - i16::from(is_balanced(radix, digits))).to_string(),
        };
        text +=
            &pattern.iter().chain(response).zip(&radices).map(cell).collect::<Vec<_>>().join(",");
        text.push('\n');
    }
    text
}
