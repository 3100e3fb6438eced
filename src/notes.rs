//! What a reader passed over or decided, to be told to the user.

use crate::error::printable;

/// How many names one note lists.
const NAMES_SHOWN: usize = 8;

/// A complete list is spread over notes of so many names.
const NAMES_IN_A_LINE: usize = 24;

/// Each topic once, with the names that it concerns.
#[derive(Default)]
pub(crate) struct Notes(Vec<Note>);

#[derive(Default)]
struct Note {
    topic: String,
    names: Vec<String>,
    has_more: bool,
    /// The names are numbers of lines.
    has_lines: bool,
}

impl Notes {
    pub(crate) fn say(&mut self, topic: &str) {
        self.note(topic);
    }

    /// Adds `name` to the list that follows `topic`.
    pub(crate) fn list(&mut self, topic: &str, name: &str) {
        let note = self.note(topic);
        if note.names.iter().all(|known| known != name) {
            note.has_more = note.names.len() == NAMES_SHOWN;
            if !note.has_more {
                note.names.push(name.to_owned());
            }
        }
    }

    pub(crate) fn list_line(&mut self, topic: &str, line: usize) {
        self.list(topic, &line.to_string());
        self.note(topic).has_lines = true;
    }

    /// A note of its own that no limit cuts short, since every name in it matters.
    pub(crate) fn list_all(&mut self, topic: &str, names: &[&str]) {
        for names in names.chunks(NAMES_IN_A_LINE) {
            let names = names.iter().map(|&name| name.to_owned()).collect();
            self.0.push(Note { topic: topic.to_owned(), names, ..Note::default() });
        }
    }

    fn note(&mut self, topic: &str) -> &mut Note {
        let at = self.0.iter().position(|note| note.topic == topic).unwrap_or_else(|| {
            self.0.push(Note { topic: topic.to_owned(), ..Note::default() });
            self.0.len() - 1
        });
        &mut self.0[at]
    }

    /// `describe` says where a line is.
    pub(crate) fn into_lines(self, describe: impl Fn(usize) -> String) -> Vec<String> {
        let line = |Note { topic, mut names, has_more, has_lines }| {
            for name in names.iter_mut().filter(|_| has_lines) {
                *name = describe(name.parse().expect("it was a number"));
            }
            let colon = if names.is_empty() { "" } else { ": " };
            let more = if has_more { ", ..." } else { "" };
            printable(&format!("{topic}{colon}{}{more}", names.join(", ")))
        };
        self.0.into_iter().map(line).collect()
    }
}
