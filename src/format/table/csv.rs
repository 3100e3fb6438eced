//! A truth table from a spreadsheet: a row of names, then one row for each input vector.

use rustc_hash::FxHashSet;

use super::{TruthTable, grid};
use crate::format::remarks;
use crate::format::sheet::{self, Row, Symbol, name_in};
use crate::limits::Budget;
use crate::logic::{DONT_CARE, Radix};
use crate::notes::Notes;
use crate::{Circuit, Error, Result};

const LAYOUT: &str = "give a row of names, then one row for each input vector, inputs first";

struct Column {
    name: String,
    /// As given by `name:radix`.
    radix: Option<Radix>,
    symbols: Vec<Symbol>,
    /// An empty column stands before this one.
    follows_gap: bool,
}

/// How the whole table spells its values.
#[derive(Clone, Copy)]
struct Spelling {
    is_balanced: bool,
    /// `-` is the digit -1, not a don't-care.
    has_signs: bool,
}

fn is_gap(cell: &str) -> bool {
    matches!(cell, "" | "|" | "->" | "=>" | "→")
}

fn is_number(cell: &str) -> bool {
    matches!(Symbol::of(cell), Some(Symbol::Number(_)))
}

pub(in crate::format) fn read_csv(text: &str, notes: &mut Notes) -> Result<Circuit> {
    let mut rows = sheet::rows(text)?;
    remarks::drop_columns(&mut rows, 2, |_| false, notes);
    let rows = grid::as_list(&rows, notes)?.unwrap_or(rows);
    let is_data = |row: &Row| {
        let symbols: Option<Vec<_>> =
            row.cells.iter().filter(|cell| !is_gap(cell)).map(|cell| Symbol::of(cell)).collect();
        symbols.is_some_and(|symbols| symbols.len() >= 2)
    };
    let start = rows.iter().position(is_data);
    let start =
        start.ok_or_else(|| Error::new("the table has no row of values").with_help(LAYOUT))?;
    // A row with a mistyped value is not the header, if there is a better one above it.
    let has_names =
        |row: &Row| row.cells.len() > 1 && !row.cells.iter().any(|cell| is_number(cell));
    let is_as_wide = |row: &Row| row.cells.len() == rows[start].cells.len();
    let header = rows[..start].iter().rposition(|row| has_names(row) && is_as_wide(row));
    let header = header.or(start.checked_sub(1).filter(|&at| rows[at].cells.len() > 1));
    for title in &rows[..header.unwrap_or(start)] {
        notes.list("lines above the table are taken for its title", &title.line.to_string());
    }
    let (header, mut data) =
        (header.map(|at| &rows[at]), &rows[header.map_or(start, |at| at + 1)..]);
    if let [first, rest @ ..] = data
        && header.is_some()
        && rest.iter().any(is_data)
        && is_units(first, rest)
    {
        remarks::note_dashes(first, notes);
        data = rest;
    }
    let header_line = header.unwrap_or(&data[0]).line;
    let columns = columns(header, data).map_err(|error| error.at_line(header_line))?;
    let all = || columns.iter().flat_map(|column| &column.symbols);
    let has_signs = all().any(|&symbol| symbol == Symbol::Plus);
    let spelling = Spelling { is_balanced: all().any(|symbol| symbol.is_balanced()), has_signs };
    let input_count = input_count(&columns, spelling, notes).map_err(|e| e.at_line(header_line))?;

    let rows = data.iter().map(|row| (row.line, Vec::new())).collect();
    let mut table = TruthTable {
        columns: Vec::new(),
        input_count,
        rows,
        header_line,
        is_balanced: spelling.is_balanced,
    };
    for (at, column) in columns.iter().enumerate() {
        let mut radix = column.own_radix(spelling);
        // An output need not take each of its values.
        if at >= input_count && column.radix.is_none() {
            let inputs = &table.columns[..input_count];
            let shared =
                Some(inputs[0].1).filter(|&first| inputs.iter().all(|input| input.1 == first));
            radix = radix.max(if spelling.is_balanced {
                Radix::TERNARY
            } else {
                shared.unwrap_or(radix)
            });
        }
        let name = match (header, at.checked_sub(input_count)) {
            (Some(_), _) => column.name.clone(),
            (None, None) => format!("x{}", at + 1),
            (None, Some(output)) => format!("f{}", output + 1),
        };
        for (&symbol, (line, row)) in column.symbols.iter().zip(&mut table.rows) {
            row.push(spelling.value(symbol, radix).ok_or_else(|| {
                Error::new(format!("the value of `{name}` is out of range for radix {radix}"))
                    .with_help("use 0 to 31, or -1 0 1 for every ternary column; x is a don't-care")
                    .at_line(*line)
            })?);
        }
        table.columns.push((name, radix));
    }
    table.into_circuit(notes)
}

/// A row of dashes is a vector only where all columns hold signs.
fn is_units(row: &Row, others: &[Row]) -> bool {
    let has =
        |wanted| others.iter().flat_map(|it| &it.cells).any(|it| Symbol::of(it) == Some(wanted));
    remarks::is_dashes(row) && (has(Symbol::Number(1)) || !has(Symbol::Plus))
}

fn columns(header: Option<&Row>, data: &[Row]) -> Result<Vec<Column>> {
    // That includes a grid with a mistyped label.
    let has_values = |row: &Row| {
        let numbers = row.cells[1..].iter().filter(|cell| is_number(cell)).count();
        let others = row.cells.len() - 1 - numbers;
        others == 0 || numbers > others || numbers > 0 && row.cells[0].contains(['\\', '/'])
    };
    if header.is_some_and(has_values) {
        return Err(Error::new("the first row has values in place of names")
            .with_help(format!("{LAYOUT}; or draw a grid whose labels are all values")));
    }
    let width = header.into_iter().chain(data).map(|row| row.cells.len()).max().unwrap_or(0);
    Budget::TABLES.clone().spend(width.saturating_mul(data.len()))?;
    let (mut columns, mut follows_gap) = (Vec::new(), false);
    for at in 0..width {
        let title = header.map_or("", |row| row.cell(at));
        let Some(used) =
            data.iter().find(|row| !is_gap(row.cell(at))).or(header.filter(|_| !is_gap(title)))
        else {
            follows_gap = !columns.is_empty();
            continue;
        };
        if header.is_some() && is_gap(title) {
            return Err(Error::new(format!("column {} has no name", at + 1))
                .with_help(LAYOUT)
                .at_line(used.line));
        }
        let symbol = |row: &Row| {
            Symbol::of(row.cell(at)).ok_or_else(|| {
                let what = match row.cell(at) {
                    "" => "an empty cell".to_owned(),
                    text => format!("`{text}`"),
                };
                Error::new(format!("{what} in column {} is not a value", at + 1))
                    .with_help("give a number, or x for a don't-care; start a row of remarks with #, or title a column Remarks")
                    .at_line(row.line)
            })
        };
        let symbols = data.iter().map(symbol).collect::<Result<_>>()?;
        let declared = title
            .rsplit_once(':')
            .and_then(|(name, radix)| Some((name, radix.trim().parse().ok()?)));
        let radix = declared.map(|(_, radix)| Radix::new(radix)).transpose()?;
        let name = name_in(declared.map_or(title, |(name, _)| name.trim_end())).to_owned();
        columns.push(Column {
            name,
            radix,
            symbols,
            follows_gap: std::mem::take(&mut follows_gap),
        });
    }
    Ok(columns)
}

/// The inputs end at an empty column; without one, where they tell all the rows apart.
fn input_count(columns: &[Column], spelling: Spelling, notes: &mut Notes) -> Result<usize> {
    let gaps: Vec<_> = (0..columns.len()).filter(|&at| columns[at].follows_gap).collect();
    if let [gap] = gaps[..] {
        return Ok(gap);
    }
    let rows =
        (0..columns[0].symbols.len()).map(|row| columns.iter().map(|c| c.symbols[row]).collect());
    let rows: FxHashSet<Vec<_>> = rows.collect();
    let tells_apart = |count: usize| {
        rows.iter().map(|row| &row[..count]).collect::<FxHashSet<_>>().len() == rows.len()
    };
    let counts: Vec<_> = (1..columns.len() - 1).collect();
    let Some(&count) = counts.get(counts.partition_point(|&count| !tells_apart(count))) else {
        return Ok(columns.len() - 1);
    };
    let radices: Vec<_> =
        columns[..count].iter().map(|column| column.own_radix(spelling)).collect();
    let size = |row: &Vec<Symbol>| {
        let open = row
            .iter()
            .zip(&radices)
            .filter(|&(&symbol, &radix)| spelling.value(symbol, radix) == Some(DONT_CARE));
        open.fold(1_usize, |size, (_, radix)| size.saturating_mul(radix.count()))
    };
    if Some(rows.iter().map(size).fold(0, usize::saturating_add)) != Radix::vector_count(&radices) {
        return Err(Error::new(
            "rows are missing or overlap, so it is not plain which columns are inputs",
        )
        .with_help("put one empty column between the inputs and the outputs"));
    }
    let spans_the_rows = |end: usize| {
        let radices: Vec<_> =
            columns[1..end].iter().map(|column| column.own_radix(spelling)).collect();
        Radix::vector_count(&radices) == Some(rows.len())
    };
    if count == 1 && (3..columns.len().min(7)).any(spans_the_rows) {
        return Err(Error::new("the first column may be the only input, or may number the rows")
            .with_help("remove it, or put one empty column between the inputs and the outputs"));
    }
    notes.say(&format!(
        "the inputs are taken to end with column {count}, where they tell all rows apart"
    ));
    Ok(count)
}

impl Column {
    /// The radix that is declared, or else the least that holds the column's values.
    fn own_radix(&self, spelling: Spelling) -> Radix {
        let needed = |symbol: &Symbol| match *symbol {
            Symbol::Minus if spelling.has_signs => 3,
            Symbol::Plus | Symbol::Number(..0) => 3,
            Symbol::Number(value) => value as usize + 1,
            Symbol::Minus | Symbol::Any => 2,
        };
        let count = self.symbols.iter().map(needed).max().unwrap_or(0).clamp(2, Radix::MAX);
        self.radix.unwrap_or(Radix::new(count).expect("the count is clamped"))
    }
}

impl Spelling {
    fn value(self, symbol: Symbol, radix: Radix) -> Option<u8> {
        let number = match symbol {
            Symbol::Number(number) => number,
            Symbol::Plus => 1,
            Symbol::Minus if self.has_signs => -1,
            Symbol::Minus | Symbol::Any => return Some(DONT_CARE),
        };
        let offset = i16::from(self.is_balanced && radix == Radix::TERNARY);
        u8::try_from(number.checked_add(offset)?).ok().filter(|&value| value <= radix.top())
    }
}
