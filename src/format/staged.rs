//! Writes files so that a failed run leaves the earlier ones whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::NamedTempFile;

use crate::{Error, Result};

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// Replaces the file at `path` in one step, gzipped if its name ends in `.gz`.
///
/// An earlier file keeps its permissions, and a symbolic link its target. Only an ordinary file is
/// replaced: a device, a pipe or an open descriptor such as `/dev/fd/3` is written to, and `-` is
/// standard output.
pub fn write_atomically(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut files = StagedFiles::default();
    files.add(path, bytes)?;
    files.commit()
}

/// Several files that are written as by [`write_atomically`], but only once all of them can be.
/// Without a [commit](Self::commit), nothing changes.
#[derive(Debug, Default)]
pub struct StagedFiles {
    /// Each with the path as it was given.
    drafts: Vec<(PathBuf, Draft)>,
    streams: Vec<(PathBuf, Stream, Vec<u8>)>,
}

/// A file beside the one that it is to replace.
#[derive(Debug)]
struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

#[derive(Debug)]
enum Stream {
    Output,
    Error,
    Other,
}

enum Destination {
    File(PathBuf),
    Stream(Stream),
}

impl StagedFiles {
    /// Writes `bytes` beside `path`, and waits until they are on the disk.
    pub fn add(&mut self, path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<()> {
        let path = path.as_ref();
        self.stage(path, bytes.as_ref()).map_err(|error| failure(path, error))
    }

    fn stage(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let is_gzipped = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
        let gzipped = is_gzipped.then(|| gzip(bytes)).transpose()?;
        let bytes = gzipped.as_deref().unwrap_or(bytes);
        match destination(path)? {
            Destination::Stream(stream) => self.streams.push((path.into(), stream, bytes.into())),
            Destination::File(target) => self.drafts.push((path.into(), draft(target, bytes)?)),
        }
        Ok(())
    }

    /// Writes to the streams, which cannot be undone, and then puts the files in place.
    pub fn commit(self) -> Result<()> {
        self.commit_after(|| Ok(()))
    }

    /// As [`Self::commit`], with one more step that may fail between the streams and the files.
    pub fn commit_after(self, step: impl FnOnce() -> Result<()>) -> Result<()> {
        for (path, stream, bytes) in self.streams {
            let sent = match stream {
                Stream::Output => send(io::stdout(), &bytes),
                Stream::Error => send(io::stderr(), &bytes),
                Stream::Other => {
                    OpenOptions::new().append(true).open(&path).and_then(|it| send(it, &bytes))
                }
            };
            // A reader that leaves early, as `head` does, is no error.
            match sent {
                Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                    return Err(failure(&path, error));
                }
                _ => {}
            }
        }
        step()?;
        self.drafts.into_iter().try_for_each(|(path, Draft { file, target })| {
            file.persist(target).map(drop).map_err(|error| failure(&path, error.error))
        })
    }
}

fn failure(path: &Path, error: io::Error) -> Error {
    Error::io(format!("cannot write the file: {}", error.kind()), error)
        .with_help("check that its folder exists, has room and may be written to")
        .in_file(&path.display().to_string(), "")
}

fn gzip(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}

fn send(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(bytes)?;
    stream.flush()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where `path` leads, even if no file is there yet.
fn destination(path: &Path) -> io::Result<Destination> {
    if path == "-" {
        return Ok(Destination::Stream(Stream::Output));
    }
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        // A descriptor is a stream even when the shell has pointed it at an ordinary file.
        let folder = folder_of(&path).canonicalize()?;
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            return fs::metadata(&path).map(|_| Destination::Stream(descriptor(&path)));
        }
        match (fs::read_link(&path), fs::metadata(&path)) {
            (Ok(target), _) => path = folder.join(target),
            (_, Ok(earlier)) if earlier.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            (_, Ok(earlier)) if !earlier.is_file() => {
                return Ok(Destination::Stream(Stream::Other));
            }
            (_, Err(error)) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            // A name that ends in a slash would be refused only by the rename.
            _ if path.as_os_str().as_encoded_bytes().ends_with(b"/") => {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            _ => return Ok(Destination::File(path)),
        }
    }
    Err(io::ErrorKind::TooManyLinks.into())
}

fn descriptor(path: &Path) -> Stream {
    match path.file_name().and_then(|name| name.to_str()) {
        Some("1") => Stream::Output,
        Some("2") => Stream::Error,
        _ => Stream::Other,
    }
}

fn draft(target: PathBuf, bytes: &[u8]) -> io::Result<Draft> {
    // Opening refuses a file that is write-protected, which a rename would not.
    let earlier = target.exists().then(|| OpenOptions::new().write(true).open(&target));
    let earlier = earlier.map(|file| file?.metadata()).transpose()?;
    // Made by `create_new` rather than by `tempfile`, so that the umask sets the permissions.
    let mut file = tempfile::Builder::new()
        .prefix(".mvatpg-")
        .make_in(folder_of(&target), |path| File::create_new(path))?;
    file.write_all(bytes)?;
    if let Some(earlier) = earlier {
        file.as_file().set_permissions(earlier.permissions())?;
    }
    // Otherwise a crash after the rename can leave an empty file in place of both.
    if !bytes.is_empty() {
        file.as_file().sync_all()?;
    }
    Ok(Draft { file, target })
}
