//! What can be told of a text before it is read.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::card::{Card, without_quotes};
use super::flat::is_supply_name;
use super::model::Polarity;
use super::statement::{Statement, first_word, names_file, statements};

/// Whether some line is one that only SPICE has. BLIF has `.subckt`, `.model` and `.param` too.
pub(in crate::format) fn is_format(text: &str) -> bool {
    let lines = text.lines().map(str::trim_start);
    lines.filter(|line| line.starts_with(['.', 'm', 'M', 'x', 'X'])).any(|line| {
        let keyword = first_word(line);
        let rest = line[keyword.len()..].trim_start();
        let names_transistor = |word| Polarity::in_name(word).is_some();
        match keyword.to_ascii_lowercase().as_str() {
            // In Verilog this would be a connection by name.
            _ if rest.starts_with('(') => false,
            ".ends" | ".eom" | ".endl" | ".lib" | ".tran" => true,
            ".param" => rest.split('"').next().is_some_and(|start| start.contains('=')),
            ".model" => rest.split_whitespace().nth(1).is_some_and(names_transistor),
            keyword if keyword.starts_with('.') => false,
            _ => {
                rest.split_whitespace().nth(4).is_some_and(names_transistor) && !line.contains(',')
            }
        }
    })
}

/// The files that `text` includes.
pub(in crate::format) fn included_names(text: &str) -> Vec<String> {
    let includes = statements(text, 0).into_iter().filter(|it| names_file(&it.keyword()));
    includes.map(|it| without_quotes(Card::of(&it.text).word(1)).to_owned()).collect()
}

/// Whether the first of the `statements` of `text` is a title. A simulator takes any first line for
/// one, but a file that is meant to be included has none. So a line that shares its nodes with the
/// rest is a device.
pub(super) fn is_title(statements: &[Rc<Statement>], text: &str, before: usize) -> bool {
    let first_line = before + 1 + text.lines().take_while(|line| line.trim().is_empty()).count();
    let [first, others @ ..] = statements else { return false };
    if first.line != first_line || first.text.starts_with(['.', '*']) {
        return false;
    }
    let card = Card::of(&first.text);
    let [name, words @ ..] = &card.words[..] else { return true };
    let mut unknown: FxHashSet<_> = words.iter().map(|word| word.to_lowercase()).collect();
    unknown.retain(|word| !is_supply_name(word));
    for other in others.iter().filter(|other| other.keyword() != ".title") {
        for word in Card::of(&other.text).words {
            unknown.remove(&word.to_lowercase());
        }
    }
    let is_known = |word: &&str| !unknown.contains(&word.to_lowercase());
    let known = words.iter().filter(|word| is_known(word)).count();
    let is_numbered = name.ends_with(|c: char| c.is_ascii_digit());
    let joins_nodes = words.len() >= 3 && words[..2].iter().all(is_known);
    !(joins_nodes || is_numbered && words.len() >= 3 && 2 * known >= words.len())
}
