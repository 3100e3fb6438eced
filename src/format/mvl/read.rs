//! Reads `.mvl` and `.bench`, ABC's dialect included.
//!
//! All that is not flat was a syntax error in release 1, so a flat file keeps its meaning. It also
//! takes a shorter way, and the statements are kept only if that fails.

use super::definitions::{Defaults, Definitions};
use super::scanner::Scanner;
use super::{elaborate, flat};
use crate::design::{Design, no_hierarchy};
use crate::format::files::Files;
use crate::library::Library;
use crate::notes::Notes;
use crate::{ApiName, Circuit, Result};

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
            if let Some(name) = design.library.black_boxes().next() {
                return Err(no_hierarchy(name));
            }
            note_unused_top(top, design.notes);
            return flat::finish(builder, design.tie, design.notes);
        }
        other => other.and_then(Result::err),
    };
    let definitions = Definitions::read(scanner, defaults, files, design.notes)?;
    note_unused_top(top.filter(|_| definitions.modules.is_empty()), design.notes);
    match failure.filter(|_| definitions.is_flat) {
        Some(error) => Err(error),
        None => elaborate::circuit(&definitions, top, design),
    }
}

fn note_unused_top(top: Option<&str>, notes: &mut Notes) {
    if top.is_some() {
        notes.say(&format!("{} is not used: the file has no modules", ApiName::Top));
    }
}
