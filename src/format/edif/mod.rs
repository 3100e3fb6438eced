//! EDIF 2 0 0 netlists.

mod form;
mod view;

use rustc_hash::FxHashMap;

use crate::design::{Design, Language, ModuleId, unknown_top};
use crate::{ApiName, Circuit, Error, Result};
use form::Form;

/// The keys of a library and of a cell in it.
type CellKey = (String, String);

struct Cell<'a> {
    name: String,
    form: &'a Form<'a>,
}

struct Reader<'a, 'd> {
    design: Design<'d>,
    cells: FxHashMap<CellKey, Cell<'a>>,
    /// The views read so far, by their cell and their own key.
    views: FxHashMap<(CellKey, String), View>,
}

/// A view as a module, with the index of each port by its key.
struct View {
    module: ModuleId,
    ports: FxHashMap<String, usize>,
}

pub(super) fn read(text: &str, design: Design, top: Option<&str>) -> Result<Circuit> {
    let file = Form::parse(text)?;
    check_version(&file)?;
    let mut reader = Reader { design, cells: FxHashMap::default(), views: FxHashMap::default() };
    let mut in_order = Vec::new();
    for library in file.forms().filter(|form| form.is("library") || form.is("external")) {
        for form in library.all("cell") {
            let name = form.name()?;
            let key = (library.name()?.key, name.key);
            if reader.cells.insert(key.clone(), Cell { name: name.shown, form }).is_some() {
                return Err(form.error("the cell is defined twice", "remove one of the two"));
            }
            in_order.push(key);
        }
    }
    let key = match (top, file.all("design").next()) {
        (Some(top), _) => {
            let name = |key| reader.cells[key].name.as_str();
            let named = in_order.iter().rfind(|&key| name(key).eq_ignore_ascii_case(top));
            named.ok_or_else(|| unknown_top(top, in_order.iter().map(name)))?.clone()
        }
        (None, Some(design)) => reader.cell_key(design.one("cellRef")?, "")?,
        // A cell is defined before it is used, so the last one is used by no other.
        (None, None) => {
            in_order.pop().ok_or_else(|| file.error("the file has no cell", "write a netlist"))?
        }
    };
    let view = reader.view_form(&key, None)?;
    let (module, _) = reader.module(&key, view)?;
    reader.design.finish(module, Language::Other)
}

fn check_version(file: &Form) -> Result<()> {
    if !file.is("edif") {
        return Err(file.error("the file does not start with `(edif`", "check its format"));
    }
    let version = file.all("edifVersion").next();
    match version.filter(|version| version.words().next() != Some("2")) {
        Some(version) => Err(version.error("only EDIF 2 0 0 is supported", "write that version")),
        None => Ok(()),
    }
}

impl<'a> Reader<'a, '_> {
    /// Follows a `cellRef` that stands in the library `home`.
    fn cell_key(&self, reference: &Form, home: &str) -> Result<CellKey> {
        let library = reference.all("libraryRef").next().map(Form::name).transpose()?;
        let name = reference.name()?;
        let key = (library.map_or(home.to_owned(), |library| library.key), name.key);
        if self.cells.contains_key(&key) {
            return Ok(key);
        }
        Err(Error::new(format!("cell `{}` is not declared in that library", name.shown))
            .with_help("declare it with its interface in a library or an external")
            .at_line(reference.line))
    }

    /// The view with that key; without one, the first with contents.
    fn view_form(&self, cell: &CellKey, key: Option<&str>) -> Result<&'a Form<'a>> {
        let Cell { name, form } = &self.cells[cell];
        let is_wanted = |view: &&Form| match key {
            Some(key) => view.name().is_ok_and(|name| name.key == key),
            None => view.all("contents").next().is_some(),
        };
        form.all("view").find(is_wanted).ok_or_else(|| {
            let wanted = key.map_or("with contents".to_owned(), |key| format!("`{key}`"));
            Error::new(format!("cell `{name}` has no view {wanted}")).with_help(format!(
                "write the netlist view, or choose another cell with {}",
                ApiName::Top
            ))
        })
    }
}
