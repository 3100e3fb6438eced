//! Vendors' simulation models as a library: each module is elaborated and tabulated by itself.

use std::path::PathBuf;

use typed_arena::Arena;

use super::hierarchy::{Definition, Modules};
use super::preprocessor::Preprocessor;
use super::scope::{Dialect, Reader, Variant};
use crate::design::{Design, Port, characterise};
use crate::format::files::Files;
use crate::format::source::Source;
use crate::library::{Cell, DeclaredPin, DeclaredPort, Library, Outline, tri_state};
use crate::notes::Notes;
use crate::{ApiName, Error, Result};

/// What simulators are told for models without timing.
const PRELUDE: &str = "`define FUNCTIONAL\n`define UNIT_DELAY\n";

/// Adds each module that `is_used` to `library`. The files share their macros and primitives.
/// Returns the paths of all that were read.
pub(in crate::format) fn read(
    sources: Vec<Source>,
    is_used: impl Fn(&str) -> bool,
    library: &mut Library,
) -> Result<Vec<PathBuf>> {
    // The user is not told what a vendor's model leaves unused.
    let (arena, notes) = (Arena::new(), &mut Notes::default());
    let mut files = Files::new(&arena);
    let mut preprocessor = Preprocessor::lenient();
    preprocessor.run((PRELUDE, 0), &mut files, notes)?;
    for source in sources {
        if !source.path().is_some_and(|path| files.has(path)) {
            let text = files.add(source);
            preprocessor.run(text, &mut files, notes).map_err(|error| files.locate(error))?;
        }
    }
    let tokens = preprocessor.into_tokens();
    let modules = Modules::of_models(&tokens).map_err(|error| files.locate(error))?;
    let used: Vec<_> = modules.in_order.iter().copied().filter(|it| is_used(it.name)).collect();
    let none = Library::default();
    let mut reader = Reader::new(Design::new(&none, notes), modules, Dialect::Models);
    for definition in used {
        if library.is_black_box(definition.name) {
            let outline = outline(&mut reader, definition).map_err(|error| files.locate(error))?;
            library.declare(definition.name, outline);
            continue;
        }
        let ports = reader.body(definition).ok().map(|body| body.port_names());
        let cell = cell(&mut reader, definition);
        let line = cell.as_ref().err().and_then(Error::line).unwrap_or(definition.line);
        let (file, line) = files.file_and_line(line);
        library.define(definition.name, cell.map_err(|it| it.moved_to_line(line)), file, ports);
    }
    Ok(files.paths())
}

fn outline<'a>(reader: &mut Reader<'a, '_>, definition: Definition<'a>) -> Result<Outline> {
    reader.design.close_all();
    let stub = reader.stub(definition)?;
    let (module, _) = reader.module_with(definition, &stub, &Variant::default())?;
    let port = |port: &Port| {
        let pins =
            port.wires.iter().map(|&it| DeclaredPin::new(module.name_of(it), port.direction));
        DeclaredPort { name: port.name.clone(), pins: pins.collect() }
    };
    Ok(Outline::in_order(module.ports.iter().map(port).collect()))
}

fn cell<'a>(reader: &mut Reader<'a, '_>, definition: Definition<'a>) -> Result<Cell> {
    reader.design.close_all();
    let module = reader.module(definition, &Variant::default());
    let flat = module.and_then(|(module, _)| reader.design.flatten(module));
    match flat {
        Ok(flat) => characterise(&flat)?.normalised(),
        // With no output there is nothing to get wrong, as in a bus holder.
        Err(_) if !definition.tokens.iter().any(|token| token.is("output")) => Ok(Cell::default()),
        Err(error) if error.message() == tri_state().message() => Err(error),
        Err(error) => {
            let message = format!("has a model that cannot be read: {}", error.message());
            Err(Error::new(message)
                .with_help(format!(
                    "give its Liberty file, or every file that its model needs, with {}",
                    ApiName::Libraries
                ))
                .at_line(error.line().unwrap_or_default()))
        }
    }
}
