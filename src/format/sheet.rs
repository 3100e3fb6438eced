//! Rows and cells, as a spreadsheet saves them.

use std::borrow::Cow;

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

impl Row {
    pub(super) fn cell(&self, at: usize) -> &str {
        self.cells.get(at).map_or("", String::as_str)
    }

    pub(super) fn trim_end(&mut self) {
        let last = self.cells.iter().rposition(|cell| !cell.is_empty());
        self.cells.truncate(last.map_or(0, |last| last + 1));
    }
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

/// Whether the last line is a row of two values or more, and perhaps a remark.
pub(super) fn ends_in_values(text: &str) -> bool {
    let last = text.lines().rev().find(|line| is_content(line)).unwrap_or_default();
    let cells = last.split(|c: char| c.is_whitespace() || c == '"' || DELIMITERS.contains(&c));
    let mut cells = cells.filter(|cell| !cell.is_empty()).map(Symbol::of);
    let values = cells.clone().take_while(Option::is_some).count();
    values >= 2 && (cells.nth(values).is_none() || last.contains(DELIMITERS) && !last.contains(')'))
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

/// A line under the names, such as `---|:-:`. A single dash may be a value.
fn is_rule(cells: &[String]) -> bool {
    cells.iter().all(|cell| cell.chars().all(|c| "-=:+_".contains(c)))
        && cells
            .iter()
            .any(|cell| cell.contains("---") || cell.contains("===") || cell.contains(":-"))
}

/// Whether `line` ends inside a quoted cell.
fn ends_quoted(line: &str, delimiter: char, starts_quoted: bool) -> bool {
    let (mut is_quoted, mut can_open) = (starts_quoted, true);
    for c in line.chars() {
        // The second of two quotes opens the cell again.
        let is_mark = c == '"' && (is_quoted || can_open);
        is_quoted ^= is_mark;
        can_open = is_mark || c == delimiter;
    }
    is_quoted
}

/// A quote that was typed into a remark, as in `"5 inch`, must not swallow the rows below it. So a
/// quoted cell ends with its line if it would run into a row of values, or to the end of the file.
fn with_quotes_closed(text: &str, delimiter: char) -> Cow<'_, str> {
    if !text.contains('"') {
        return text.into();
    }
    let has_values = |line: &str| {
        line.split(delimiter)
            .take(2)
            .all(|cell| Symbol::of(cell.trim().trim_matches('"')).is_some())
    };
    let lines: Vec<_> = text.lines().collect();
    let (mut closed, mut at) = (String::new(), 0);
    while let Some(line) = lines.get(at) {
        let mut last = Some(at);
        if ends_quoted(line, delimiter, false) {
            let ends = |&next: &usize| {
                has_values(lines[next]) || !ends_quoted(lines[next], delimiter, true)
            };
            last = (at + 1..lines.len()).find(ends).filter(|&last| !has_values(lines[last]));
        }
        closed += &lines[at..=last.unwrap_or(at)].join("\n");
        closed += if last.is_some() { "\n" } else { "\"\n" };
        at = last.unwrap_or(at) + 1;
    }
    closed.into()
}

/// The rows that hold anything but a comment or a rule.
pub(super) fn rows(text: &str) -> Result<Vec<Row>> {
    Ok(all_rows(text)?.into_iter().filter(|row| !is_rule(&row.cells)).collect())
}

/// The rows that hold anything but a comment. Without a delimiter, blanks divide the cells.
pub(super) fn all_rows(text: &str) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut add = |line, cells: &mut dyn Iterator<Item = &str>| {
        let mut row = Row { line, cells: cells.map(|cell| cell.trim().to_owned()).collect() };
        row.trim_end();
        if !row.cells.is_empty() && !is_remark(&row.cells) {
            rows.push(row);
        }
    };
    let Some(delimiter) = delimiter(text) else {
        let lines = (1..).zip(text.lines()).filter(|(_, line)| is_content(line));
        lines.for_each(|(at, line)| add(at, &mut line.split_whitespace()));
        return Ok(rows);
    };
    let text = &with_quotes_closed(text, delimiter);
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter as u8).has_headers(false).flexible(true);
    for record in builder.from_reader(text.as_bytes()).records() {
        let record = record.map_err(|error| {
            Error::new(format!("the file is not CSV: {error}")).caused_by(error)
        })?;
        // A record's position is that of the blank lines before it.
        let (line, byte) =
            record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
        let blank_lines = text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        add(line + blank_lines, &mut record.iter());
    }
    Ok(rows)
}
