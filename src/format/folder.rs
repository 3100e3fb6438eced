//! Finds the files that make up the one design in a folder.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::circuit_formats::SourceFormat;
use super::detect;
use super::files::{Files, Text};
use super::source::{Source, extension};
use super::verilog::included_names;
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
    let own = design_files(&all, format)?;
    let mut sources = own.iter().map(|path| Source::read(path)).collect::<Result<Vec<_>>>()?;
    let included: FxHashSet<_> = (sources.iter().flat_map(|source| included_names(&source.text)))
        .filter_map(|name| Path::new(name).file_name().map(ToOwned::to_owned))
        .collect();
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
        Error::new(format!("cannot read the folder `{}`: {error}", folder.display()))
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

/// All the Verilog or all the BLIF, or else the only circuit. A spreadsheet counts only if there is
/// no netlist.
fn design_files(all: &[PathBuf], format: Option<SourceFormat>) -> Result<Vec<&Path>> {
    let with = |is_wanted: &dyn Fn(SourceFormat) -> bool| -> Vec<&Path> {
        all.iter().map(PathBuf::as_path).filter(|it| family_of(it).is_some_and(is_wanted)).collect()
    };
    let mut own = match format {
        Some(format) => with(&|own| own == family(format)),
        None => with(&|own| own != SourceFormat::Csv),
    };
    if own.is_empty() && format.is_none() {
        own = with(&|_| true);
    }
    let Some(first) = own.first().map(|first| family_of(first)) else {
        return Err(Error::new("the folder holds no circuit")
            .with_help("its files are told by their extensions, such as .v and .blif"));
    };
    let can_be_joined = matches!(first, Some(SourceFormat::Verilog | SourceFormat::Blif));
    let Some(other) = own[1..].iter().find(|it| !can_be_joined || family_of(it) != first) else {
        return Ok(own);
    };
    let names = [own[0], other].map(|path| path.display().to_string()).join(" and ");
    Err(Error::new(format!("the folder holds more than one design: {names}")).with_help(format!(
        "give one file, or choose the Verilog or the BLIF with {}; only those span files",
        ApiName::SourceFormat
    )))
}
