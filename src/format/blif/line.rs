//! The lines of a file, cut into words.

use crate::Result;

/// A line without its comment, joined to those that continue it.
pub(in crate::format) struct Line<'a> {
    pub(in crate::format) number: usize,
    /// Never empty.
    pub(in crate::format) words: Vec<&'a str>,
}

impl<'a> Line<'a> {
    /// The lines of BLIF, BLIF-MV or PLA that hold anything.
    pub(in crate::format) fn all(text: &'a str) -> impl Iterator<Item = Self> {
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
    pub(in crate::format) fn keyword(&self) -> Option<String> {
        self.words[0].strip_prefix('.').map(str::to_ascii_lowercase)
    }

    pub(in crate::format) fn arguments(&self) -> &[&'a str] {
        &self.words[1..]
    }

    /// Gives an error this line's number.
    pub(in crate::format) fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at_line(self.number))
    }
}
