//! Phrases that messages share.

use std::borrow::Borrow;

use crate::logic::Digits;

/// As in `1 gate` and `2 gates`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first `most` of `items`, and a count of the others.
pub(crate) fn some_of(items: &[impl Borrow<str>], most: usize, separator: &str) -> String {
    let shown = items[..items.len().min(most)].join(separator);
    match items.len().saturating_sub(most) {
        0 => shown,
        more => format!("{shown}, and {more} more"),
    }
}

/// As in `a=2`.
pub(crate) fn setting(name: &str, value: u8, digits: Digits) -> String {
    format!("{name}={}", digits.symbol(value))
}

/// As in `Masked: a, b`, unless there are no items.
pub(crate) fn topic_line(topic: &str, items: &[String], most: usize) -> Option<String> {
    (!items.is_empty()).then(|| format!("{topic}: {}", some_of(items, most, ", ")))
}
