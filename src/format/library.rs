//! Reads the files that define cells, each in the format that its content shows.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::circuit_formats::SourceFormat;
use super::source::{Source, extension};
use super::{cell_file, detect, liberty, spice, verilog};
use crate::library::{self, Library};
use crate::{Error, Result};

/// What the files hold.
pub(super) struct Libraries {
    pub(super) library: Library,
    /// The files that Verilog models include.
    pub(super) included: Vec<PathBuf>,
    /// The SPICE files, not yet parsed.
    pub(super) spice: Vec<Source>,
}

/// `netlist` will use the cells; without it, any may be used.
pub(super) fn read<'a>(
    sources: impl Iterator<Item = Result<Source>>,
    black_boxes: &[String],
    netlist: Option<impl Iterator<Item = &'a str>>,
) -> Result<Libraries> {
    let mut library = Library::with_black_boxes(black_boxes);
    let (mut models, mut included, mut spice) = (Vec::new(), Vec::new(), Vec::new());
    for source in sources {
        let source = source?;
        if liberty::is_format(&source.text) {
            source.parse(|text| read_liberty(text, source.name(), &mut library))?;
        } else if !cell_file::is_format(&source.text) && is_verilog(&source.text) {
            library.has_vendor_files = true;
            models.push(source);
        } else if !cell_file::is_format(&source.text) && is_spice(&source) {
            spice.push(source);
        } else {
            source.parse(|text| cell_file::read(text, &mut library))?;
        }
    }
    if !models.is_empty() {
        // Models take longer than Liberty to tabulate, so only those that may be used are.
        let ends_word = |c: char| c.is_whitespace() || "()#;\"\\".contains(c);
        let words: Option<FxHashSet<_>> =
            netlist.map(|texts| texts.flat_map(|text| text.split(ends_word)).collect());
        let is_used = |name: &str| {
            words.as_ref().is_none_or(|words| name.split(ends_word).all(|it| words.contains(it)))
        };
        included = verilog::read_models(models, is_used, &mut library)?;
    }
    Ok(Libraries { library, included, spice })
}

fn read_liberty(text: &str, file: &str, library: &mut Library) -> Result<()> {
    let groups = liberty::libraries(text)?;
    let mut cells = groups.iter().flat_map(library::liberty::cells).peekable();
    if cells.peek().is_none() {
        return Err(Error::new("the library defines no cells").with_help("check the file"));
    }
    for (name, cell) in cells {
        if !library.is_black_box(name) {
            library.define(name, cell, file, None);
            continue;
        }
        for outline in groups.iter().filter_map(|group| library::liberty::outline(group, name)) {
            library.declare(name, outline?);
        }
    }
    for (name, area, is_dont_use) in groups.iter().flat_map(library::liberty::costs) {
        library.set_cost(name, area, is_dont_use);
    }
    library.has_vendor_files = true;
    Ok(())
}

fn is_verilog(text: &str) -> bool {
    let starts = ["module", "macromodule", "primitive", "`include", "`define", "`celldefine"];
    text.lines().any(|line| starts.iter().any(|word| line.trim_start().starts_with(word)))
        || text.contains("endmodule")
}

fn is_spice(source: &Source) -> bool {
    let by_name = source.path().and_then(|path| detect::by_extension(&extension(path)));
    by_name == Some(SourceFormat::Spice) || spice::is_format(&source.text)
}
