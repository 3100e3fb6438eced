//! What is checked of the files to write, before a long run.

use std::path::{Path, PathBuf};

use mvatpg::format::StagedFiles;
use mvatpg::{Error, Result};

use crate::output;

/// Extensions of known formats. Writing another format under one of them earns a note.
const FORMATS: &str = "wgl stil svf xsvf vcd evcd tdl atp avc vec test v sv vhd vhdl csv tsv xls xlsx \
    ods json xml yaml yml toml html htm pdf png svg zip bz2 xz zst npy mvl bench blif pla aig aag";

/// The value of `-o`, unless it stands for standard output.
pub(crate) fn file_to_write(output: Option<&Path>) -> Option<&Path> {
    output.filter(|path| !matches!(path.to_str(), Some("-" | "/dev/stdout")))
}

/// Refuses outputs that cannot be written, that are the same file, or that would replace an input.
pub(crate) fn check<'a>(
    outputs: impl IntoIterator<Item = &'a Path>,
    inputs: &[&Path],
) -> Result<()> {
    let input = |path: &Path| real_path(if path == "-" { Path::new("/dev/stdin") } else { path });
    let mut taken: Vec<_> = inputs.iter().filter_map(|path| input(path)).collect();
    for path in outputs {
        if let Some(folder) = path.parent().filter(|it| !it.as_os_str().is_empty() && !it.is_dir())
        {
            return Err(Error::new(format!(
                "there is no folder `{}` to write to",
                folder.display()
            ))
            .with_help("make it first"));
        }
        let own = real_path(path);
        if own.as_ref().is_some_and(|own| taken.contains(own)) {
            return Err(Error::new(format!("`{}` is named for two purposes", path.display()))
                .with_help("no output may replace an input or another output; rename it"));
        }
        taken.extend(own);
        StagedFiles::default().add(path, "")?;
    }
    Ok(())
}

/// The ordinary file that `path` is, or would be.
fn real_path(path: &Path) -> Option<PathBuf> {
    if path.exists() {
        return path.canonicalize().ok().filter(|real| real.is_file());
    }
    let path = std::path::absolute(path).ok()?;
    let folder = path.parent()?.canonicalize().ok()?;
    Some(folder.join(path.read_link().ok().as_deref().or(path.file_name().map(Path::new))?))
}

/// Prints a note if the extension of `path` is that of another format. `written` describes the
/// format that is written, and `own` lists its extensions.
pub(crate) fn note_extension(path: &Path, written: &str, own: &[&str]) {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let Some((_, extension)) = name.trim_end_matches(".gz").rsplit_once('.') else { return };
    if FORMATS.split(' ').any(|known| known == extension) && !own.contains(&extension) {
        let path = path.display();
        output::notes([format!("`.{extension}` is not written here: {path} gets {written}")]);
    }
}
