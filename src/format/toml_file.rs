//! What this project's versioned TOML files share.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::{Error, Result};

pub(crate) type Value<'a> = Spanned<DeValue<'a>>;

pub(crate) struct TomlFile<'a> {
    pub(crate) text: &'a str,
}

impl<'a> TomlFile<'a> {
    /// The table of a file whose version is at most `newest`. `example` is a well-formed entry.
    pub(crate) fn document(&self, newest: u64, example: &str) -> Result<DeTable<'a>> {
        let document = DeTable::parse(self.text).map_err(|error| {
            let refusal = Error::new(format!("this is not TOML: {}", error.message()))
                .with_help(format!("an entry looks like {example}, with straight quotes"));
            refusal
                .at_line(error.span().map_or(0, |span| self.line_at(span.start)))
                .caused_by(error)
        })?;
        // First, so that a later version's new keys are not reported as mistakes.
        if let Some(version) = document.get_ref().get("version") {
            self.at(version, check_version(version.get_ref(), newest))?;
        }
        Ok(document.into_inner())
    }

    /// Points an error at the line of `item`.
    pub(crate) fn at<T, U>(&self, item: &Spanned<T>, result: Result<U>) -> Result<U> {
        result.map_err(|error| error.at_line(self.line_at(item.span().start)))
    }

    fn line_at(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }
}

fn check_version(version: &DeValue, newest: u64) -> Result<()> {
    let number =
        version.as_integer().map(|number| u64::from_str_radix(number.as_str(), number.radix()));
    match number {
        Some(Ok(known @ 1..)) if known <= newest => Ok(()),
        Some(Ok(later @ 1..)) => Err(Error::new(format!(
            "the file is of version {later}, and this release reads {newest}"
        ))
        .with_help("use a later release of mvatpg")),
        _ => Err(Error::new("the version is not a whole number from 1 up")
            .with_help(format!("write version = {newest}"))),
    }
}

pub(crate) fn unknown_key<const N: usize>(key: &str, known: [&str; N], help: &str) -> Error {
    Error::new(format!("unknown key `{key}`")).suggesting(key, known, help)
}
