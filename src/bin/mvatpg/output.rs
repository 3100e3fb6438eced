//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use mvatpg::{Error, Result};

/// Writes to standard output. A reader that leaves early, as `head` does, is no error.
pub(crate) fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints `text` as it is, with no newline added.
pub(crate) fn print(text: impl Display) -> Result<()> {
    print_with(|out| write!(out, "{text}"))
}

pub(crate) fn print_json(object: &serde_json::Value) -> Result<()> {
    print(format_args!("{object:#}\n"))
}

/// Prints a line on standard error. If even that is closed, there is nobody left to tell.
pub(crate) fn remark(text: impl Display) {
    writeln!(io::stderr(), "{text}").ok();
}

pub(crate) fn notes(notes: impl IntoIterator<Item = impl Display>) {
    notes.into_iter().for_each(|note| remark(format_args!("note: {note}")));
}
