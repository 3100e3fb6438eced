//! The data of vectors and calls: characters, repeats and hexadecimal digits.

use super::parser::{Group, Parser};
use crate::format::patterns::stil::syntax::{Assignment, NEXT, SAME, unsupported};
use crate::words::counted;
use crate::{Error, Result};

/// Where assignments stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Pattern,
    Routine,
    Call,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn assignments(&mut self, place: Place) -> Result<Vec<Assignment>> {
        let mut assignments = Vec::new();
        self.block(|parser| {
            let group = parser.reference()?;
            if parser.scanner.peek() == Some('{') {
                return Err(unsupported("a block of data or of events in a vector"));
            }
            parser.scanner.expect("=")?;
            let (mut data, width) = (parser.data(&group, place)?, group.signals.len());
            match (place, &data[..]) {
                (Place::Routine, &[one @ (NEXT | SAME)]) => data.resize(width, one),
                (Place::Routine, _) => {}
                _ if !data.contains(&NEXT) && !data.contains(&SAME) => {}
                (Place::Call, _) => return Err(unsupported("passing on `#` or `%`")),
                _ => return Err(Error::new("`#` and `%` belong in a procedure or a macro")),
            }
            if data.len() != width && (place != Place::Call || !data.len().is_multiple_of(width)) {
                let (data, width) = (counted(data.len(), "value"), counted(width, "signal"));
                return Err(Error::new(format!("the data has {data} for {width}"))
                    .with_help("give one waveform character for each signal"));
            }
            assignments.push(Assignment { signals: group.signals, data });
            Ok(())
        })?;
        Ok(assignments)
    }

    fn data(&mut self, group: &Group<'a>, place: Place) -> Result<Vec<u8>> {
        let (mut data, mut hex, mut repeats, mut has_hex) = (Vec::new(), group.hex, 1_usize, false);
        while !self.scanner.eat(";") {
            if self.scanner.eat("\\r") {
                repeats = repeats.saturating_mul(self.scanner.number()?);
            } else if self.scanner.eat("\\w") {
                hex = None;
            } else if self.scanner.eat("\\h") {
                hex = Some(self.scanner.adjoining_word()).filter(|it| !it.is_empty()).or(group.hex);
                if hex.is_none() {
                    return Err(Error::new(
                        "`\\h` does not say which characters its bits stand for",
                    )
                    .with_help("name them, as in \\hLH, or give the group a Base"));
                }
            } else if self.scanner.eat("\\") {
                return Err(unsupported(&format!("`\\{}`", self.scanner.peek().unwrap_or(' '))));
            } else {
                let run = self.scanner.run(|c| c.is_ascii_alphanumeric() || c == '#' || c == '%');
                let characters = match hex {
                    _ if run.is_empty() => return Err(self.scanner.unexpected("data or `;`")),
                    Some(characters) if !run.starts_with(['#', '%']) => {
                        has_hex = true;
                        &from_hex(run, characters.as_bytes())?
                    }
                    _ => run.as_bytes(),
                };
                self.budget.spend(characters.len().saturating_mul(repeats))?;
                data.extend(characters.repeat(std::mem::replace(&mut repeats, 1)));
            }
        }
        let wanted = if place == Place::Call { group.length } else { Some(group.signals.len()) };
        match has_hex && wanted.is_some_and(|wanted| wanted != data.len()) {
            true => Err(unsupported("hexadecimal data with bits to spare, or too few")),
            false => Ok(data),
        }
    }
}

fn from_hex(digits: &str, characters: &[u8]) -> Result<Vec<u8>> {
    let count = characters.len();
    let bits = match count {
        2 | 4 | 16 => count.ilog2(),
        _ => return Err(unsupported(&format!("hexadecimal data over {count} characters"))),
    };
    let mut data = Vec::new();
    for digit in digits.chars() {
        let value = digit.to_digit(16).map(|value| value as usize);
        let value =
            value.ok_or_else(|| Error::new(format!("`{digit}` is no hexadecimal digit")))?;
        data.extend((0..4 / bits).rev().map(|at| characters[(value >> (at * bits)) % count]));
    }
    Ok(data)
}
