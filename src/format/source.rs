//! From a file as someone saved it to plain text: gzip, encodings and line ends.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use super::aiger;
use crate::limits::FILE_BYTES;
use crate::{Error, Result};

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The text of a file, with `\n` line ends.
pub(crate) struct Source {
    /// Empty for a text that a program gave.
    name: String,
    path: Option<PathBuf>,
    pub(crate) text: String,
}

impl Source {
    /// Reads a file, or standard input for `-`.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let (name, bytes) = if path == Path::new("-") {
            ("standard input".to_owned(), read_limited(io::stdin().lock(), 0, "read"))
        } else {
            (path.display().to_string(), read_file(path))
        };
        let text = bytes.and_then(decode).map_err(|error| error.in_file(&name, ""))?;
        Ok(Self { name, path: Some(path.to_owned()).filter(|path| path != "-"), text })
    }

    /// A text that a program gave. It may have any line ends and a byte order mark, as a file may.
    pub(crate) fn of_text(text: &str) -> Result<Self> {
        let text = match aiger::is_binary(text.as_bytes()) {
            true => aiger::to_ascii(text.as_bytes()).map_err(Error::in_data)?,
            false => with_plain_line_ends(text.trim_start_matches('\u{feff}').to_owned()),
        };
        Ok(Self { name: String::new(), path: None, text })
    }

    pub(super) fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    pub(super) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        if self.name.is_empty() {
            error.in_text(&self.text)
        } else {
            error.in_file(&self.name, &self.text)
        }
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// Runs a reader on the text, and names this file in its error.
    pub(crate) fn parse<'a, T>(&'a self, reader: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        reader(&self.text).map_err(|error| self.locate(error))
    }
}

/// The extension in lower case, looking past `.gz`; empty if there is none.
pub(super) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|error| {
        Error::io(format!("cannot read the file: {error}"), error).with_help("check the path")
    })?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_limited(file, size, "read")
}

/// Reads a stream of about `size` bytes to its end.
fn read_limited(stream: impl Read, size: u64, verb: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if size <= FILE_BYTES {
        bytes.reserve(size as usize + 1);
        (stream.take(FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::io(format!("cannot {verb} the file: {error}"), error))?;
    }
    if size.max(bytes.len() as u64) > FILE_BYTES {
        let limit = FILE_BYTES >> 30;
        return Err(Error::limit(format!(
            "cannot {verb} the file: it is over the limit of {limit} GiB"
        )));
    }
    Ok(bytes)
}

/// The text in `bytes`.
pub(super) fn decode(mut bytes: Vec<u8>) -> Result<String> {
    if bytes.starts_with(&GZIP_MAGIC) {
        // A first pass that keeps nothing, so that a small file cannot claim much memory.
        let mut stream = MultiGzDecoder::new(&bytes[..]).take(FILE_BYTES + 1);
        let size = io::copy(&mut stream, &mut io::sink()).unwrap_or(0);
        bytes = read_limited(MultiGzDecoder::new(&bytes[..]), size, "decompress")?;
    }
    if aiger::is_binary(&bytes) {
        return aiger::to_ascii(&bytes);
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
        [1..=127, 0, 1..=127, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, 0, 1..=127, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    bytes.drain(..mark);
    let mut text = if encoding == UTF_8 {
        String::from_utf8(bytes).unwrap_or_else(|error| with_legacy_bytes(error.as_bytes()))
    } else {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        text.ok_or_else(|| not_text("the file is damaged UTF-16"))?.into_owned()
    };
    text = with_plain_line_ends(text);
    if let Some(at) = text.find('\0') {
        return Err(not_text(&format!("the file is not text: byte {at} is zero")));
    }
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    Ok(text)
}

fn with_plain_line_ends(text: String) -> String {
    match text.contains('\r') {
        true => text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"),
        false => text,
    }
}

fn not_text(message: &str) -> Error {
    Error::new(message).with_help("save it as plain text in UTF-8; of archives, only gzip is read")
}

/// Keeps what is valid UTF-8, and reads the other bytes as Windows-1252.
fn with_legacy_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}
