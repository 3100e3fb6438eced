//! The vector files of MRCS: each row has the inputs as one word of balanced digits, the outputs as
//! another, and then comments.

use super::columns::Columns;
use crate::format::sheet::{self, name_in};
use crate::logic::{Digits, Radix};
use crate::{Error, Result};

/// Its header starts with a title such as `MSB in_0in_1..in_n`.
pub(super) fn is_format(first_line: &str) -> bool {
    let title = first_line.trim_start_matches('"').to_ascii_lowercase();
    title.starts_with("msb in_") && title.contains("..in_n")
}

pub(super) fn read(text: &str, columns: &mut Columns) -> Result<()> {
    columns.digits = Digits::Balanced;
    // A row such as `----,+--+` is data, where a sheet would take it for a rule under the header.
    for row in sheet::all_rows(text)?.iter().skip(1) {
        let word = |at| Vec::from_iter(name_in(row.cell(at)).replace(['−', '–'], "-").chars());
        let (pattern, response) = (word(0), word(1));
        let radices = [columns.inputs.column_radices(), columns.outputs.column_radices()];
        let symbols = pattern.iter().zip(&radices[0]).chain(response.iter().zip(&radices[1]));
        // Elsewhere it would be a don't-care, and so hide that the columns do not fit.
        if symbols.into_iter().any(|(&symbol, &radix)| symbol == '-' && radix != Radix::TERNARY) {
            return Err(Error::new("the row has `-` for a port that is not ternary")
                .with_help("check that these vectors are for this circuit")
                .at_line(row.line));
        }
        columns.push(&pattern, &response).map_err(|error| error.at_line(row.line))?;
    }
    Ok(())
}
