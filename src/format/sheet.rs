//! Rows and cells, as a spreadsheet saves them.

use crate::{Error, Result};

/// In the order in which ties are decided: a file with semicolons may have decimal commas.
const DELIMITERS: [char; 4] = [';', '\t', ',', '|'];
/// What makes a spreadsheet take a cell for a formula.
const FORMULA_STARTS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

pub(super) struct Row {
    pub(super) line: usize,
    /// Trimmed, and without the empty ones at the end.
    pub(super) cells: Vec<String>,
}

/// What a cell says, if it is a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Number(i16),
    /// A balanced digit, or else a don't-care.
    Minus,
    Plus,
    Any,
}

impl Symbol {
    pub(super) fn of(cell: &str) -> Option<Self> {
        let cell = cell.strip_prefix('\'').unwrap_or(cell).replace(['−', '–'], "-");
        match &*cell {
            "-" => Some(Self::Minus),
            "+" => Some(Self::Plus),
            "x" | "X" | "*" | "?" => Some(Self::Any),
            _ if cell.eq_ignore_ascii_case("true") => Some(Self::Number(1)),
            _ if cell.eq_ignore_ascii_case("false") => Some(Self::Number(0)),
            // A cell's format may add decimals or an exponent.
            _ => {
                let number: f64 = cell.replace(',', ".").parse().ok()?;
                (f64::from(number as i16) == number).then_some(Self::Number(number as i16))
            }
        }
    }

    /// Whether only a file in balanced digits has this.
    pub(super) fn is_balanced(self) -> bool {
        matches!(self, Self::Plus | Self::Number(-1))
    }
}

/// A name as a cell that stays text, and that [`name_in`] reads back.
pub(super) fn text_cell(name: &str) -> String {
    let is_risky = name.starts_with(FORMULA_STARTS)
        || name.starts_with('#')
        || name.trim() != name
        || name.is_empty();
    match is_risky {
        true if name.ends_with(|c: char| c.is_whitespace() || c == '\'') => format!("'{name}'"),
        true => format!("'{name}"),
        false => name.to_owned(),
    }
}

pub(super) fn name_in(cell: &str) -> &str {
    cell.strip_prefix('\'').map_or(cell, |name| name.strip_suffix('\'').unwrap_or(name))
}

/// The delimiter that the last lines use; they hold values, whatever stands above them.
fn delimiter(text: &str) -> Option<char> {
    let last_lines = || text.lines().rev().filter(|line| is_content(line)).take(8);
    let uses = |&delimiter: &char| last_lines().filter(|line| line.contains(delimiter)).count();
    DELIMITERS.into_iter().rev().filter(|delimiter| uses(delimiter) > 0).max_by_key(uses)
}

fn is_content(line: &str) -> bool {
    !line.trim_start().starts_with('#')
        && line.contains(|c: char| !c.is_whitespace() && !DELIMITERS.contains(&c))
}

/// Whether the last line is a row of two values or more.
pub(super) fn ends_in_values(text: &str) -> bool {
    let last = text.lines().rev().find(|line| is_content(line)).unwrap_or_default();
    let cells = last.split(|c: char| c.is_whitespace() || c == '"' || DELIMITERS.contains(&c));
    let symbols: Option<Vec<_>> = cells.filter(|cell| !cell.is_empty()).map(Symbol::of).collect();
    symbols.is_some_and(|symbols| symbols.len() >= 2)
}

/// A row that starts with `#N/A`, `#REF!` or `###` is a damaged row, and no remark.
fn is_remark(cells: &[String]) -> bool {
    let is_error = |rest: &str| {
        let is_code =
            rest == "N/A" || (rest.ends_with(['!', '?']) && !rest.contains(char::is_lowercase));
        cells.len() > 1 && (is_code || (!rest.is_empty() && rest.bytes().all(|byte| byte == b'#')))
    };
    cells[0].starts_with("sep=") || cells[0].strip_prefix('#').is_some_and(|rest| !is_error(rest))
}

/// The rows that hold anything but a comment. Without a delimiter, blanks divide the cells.
pub(super) fn rows(text: &str) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut add = |line, cells: &mut dyn Iterator<Item = &str>| {
        let mut cells: Vec<_> = cells.map(|cell| cell.trim().to_owned()).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        if !cells.is_empty() && !is_remark(&cells) {
            rows.push(Row { line, cells });
        }
    };
    let Some(delimiter) = delimiter(text) else {
        let lines = (1..).zip(text.lines()).filter(|(_, line)| is_content(line));
        lines.for_each(|(at, line)| add(at, &mut line.split_whitespace()));
        return Ok(rows);
    };
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter as u8).has_headers(false).flexible(true);
    for record in builder.from_reader(text.as_bytes()).records() {
        let record = record.map_err(|error| Error::new(format!("the file is not CSV: {error}")))?;
        // A record's position is that of the blank lines before it.
        let (line, byte) =
            record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
        let blank_lines = text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        add(line + blank_lines, &mut record.iter());
    }
    Ok(rows)
}
