//! What people write beside the values of a sheet: columns of remarks, and rows of dashes.

use super::sheet::{Row, Symbol};
use crate::notes::Notes;

const TITLES: [&str; 6] = ["remark", "comment", "note", "description", "annotation", "meaning"];

/// Words that name a value, so that a column of them is a signal and must not be lost.
const LEVELS: [&str; 10] = ["low", "mid", "high", "lo", "hi", "on", "off", "yes", "no", "middle"];

/// Removes the columns of remarks. A row of values has at least `least` of them, and a column
/// whose title `is_signal` stays.
pub(super) fn drop_columns(
    rows: &mut Vec<Row>,
    least: usize,
    is_signal: impl Fn(&str) -> bool,
    notes: &mut Notes,
) {
    let has_values = |row: &Row| {
        let symbols = row.cells.iter().filter_map(|cell| Symbol::of(cell));
        symbols.clone().count() >= least && symbols.into_iter().any(|it| it != Symbol::Any)
    };
    let Some(start) = rows.iter().position(has_values) else { return };
    let (above, data) = rows.split_at(start);
    let header = above.last().filter(|row| row.cells.len() >= least);
    let mut columns = vec![Column::default(); header.map_or(0, |row| row.cells.len())];
    for row in data {
        columns.resize(columns.len().max(row.cells.len()), Column::default());
        columns.iter_mut().zip(&row.cells).for_each(|(column, cell)| column.add(cell));
    }
    let mut is_dropped = |(at, column): (usize, &Column)| {
        let title = header.map_or("", |row| row.cell(at));
        let lower = title.to_lowercase();
        let is_titled = TITLES.contains(&lower.trim_end_matches(['s', ':']));
        let has_gaps = column.values < data.len();
        let is_remarks = if is_titled { has_gaps } else { column.has_prose && !column.has_digits };
        let is_dropped = is_remarks && !is_signal(title);
        if is_dropped {
            let name = if title.is_empty() { format!("column {}", at + 1) } else { title.into() };
            notes.list("columns of remarks are not used", &name);
        }
        is_dropped
    };
    let dropped: Vec<_> = columns.iter().enumerate().map(&mut is_dropped).collect();
    if dropped.contains(&true) {
        let first = start - usize::from(header.is_some());
        for row in &mut rows[first..] {
            let mut dropped = dropped.iter();
            row.cells.retain(|_| dropped.next() != Some(&true));
            row.trim_end();
        }
        rows.retain(|row| !row.cells.is_empty());
    }
}

#[derive(Clone, Default)]
struct Column {
    /// How many cells hold a value.
    values: usize,
    has_digits: bool,
    has_prose: bool,
}

impl Column {
    fn add(&mut self, cell: &str) {
        let symbol = Symbol::of(cell);
        self.values += usize::from(symbol.is_some());
        self.has_digits |= matches!(symbol, Some(Symbol::Number(_) | Symbol::Plus));
        self.has_prose |= symbol.is_none()
            && cell.chars().filter(|c| c.is_alphabetic()).count() > 1
            && !LEVELS.iter().any(|level| level.eq_ignore_ascii_case(cell));
    }
}

/// Whether each cell is one dash, as in a row of units. In balanced digits, that is also a vector.
pub(super) fn is_dashes(row: &Row) -> bool {
    row.cells.iter().all(|cell| cell.is_empty() || Symbol::of(cell) == Some(Symbol::Minus))
}

pub(super) fn note_dashes(row: &Row, notes: &mut Notes) {
    notes.list_line("rows of dashes are taken for units or rules, on lines", row.line);
}
