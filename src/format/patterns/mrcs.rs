//! The vector files of MRCS: each row has the inputs as one word of balanced digits, the outputs as
//! another, and then comments.

use super::columns::Columns;
use crate::format::sheet::{self, Row, name_in};
use crate::logic::{Digits, Radix};
use crate::notes::Notes;
use crate::{Error, Result};

/// The header is among so many first lines.
const HEAD_LINES: usize = 8;

/// Whether a cell is the title `MSB in_0in_1..in_n`, or that of the outputs if `side` is `out`.
fn is_title(cell: &str, side: &str) -> bool {
    let letters = cell.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
    letters.starts_with(&format!("msb{side}0")) && letters.ends_with(&format!("{side}n"))
}

pub(super) fn is_format(text: &str) -> bool {
    let cells = text.lines().take(HEAD_LINES).flat_map(|line| line.split([',', ';', '\t', '|']));
    cells.into_iter().any(|cell| !cell.trim_start().starts_with('#') && is_title(cell, "in"))
}

pub(super) fn read(text: &str, columns: &mut Columns, notes: &mut Notes) -> Result<()> {
    columns.digits = Digits::Balanced;
    // A row such as `----,+--+` is data, where a sheet would take it for a rule under the header.
    let rows = sheet::all_rows(text)?;
    let column = |row: &Row, side| row.cells.iter().position(|cell| is_title(cell, side));
    let sides = |(at, row)| Some((at, column(row, "in")?, column(row, "out")?));
    let (header, inputs, outputs) = rows.iter().enumerate().find_map(sides).ok_or_else(|| {
        Error::new("the vectors of MRCS have no column of outputs")
            .with_help("title it `MSB out_0out_1..out_n`, even if it is empty")
    })?;
    for title in &rows[..header] {
        notes.list_line("lines above the vectors are taken for their title", title.line);
    }
    let radices = [columns.inputs.column_radices(), columns.outputs.column_radices()];
    for row in &rows[header + 1..] {
        let word = |at| Vec::from_iter(name_in(row.cell(at)).replace(['−', '–'], "-").chars());
        let (pattern, response) = (word(inputs), word(outputs));
        let mut symbols = pattern.iter().zip(&radices[0]).chain(response.iter().zip(&radices[1]));
        // Elsewhere it would be a don't-care, and so hide that the columns do not fit.
        if symbols.any(|(&symbol, &radix)| symbol == '-' && radix != Radix::TERNARY) {
            return Err(Error::new("the row has `-` for a port that is not ternary")
                .with_help("check that these vectors are for this circuit")
                .at_line(row.line));
        }
        columns.push(&pattern, &response).map_err(|error| error.at_line(row.line))?;
    }
    Ok(())
}
