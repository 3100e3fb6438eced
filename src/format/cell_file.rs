//! The user's cell file: `CELL(name, ...)` and then `.mvl` statements, or `CELL(name, ...) = NAND`.

use super::mvl::{self, Defaults};
use crate::library::{Library, OwnCell, is_named};
use crate::logic::Radix;
use crate::{ApiName, Error, Result};

/// Whether the first statement of `text` is one of a cell file.
pub(super) fn is_format(text: &str) -> bool {
    let first = text.lines().find(|line| !uncommented(line).is_empty()).unwrap_or_default();
    ["CELL", "RADIX", "DIGITS"].into_iter().any(|keyword| call(keyword, first).is_some())
}

/// Adds the cells of one file to `library`.
pub(super) fn read(text: &str, library: &mut Library) -> Result<()> {
    let mut lines = (1..).zip(text.lines()).peekable();
    let (mut is_empty, earlier_radix) = (true, library.radix);
    let mut defaults = Defaults::default();
    while let Some((at, line)) = lines.next() {
        let read = if let Some((names, rest)) = call("CELL", line) {
            let body = std::iter::from_fn(|| lines.next_if(|(_, l)| call("CELL", l).is_none()));
            let body: Vec<_> = body.map(|(_, line)| line).collect();
            definition(rest, &body, at + 1, Defaults { radix: library.radix, ..defaults }).and_then(
                |cell| {
                    names
                        .split(',')
                        .try_for_each(|name| library.define_own(name.trim(), cell.clone()))
                },
            )
        } else if let Some((radix, "")) = call("RADIX", line) {
            let radix = radix.trim().parse().map_err(|_| unexpected(line));
            radix.and_then(Radix::new).and_then(|radix| match earlier_radix {
                Some(earlier) if earlier != radix => {
                    Err(Error::new(format!("an earlier cell file has radix {earlier}"))
                        .with_help("give the netlist one radix"))
                }
                _ => {
                    library.radix = Some(radix);
                    Ok(())
                }
            })
        } else if let Some((digits, "")) = call("DIGITS", line) {
            defaults.declare("DIGITS", digits.trim())
        } else if uncommented(line).is_empty() {
            continue;
        } else {
            Err(unexpected(line))
        };
        read.map_err(|error| error.at_line(at))?;
        is_empty = false;
    }
    if is_empty {
        Err(Error::new("the file defines no cells").with_help(example()))
    } else {
        Ok(())
    }
}

fn definition(rest: &str, body: &[&str], line: usize, defaults: Defaults) -> Result<OwnCell> {
    match rest.strip_prefix('=').map(str::trim) {
        Some(name) if !is_named(name) => {
            Err(Error::new(format!("`{name}` is not a generic cell")).with_help(example()))
        }
        Some(name) => match body.iter().position(|line| !uncommented(line).is_empty()) {
            Some(at) => Err(unexpected(body[at]).at_line(line + at)),
            None => Ok(OwnCell::Alias(name.to_owned())),
        },
        None if rest.is_empty() => Ok(OwnCell::Netlist(
            mvl::read_cell(
                &body.join(
                    "
",
                ),
                line,
                defaults,
            )?
            .into(),
        )),
        None => Err(unexpected(rest)),
    }
}

fn uncommented(line: &str) -> &str {
    line.split('#').next().unwrap_or_default().trim()
}

/// What stands inside and after the brackets of `KEYWORD(...)`.
fn call<'a>(keyword: &str, line: &'a str) -> Option<(&'a str, &'a str)> {
    let (head, rest) = uncommented(line).split_once('(')?;
    let (inside, after) = rest.split_once(')')?;
    head.trim_end().eq_ignore_ascii_case(keyword).then_some((inside, after.trim_start()))
}

fn unexpected(text: &str) -> Error {
    Error::new(format!("unexpected `{}` in the cell file", uncommented(text))).with_help(example())
}

fn example() -> String {
    format!(
        "{} takes Liberty, Verilog models, or a cell file: CELL(ND2) = NAND, or CELL(AO21) and \
         then the cell in .mvl statements",
        ApiName::Libraries
    )
}
