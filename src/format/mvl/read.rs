//! Reads `.mvl` and `.bench`, ABC's dialect included.
//!
//! All that is not flat was a syntax error in release 1, so a flat file keeps its meaning. It also
//! takes a shorter way, and the statements are kept only if that fails.

use super::definitions::{Defaults, Definitions};
use super::scanner::Scanner;
use super::statement::{Keyword, Statement};
use super::{elaborate, flat};
use crate::design::{Design, no_instance};
use crate::format::files::Files;
use crate::library::Library;
use crate::notes::Notes;
use crate::{ApiName, Circuit, Error, Result, bus};

pub(in crate::format) fn read<'a>(
    text: &'a str,
    files: &mut Files<'a>,
    design: Design,
    top: Option<&str>,
) -> Result<Circuit> {
    read_from(Scanner::new(text, 1), Defaults::default(), Some(files), design, top)
}

/// Reads a part of a cell file that starts at `first_line`.
pub(in crate::format) fn read_cell(
    text: &str,
    first_line: usize,
    defaults: Defaults,
) -> Result<Circuit> {
    let (library, notes) = (Library::default(), &mut Notes::default());
    read_from(Scanner::new(text, first_line), defaults, None, Design::new(&library, notes), None)
}

fn read_from<'a>(
    scanner: Scanner<'a>,
    defaults: Defaults,
    files: Option<&mut Files<'a>>,
    design: Design,
    top: Option<&str>,
) -> Result<Circuit> {
    let as_flat =
        defaults.digits.is_none().then(|| flat::statements(scanner.clone(), defaults.radix));
    let failure = match as_flat {
        Some(Ok(builder)) => {
            require_no_hierarchy(&design)?;
            note_unused_top(top, design.notes);
            let circuit = flat::finish(builder, design.tie, design.notes);
            return circuit.map_err(|error| suggest_bus(error, scanner));
        }
        other => other.and_then(Result::err),
    };
    let definitions = Definitions::read(scanner.clone(), defaults, files, design.notes)?;
    note_unused_top(top.filter(|_| definitions.modules.is_empty()), design.notes);
    match failure.filter(|_| definitions.is_flat) {
        Some(error) => Err(error),
        None => {
            elaborate::circuit(&definitions, top, design).map_err(|it| suggest_bus(it, scanner))
        }
    }
}

fn note_unused_top(top: Option<&str>, notes: &mut Notes) {
    if top.is_some() {
        notes.say(&format!("{} is not used: the file has no modules", ApiName::Top));
    }
}

fn require_no_hierarchy(design: &Design) -> Result<()> {
    let Some(name) = design.library.black_boxes().next() else { return Ok(()) };
    Err(no_instance(name).with_help(format!(
        "the file has no instances: leave out {}. In .mvl, `x = UNKNOWN()` makes a net unknown",
        ApiName::BlackBox
    )))
}

/// Unless it is declared as a bus, `a[3:0]` is the name of one net.
fn suggest_bus(error: Error, mut scanner: Scanner) -> Error {
    let named = error.message().split('`').nth(1).filter(|_| error.message().ends_with("undriven"));
    let stem = |name: &str| bus::split(name).map_or(name, |(bus, _)| bus).to_owned();
    let Some(undriven) = named.map(stem) else { return error };
    let (mut on_port, mut is_declared) = (None, false);
    while let Ok(Some((_, statement))) = scanner.statement() {
        let Statement::Declaration(keyword, names) = statement else { continue };
        let is_range = |name: &&_| bus::part_select(name).is_some_and(|it| it.0 == undriven);
        let found = names.iter().map(|name| &**name).find(is_range).map(str::to_owned);
        is_declared |= keyword == Keyword::Bus && found.is_some();
        on_port = on_port.or(found);
    }
    match on_port.filter(|_| !is_declared) {
        Some(name) => error.with_help(format!("`{name}` is one net until BUS({name}) declares it")),
        None => error,
    }
}
