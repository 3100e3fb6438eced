//! Users' names inside other tools' formats.

use std::fmt::Write;

use crate::Circuit;

/// `name` with `%` and each character that is not plain written as in a URL: `a b` is `a%20b`.
///
/// Different names stay different. A `%` before a lower-case letter never results, so writers use
/// that for the names they make up.
pub(super) fn escaped(name: &str, is_plain: impl Fn(char) -> bool) -> String {
    if name.is_empty() {
        return "%empty".to_owned();
    }
    let mut text = String::with_capacity(name.len());
    for c in name.chars() {
        if c != '%' && is_plain(c) {
            text.push(c);
        } else {
            c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| _ = write!(text, "%{byte:02X}"));
        }
    }
    text
}

/// The name that [`escaped`] makes `text` of, if there is one.
pub(super) fn unescaped(text: &str) -> Option<String> {
    if text == escaped("", |_| true) {
        return Some(String::new());
    }
    let mut parts = text.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (code, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

/// What the circuit is called in a format that needs a name for it.
pub(super) fn title(circuit: &Circuit) -> &str {
    circuit.title().unwrap_or("circuit")
}

/// A prefix for new names: `stem`, with `_` appended until no name equals it, with or without a
/// number after it.
pub(super) fn unused_prefix<'a>(stem: &str, names: impl Iterator<Item = &'a str>) -> String {
    let tails = names.filter_map(|name| name.strip_prefix(stem));
    let tails = tails.map(|tail| tail.trim_end_matches(|c: char| c.is_ascii_digit()));
    let longest = tails.filter(|tail| tail.bytes().all(|byte| byte == b'_')).map(str::len).max();
    stem.to_owned() + &"_".repeat(longest.map_or(0, |length| length + 1))
}
