//! BLIF, and BLIF-MV, which differs from it in its tables.

mod entry;
mod model;
mod parse;
mod table;
mod top;
mod write;

pub(super) use model::read;
pub(super) use write::write;

use crate::Result;

/// A line without its comment, joined to those that continue it.
pub(super) struct Line<'a> {
    pub(super) number: usize,
    /// Never empty.
    pub(super) words: Vec<&'a str>,
}

impl<'a> Line<'a> {
    /// The lines of BLIF, BLIF-MV or PLA that hold anything.
    pub(super) fn all(text: &'a str) -> impl Iterator<Item = Self> {
        let mut lines = (1..).zip(text.lines());
        std::iter::from_fn(move || {
            let mut line = Self { number: 0, words: Vec::new() };
            for (number, text) in lines.by_ref() {
                let text = text.split('#').next().unwrap_or_default().trim_end();
                let continued = text.strip_suffix('\\');
                if line.words.is_empty() {
                    line.number = number;
                }
                line.words.extend(continued.unwrap_or(text).split_whitespace());
                if continued.is_none() && !line.words.is_empty() {
                    break;
                }
            }
            (!line.words.is_empty()).then_some(line)
        })
    }

    /// The first word in lower case without its dot, if it has one.
    pub(super) fn keyword(&self) -> Option<String> {
        self.words[0].strip_prefix('.').map(str::to_ascii_lowercase)
    }

    pub(super) fn arguments(&self) -> &[&'a str] {
        &self.words[1..]
    }

    /// Gives an error this line's number.
    pub(super) fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at_line(self.number))
    }
}
