//! The user's cell file: `CELL(name, ...)` and then `.mvl` statements, or `CELL(name, ...) = NAND`.

use super::{Definition, Library, generic};
use crate::circuit::CircuitBuilder;
use crate::format::mvl;
use crate::logic::Radix;
use crate::{Error, Result};

const EXAMPLE: &str = "write CELL(ND2) = NAND, or CELL(AO21) and then the cell in .mvl statements";

impl Library {
    pub(in crate::format) fn parse(text: &str) -> Result<Self> {
        let mut library = Self::default();
        let mut lines = (1..).zip(text.lines()).peekable();
        while let Some((at, line)) = lines.next() {
            let read = if let Some((names, rest)) = call("CELL", line) {
                let body = std::iter::from_fn(|| lines.next_if(|(_, l)| call("CELL", l).is_none()));
                let body: Vec<_> = body.map(|(_, line)| line).collect();
                library.define(names, rest, &body, at + 1)
            } else if let Some((radix, "")) = call("RADIX", line) {
                let radix = radix.trim().parse().map_err(|_| unexpected(line));
                radix.and_then(Radix::new).map(|radix| library.radix = Some(radix))
            } else if uncommented(line).is_empty() {
                Ok(())
            } else {
                Err(unexpected(line))
            };
            read.map_err(|error| error.at_line(at))?;
        }
        if library.cells.is_empty() && library.radix.is_none() {
            return Err(Error::new("the file defines no cells").with_help(EXAMPLE));
        }
        Ok(library)
    }

    fn define(&mut self, names: &str, rest: &str, body: &[&str], body_line: usize) -> Result<()> {
        let definition = match rest.strip_prefix('=').map(str::trim) {
            Some(name) if !generic::is_named(name) => {
                return Err(
                    Error::new(format!("`{name}` is not a generic cell")).with_help(EXAMPLE)
                );
            }
            Some(name) => match body.iter().position(|line| !uncommented(line).is_empty()) {
                Some(at) => return Err(unexpected(body[at]).at_line(body_line + at)),
                None => Definition::Generic(name.to_owned()),
            },
            None if rest.is_empty() => {
                let mut builder = CircuitBuilder::default();
                self.radix.map(|radix| builder.default_radix(radix)).transpose()?;
                Definition::Netlist(mvl::read_into(builder, &body.join("\n"), body_line)?.into())
            }
            None => return Err(unexpected(rest)),
        };
        for name in names.split(',').map(str::trim) {
            if self.cells.insert(name.to_uppercase(), definition.clone()).is_some() {
                return Err(Error::new(format!("cell `{name}` is defined twice"))
                    .with_help("remove one of the two; the names of cells ignore case"));
            }
        }
        Ok(())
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
    Error::new(format!("unexpected `{}` in the cell file", uncommented(text))).with_help(EXAMPLE)
}
