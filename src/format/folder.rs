//! Finds the files that make up the one design in a folder.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::circuit_formats::SourceFormat;
use super::files::{Files, Text};
use super::source::{Source, extension};
use super::verilog::included_names;
use super::{detect, spice};
use crate::limits::require_depth;
use crate::notes::Notes;
use crate::{ApiName, Error, Result};

/// Formats whose files can make up one design are one family.
fn family(format: SourceFormat) -> SourceFormat {
    match format {
        SourceFormat::Mrcs => SourceFormat::Verilog,
        SourceFormat::BlifMv => SourceFormat::Blif,
        other => other,
    }
}

fn family_of(path: &Path) -> Option<SourceFormat> {
    detect::by_extension(&extension(path)).map(family)
}

/// Adds the design to `files`. Returns its extension, and those texts that no other includes.
pub(super) fn read<'a>(
    folder: &Path,
    format: Option<SourceFormat>,
    libraries: &[&Path],
    files: &mut Files<'a>,
    notes: &mut Notes,
) -> Result<(String, Vec<Text<'a>>)> {
    let mut all = Vec::new();
    list(folder, 0, &mut all, &mut files.search_path)?;
    let libraries: Vec<_> = libraries.iter().filter_map(|it| it.canonicalize().ok()).collect();
    all.retain(|path| !path.canonicalize().is_ok_and(|real| libraries.contains(&real)));
    let mut own = candidates(&all, format);
    let mut included = FxHashSet::default();
    let file_name = |name: &str| Path::new(name).file_name().map(ToOwned::to_owned);
    if own.len() > 1 && family_of(own[0]) == Some(SourceFormat::Spice) {
        for path in &own {
            let names = spice::included_names(&Source::read(path)?.text);
            let others = names.iter().filter_map(|name| file_name(name));
            included.extend(others.filter(|name| Some(&**name) != path.file_name()));
        }
        own.retain(|path| path.file_name().is_none_or(|name| !included.contains(name)));
    }
    require_one_design(&own)?;
    let mut sources = own.iter().map(|path| Source::read(path)).collect::<Result<Vec<_>>>()?;
    included.extend(sources.iter().flat_map(|it| included_names(&it.text)).filter_map(file_name));
    let is_included = |path: &Path| path.file_name().is_some_and(|name| included.contains(name));
    for other in all.iter().filter(|path| !own.contains(&path.as_path()) && !is_included(path)) {
        let name = other.strip_prefix(folder).unwrap_or(other).display().to_string();
        notes.list("files of the folder that are not read", &name);
    }
    sources.retain(|source| !source.path().is_some_and(is_included));
    // A file that only defines macros is meant to be read before the others.
    sources.sort_by_key(|source| source.text.contains("endmodule"));
    if sources.is_empty() {
        return Err(Error::new("each file is included by another").with_help("give the top one"));
    }
    Ok((extension(own[0]), sources.into_iter().map(|source| files.add(source)).collect()))
}

/// Adds the files and the folders in and below `folder`, by name. Hidden ones and links to folders
/// are passed over.
fn list(
    folder: &Path,
    depth: usize,
    files: &mut Vec<PathBuf>,
    folders: &mut Vec<PathBuf>,
) -> Result<()> {
    require_depth(depth)?;
    folders.push(folder.to_owned());
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let mut entries = entries.map_err(|error| {
        Error::io(format!("cannot read the folder `{}`: {error}", folder.display()), error)
    })?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            list(&entry.path(), depth + 1, files, folders)?;
        } else if entry.path().is_file() {
            files.push(entry.path());
        }
    }
    Ok(())
}

/// The files that may be the design. A spreadsheet counts only if there is no netlist of gates, and
/// SPICE only if there is neither.
fn candidates(all: &[PathBuf], format: Option<SourceFormat>) -> Vec<&Path> {
    let rank = |path: &Path| match (family_of(path)?, format) {
        (own, Some(format)) => (own == family(format)).then_some(0),
        (SourceFormat::Spice, None) => Some(2),
        (SourceFormat::Csv, None) => Some(1),
        (_, None) => Some(0),
    };
    let best = all.iter().filter_map(|path| rank(path)).min();
    all.iter().map(PathBuf::as_path).filter(|path| best.is_some() && rank(path) == best).collect()
}

/// A design is all the Verilog or all the BLIF, or else the only circuit.
fn require_one_design(own: &[&Path]) -> Result<()> {
    let Some(first) = own.first().map(|first| family_of(first)) else {
        return Err(Error::new("the folder holds no circuit")
            .with_help("its files are told by their extensions, such as .v and .blif"));
    };
    let can_be_joined = matches!(first, Some(SourceFormat::Verilog | SourceFormat::Blif));
    let Some(other) = own[1..].iter().find(|it| !can_be_joined || family_of(it) != first) else {
        return Ok(());
    };
    let names = [own[0], other].map(|path| path.display().to_string()).join(" and ");
    Err(Error::new(format!("the folder holds more than one design: {names}")).with_help(format!(
        "give one file, or choose the Verilog or the BLIF with {}; only those span files",
        ApiName::SourceFormat
    )))
}
