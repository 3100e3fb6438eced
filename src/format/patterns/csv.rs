//! Patterns for a spreadsheet: a row of names, then one row for each pattern.

use rustc_hash::FxHashSet;

use super::columns::{Columns, is_balanced};
use super::{Digits, PatternFile};
use crate::format::remarks;
use crate::format::sheet::{self, Row, Symbol, name_in, text_cell};
use crate::logic::{DONT_CARE, Radix, digit};
use crate::notes::Notes;
use crate::{ApiName, Circuit, Error, Result};

/// Marks the name of a column whose digits are -1, 0 and 1.
const BALANCED: &str = " (balanced)";

/// The cells that hold the inputs, and those that hold the outputs.
type Places = [Vec<usize>; 2];

struct PortNames<'a> {
    inputs: FxHashSet<&'a str>,
    outputs: FxHashSet<&'a str>,
}

impl PortNames<'_> {
    fn has(&self, name: &str) -> bool {
        self.inputs.contains(name) || self.outputs.contains(name)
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
    fn places(&self, header: &[String], columns: &mut Columns) -> Result<Places> {
        let (mut places, mut names, mut seen) =
            (Places::default(), [Vec::new(), Vec::new()], FxHashSet::default());
        for (at, cell) in header.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let name = self.name_in(cell);
            let is_new_input = self.inputs.contains(name) && seen.insert(name);
            let side = usize::from(self.outputs.contains(name) && !is_new_input);
            places[side].push(at);
            names[side].push(name);
            if name != name_in(cell) {
                columns.digits = Digits::Balanced;
            }
        }
        columns.name_inputs(&names[0])?;
        columns.name_outputs(&names[1]).map(|()| places)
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
    circuit: &Circuit,
    digits: Option<Digits>,
    notes: &mut Notes,
) -> Result<PatternFile> {
    let mut rows = sheet::rows(text)?;
    let ports = PortNames {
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
    let mut columns = Columns::of(circuit);
    columns.digits = digits.unwrap_or_default();
    let count = circuit.input_count();
    let places = match header.map(|at| &rows[at]) {
        Some(row) => {
            ports.places(&row.cells, &mut columns).map_err(|error| error.at_line(row.line))?
        }
        None if rows.is_empty() => return Err(Error::new("the pattern file is empty")),
        None => [(0..count).collect(), (count..count + circuit.output_count()).collect()],
    };
    let radices = [columns.inputs.column_radices(), columns.outputs.column_radices()];
    let radices = places.iter().flatten().zip(radices.iter().flatten());
    let (ternary, others): (Vec<_>, Vec<_>) =
        radices.partition(|&(_, &radix)| radix == Radix::TERNARY);
    let cells = data.iter().flat_map(|row| ternary.iter().map(|&(&at, _)| row.cell(at)));
    let trits: FxHashSet<_> = cells.filter_map(Symbol::of).collect();
    if trits.iter().any(|symbol| symbol.is_balanced()) {
        columns.digits = Digits::Balanced;
    }
    let is_balanced = columns.digits == Digits::Balanced;
    let has_numbers = [-1, 1].iter().any(|&number| trits.contains(&Symbol::Number(number)));
    for (at, row) in data.iter().enumerate() {
        // Dashes are a pattern where each of them can be the digit, or further down a don't-care.
        let is_pattern = match is_balanced {
            true => !has_numbers && others.iter().all(|&(&at, _)| row.cell(at).is_empty()),
            false => at > 0 || header.is_none(),
        };
        if !is_pattern && remarks::is_dashes(row) {
            remarks::note_dashes(row, notes);
            continue;
        }
        push(row, &places, &mut columns).map_err(|error| error.at_line(row.line))?;
    }
    let has = |number| trits.contains(&Symbol::Number(number));
    if digits.is_none() && !is_balanced && (has(0) || has(1)) && !has(2) {
        notes.say(&format!(
            "the ternary columns hold only 0 and 1, which fit both plain and balanced digits. They \
             are read as plain (0 1 2); {} reads them as -1 0 1",
            ApiName::BalancedDigits
        ));
    }
    Ok(columns.finish())
}

fn push(row: &Row, places: &Places, columns: &mut Columns) -> Result<()> {
    let cell = |at: usize| row.cell(at);
    let filled = |places: &[usize]| places.iter().filter(|&&at| !cell(at).is_empty()).count();
    let (inputs, outputs) = (filled(&places[0]), filled(&places[1]));
    if inputs < places[0].len()
        || inputs + outputs < row.cells.iter().filter(|cell| !cell.is_empty()).count()
    {
        return Err(Error::new("the row does not fit the columns")
            .with_help("give each input a value or x, and nothing outside the named columns"));
    }
    let symbols = |places: &[usize], radices: Vec<Radix>| -> Result<Vec<char>> {
        let symbol = |(&at, radix)| match (Symbol::of(cell(at)), is_balanced(radix, columns.digits))
        {
            (Some(Symbol::Minus | Symbol::Number(-1)), true) | (Some(Symbol::Minus), _) => Ok('-'),
            (Some(Symbol::Plus | Symbol::Number(1)), true) => Ok('+'),
            (Some(Symbol::Number(value @ 0..32)), _) => Ok(digit(value as u8)),
            (Some(Symbol::Any), _) => Ok('x'),
            _ if cell(at).is_empty() => Ok('x'),
            _ => Err(Error::new(format!("`{}` in column {} is not a value", cell(at), at + 1))
                .with_help("give a number, or x for a don't-care")),
        };
        places.iter().zip(radices).map(symbol).collect()
    };
    let pattern = symbols(&places[0], columns.inputs.column_radices())?;
    let response =
        symbols(if outputs == 0 { &[] } else { &places[1] }, columns.outputs.column_radices())?;
    columns.push(&pattern, &response)
}

pub(super) fn write(file: &PatternFile, circuit: &Circuit, digits: Digits) -> String {
    let outputs =
        circuit.output_names().take(if file.responses.is_some() { usize::MAX } else { 0 });
    let radices = [circuit.input_radices(), &circuit.output_radices()].concat();
    let title = |(name, &radix): (&str, &Radix)| {
        text_cell(&[name, if is_balanced(radix, digits) { BALANCED } else { "" }].concat())
    };
    // Any name but a plain word is quoted, since spreadsheets differ in what they take for a delimiter.
    let quoted = |cell: String| format!("\"{}\"", cell.replace('"', "\"\""));
    let is_word = |cell: &str| {
        cell.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.[]".contains(&byte))
    };
    let titles = circuit.input_names().chain(outputs).zip(&radices).map(title);
    let titles: Vec<_> =
        titles.map(|cell| if is_word(&cell) { cell } else { quoted(cell) }).collect();
    let mut text = titles.join(",") + "\n";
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
