//! What is checked of the files to write, before a long run.

use std::path::{Path, PathBuf};

use mvatpg::format::StagedFiles;
use mvatpg::{Error, Result};

use crate::output;

/// Extensions that promise a format, so that a file of another must not have them unremarked.
const FORMATS: &str = "wgl stil svf xsvf vcd evcd tdl atp avc vec test v sv vhd vhdl csv tsv xls xlsx \
    ods json xml yaml yml toml html htm pdf png svg zip bz2 xz zst npy mvl bench blif pla aig aag";

/// The value of `-o`, unless it stands for standard output.
pub(crate) fn file_to_write(output: Option<&Path>) -> Option<&Path> {
    output.filter(|path| !matches!(path.to_str(), Some("-" | "/dev/stdout")))
}

/// Refuses outputs that cannot be written, that share a place, or that would replace an input.
pub(crate) fn check<'a>(
    outputs: impl IntoIterator<Item = &'a Path>,
    inputs: &[&Path],
) -> Result<()> {
    let input = |path: &Path| place(if path == "-" { Path::new("/dev/stdin") } else { path });
    let mut places: Vec<_> = inputs.iter().filter_map(|path| input(path)).collect();
    for path in outputs {
        if let Some(folder) = path.parent().filter(|it| !it.as_os_str().is_empty() && !it.is_dir())
        {
            return Err(Error::new(format!(
                "there is no folder `{}` to write to",
                folder.display()
            ))
            .with_help("make it first"));
        }
        let own = place(path);
        if own.as_ref().is_some_and(|own| places.contains(own)) {
            return Err(Error::new(format!("`{}` is named for two purposes", path.display()))
                .with_help("no output may replace an input or another output; rename it"));
        }
        places.extend(own);
        StagedFiles::default().add(path, "")?;
    }
    Ok(())
}

/// The ordinary file that `path` is, or would be.
fn place(path: &Path) -> Option<PathBuf> {
    if path.exists() {
        return path.canonicalize().ok().filter(|real| real.is_file());
    }
    let path = std::path::absolute(path).ok()?;
    let folder = path.parent()?.canonicalize().ok()?;
    Some(folder.join(path.read_link().ok().as_deref().or(path.file_name().map(Path::new))?))
}

/// Says so if the extension of `path` names another format than the one `written`, which is
/// described and has the extensions `own`.
pub(crate) fn note_extension(path: &Path, written: &str, own: &[&str]) {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let Some((_, extension)) = name.trim_end_matches(".gz").rsplit_once('.') else { return };
    if FORMATS.split(' ').any(|known| known == extension) && !own.contains(&extension) {
        let path = path.display();
        output::notes([format!("`.{extension}` is not written here: {path} gets {written}")]);
    }
}
