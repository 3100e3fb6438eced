//! Names in this project's own files: bare where that reads back, else quoted as in JSON.

use std::borrow::Cow;

use crate::{Error, Result};

/// Whether this byte ends a bare name in a netlist.
pub(super) fn ends_name(byte: u8) -> bool {
    matches!(byte, 0..=b' ' | b'(' | b')' | b',' | b'=' | b'#' | b'"' | 0x7f)
}

/// `name` as it is written in a file.
pub(crate) fn quoted(name: &str) -> Cow<'_, str> {
    let is_odd = |c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}';
    if name.is_empty() || name.bytes().any(ends_name) || name.contains(is_odd) {
        serde_json::Value::from(name).to_string().into()
    } else {
        name.into()
    }
}

/// The quoted name at the start of `text`, and what follows it.
pub(super) fn unquote(text: &str) -> Result<(String, &str)> {
    let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
    match strings.next() {
        Some(Ok(name)) => Ok((name, &text[strings.byte_offset()..])),
        _ => Err(Error::new("a quoted name is not closed, or has a bad escape")
            .with_help(r#"end it with " on the same line, and write \" and \\ inside it"#)),
    }
}

/// The words of a line up to a `#` comment, each bare or quoted.
pub(super) fn split(line: &str) -> Result<Vec<Cow<'_, str>>> {
    split_at(line, char::is_whitespace)
}

/// The same, with other characters between the words.
pub(super) fn split_at(line: &str, is_gap: fn(char) -> bool) -> Result<Vec<Cow<'_, str>>> {
    let mut words = Vec::new();
    let mut rest = line.trim_start_matches(is_gap);
    while !rest.is_empty() && !rest.starts_with('#') {
        let (word, after) = if rest.starts_with('"') {
            unquote(rest).map(|(name, after)| (name.into(), after))?
        } else {
            let end = rest.find(|c| is_gap(c) || c == '#').unwrap_or(rest.len());
            (rest[..end].into(), &rest[end..])
        };
        words.push(word);
        rest = after.trim_start_matches(is_gap);
    }
    Ok(words)
}

/// Calls `read` on each line, and gives its error that line's number.
pub(super) fn each_line<'a>(
    text: &'a str,
    mut read: impl FnMut(&'a str) -> Result<()>,
) -> Result<()> {
    (1..).zip(text.lines()).try_for_each(|(at, line)| read(line).map_err(|e| e.at_line(at)))
}
