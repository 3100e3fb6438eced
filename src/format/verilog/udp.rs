//! The syntax of a user-defined primitive's table.

use super::hierarchy::Definition;
use crate::library::udp::{Primitive, Row};
use crate::limits::Budget;
use crate::{Error, Result};

/// The primitive, and how many inputs it has.
pub(super) fn primitive(udp: Definition, budget: &mut Budget) -> Result<(Primitive, usize)> {
    let tokens = udp.tokens;
    let table = tokens.iter().skip_while(|token| !token.is("table")).skip(1);
    let table: Vec<_> = table.take_while(|token| !token.is("endtable")).collect();
    let malformed = |line| Error::new("the table of a primitive is malformed").at_line(line);
    let mut rows = Vec::<Row>::new();
    for words in table.split(|token| token.is(";")).filter(|words| !words.is_empty()) {
        // Symbols need no blanks between them, so the lexer may have cut them anywhere.
        let text: String = words.iter().map(|token| token.text.to_ascii_lowercase()).collect();
        let shape = |row: &Row| (row.inputs.len(), row.state.is_some());
        let fits = |row: &Row| rows.first().is_none_or(|first| shape(first) == shape(row));
        rows.push(row(&text).filter(fits).ok_or_else(|| malformed(words[0].line))?);
    }
    let count = rows.first().ok_or_else(|| malformed(tokens[0].line))?.inputs.len();
    // Each row is tried on each vector.
    budget.spend(rows.len() << count.min(16) >> 6)?;
    let named = |error: Error| error.about(&format!("primitive `{}`", udp.name)).at_line(udp.line);
    Ok((Primitive::of(count, rows).map_err(named)?, count))
}

fn row(text: &str) -> Option<Row> {
    let is_level = |symbol: &u8| b"01x?b".contains(symbol);
    let (mut rest, state, output) = match text.split(':').map(str::as_bytes).collect::<Vec<_>>()[..]
    {
        [inputs, &[output]] if output != b'-' => (inputs, None, output),
        [inputs, &[state], &[output]] if is_level(&state) => (inputs, Some(state), output),
        _ => return None,
    };
    let mut inputs = Vec::new();
    while !rest.is_empty() {
        let entry;
        (entry, rest) = match rest {
            [b'(', from, to, b')', after @ ..] if is_level(from) && is_level(to) => {
                ((*from, Some(*to)), after)
            }
            [symbol, after @ ..] if is_level(symbol) || b"rfpn*".contains(symbol) => {
                ((*symbol, None), after)
            }
            _ => return None,
        };
        inputs.push(entry);
    }
    b"01x-".contains(&output).then_some(Row { inputs, state, output })
}
