//! The text of a deck.

use crate::format::escape::escaped;
use crate::format::spice::card::split;

/// A statement goes on in the next line once it is this long.
const WIDTH: usize = 100;

#[derive(Default)]
pub(super) struct Lines(String);

impl Lines {
    /// Whatever `text` holds, it stays one comment.
    pub(super) fn comment(&mut self, text: &str) {
        let is_plain = |c: char| c == ' ' || c.is_ascii_graphic() && c != '\\';
        self.0.extend(["* ", &escaped(text, is_plain), "\n"]);
    }

    pub(super) fn heading(&mut self, text: &str) {
        self.0.push('\n');
        self.comment(text);
    }

    pub(super) fn statement(&mut self, text: &str) {
        // These must stand on one line.
        let is_whole =
            text.starts_with('*') || text.starts_with(".include") || text.starts_with(".lib");
        let mut start = self.0.len();
        for (at, word) in split(text, char::is_whitespace).into_iter().enumerate() {
            if at > 0 && !is_whole && self.0.len() - start + word.len() >= WIDTH {
                start = self.0.len() + 1;
                self.0.push_str("\n+");
            }
            self.0.extend([if at > 0 { " " } else { "" }, word]);
        }
        self.0.push('\n');
    }

    pub(super) fn into_text(self) -> String {
        self.0
    }
}
