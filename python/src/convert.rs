//! Errors, choices and rows, between Python and the library.

use std::error::Error as _;
use std::io;

use clap::ValueEnum;
use mvatpg::{Error, ErrorKind, Patterns};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// An error of the library on its way to being an exception.
pub(crate) struct Failure(Error);

pub(crate) type Fallible<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<Failure> for PyErr {
    fn from(Failure(error): Failure) -> Self {
        let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
        let parts = (
            error.to_string(),
            kind_name(error.kind()),
            error.message(),
            error.file(),
            error.line(),
            error.help(),
            error.items(),
            cause.and_then(io::Error::raw_os_error),
        );
        Python::attach(|py| {
            let made =
                py.import("mvatpg._errors").and_then(|it| it.call_method1("of_parts", parts));
            made.map_or_else(|failed| failed, Self::from_value)
        })
    }
}

fn kind_name(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::InvalidArgument => "invalid-argument",
        ErrorKind::InvalidData => "invalid-data",
        ErrorKind::UnknownName => "unknown-name",
        ErrorKind::Mismatch => "mismatch",
        ErrorKind::Unsupported => "unsupported",
        ErrorKind::Limit => "limit",
        ErrorKind::Interrupted => "interrupted",
        ErrorKind::Io => "io",
        _ => "internal",
    }
}

/// The value that the command's flag takes under this `name`.
pub(crate) fn choice<T: ValueEnum>(option: &str, name: &str) -> mvatpg::Result<T> {
    T::from_str(&name.replace('_', "-"), true).map_err(|_| {
        let names = Vec::from_iter(T::value_variants().iter().filter_map(name_of));
        Error::new(format!("invalid value '{name}' for `{option}`"))
            .with_help(format!("use one of {}", names.join(", ")))
    })
}

pub(crate) fn optional_choice<T: ValueEnum>(
    option: &str,
    name: &Option<String>,
) -> mvatpg::Result<Option<T>> {
    name.as_deref().map(|name| choice(option, name)).transpose()
}

pub(crate) fn name_of(choice: &impl ValueEnum) -> Option<String> {
    choice.to_possible_value().map(|value| value.get_name().to_owned())
}

/// The bytes of an array, and its two lengths.
#[derive(FromPyObject)]
pub(crate) struct Rows(PyBackedBytes, usize, usize);

/// The same, for Python.
pub(crate) type RowsOut = (Vec<u8>, usize, usize);

impl Rows {
    pub(crate) fn patterns(&self) -> mvatpg::Result<Patterns> {
        let Self(values, rows, width) = self;
        let row = |row| values.get(row * width..(row + 1) * width).unwrap_or_default();
        Patterns::try_from_rows(*width, (0..*rows).map(row))
    }
}

pub(crate) fn optional_patterns(rows: &Option<Rows>) -> mvatpg::Result<Option<Patterns>> {
    rows.as_ref().map(Rows::patterns).transpose()
}

pub(crate) fn rows_out(patterns: &Patterns) -> RowsOut {
    (patterns.values().to_vec(), patterns.len(), patterns.width())
}
