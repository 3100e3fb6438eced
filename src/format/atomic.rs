//! Writes a file so that a failed run leaves an earlier one whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{Error, Result};

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// Replaces the file at `path` in one step, gzipped if its name ends in `.gz`.
///
/// An earlier file keeps its permissions, and a symbolic link its target. A device or a pipe cannot
/// be replaced, and is written in place; `-` is standard output.
pub fn write_atomically(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<()> {
    let (path, bytes) = (path.as_ref(), bytes.as_ref());
    let written = if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz")) {
        gzip(bytes).and_then(|bytes| write(path, &bytes))
    } else {
        write(path, bytes)
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the file: {}", error.kind()))
                .with_help("check that its folder exists, has room and may be written to")
                .in_file(&path.display().to_string(), ""))
        }
        _ => Ok(()),
    }
}

fn gzip(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}

fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // These name open streams even when the shell has pointed them at a regular file.
    match path.to_str() {
        Some("-" | "/dev/stdout" | "/dev/fd/1") => return send(io::stdout(), bytes),
        Some("/dev/stderr" | "/dev/fd/2") => return send(io::stderr(), bytes),
        _ => {}
    }
    let earlier = fs::metadata(path).ok();
    if let Some(earlier) = &earlier {
        // Opening also refuses a file that is write-protected, which a rename would not.
        let file = fs::OpenOptions::new().write(true).open(path)?;
        if !earlier.is_file() {
            return send(file, bytes);
        }
    }
    let target = follow_links(path)?;
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Made by `create_new` rather than by `tempfile`, so that the umask sets the permissions.
    let mut draft = tempfile::Builder::new()
        .prefix(".mvatpg-")
        .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))?;
    draft.write_all(bytes)?;
    if let Some(earlier) = earlier {
        draft.as_file().set_permissions(earlier.permissions())?;
    }
    draft.persist(target)?;
    Ok(())
}

fn send(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(bytes)?;
    stream.flush()
}

/// Where `path` leads, even if no file is there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::ErrorKind::TooManyLinks.into())
}
