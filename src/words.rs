//! Phrases that messages share.

/// As in `1 gate` and `2 gates`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
