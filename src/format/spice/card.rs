//! The parts of one statement: its words, and then its `name=value` parameters.

pub(super) struct Card<'a> {
    /// The first is the keyword, or the name of the device.
    pub(super) words: Vec<&'a str>,
    /// Each value is an expression, not yet evaluated.
    pub(super) parameters: Vec<(&'a str, &'a str)>,
}

impl<'a> Card<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        let is_assignment = |&(at, c): &(usize, char)| {
            c == '='
                && !text[..at].ends_with(['=', '<', '>', '!'])
                && !text[at + 1..].starts_with('=')
        };
        // The text between the signs: each piece but the last ends in a name.
        let (mut pieces, mut start) = (Vec::new(), 0);
        for (at, _) in unquoted(text).filter(is_assignment) {
            pieces.push(without_name(&text[start..at]));
            start = at + 1;
        }
        pieces.push((&text[start..], ""));
        let parameter = |pair: &[(&'a str, &'a str)]| (pair[0].1, unbracketed(pair[1].0));
        let is_filler =
            |word: &&str| word.is_empty() || *word == "/" || word.eq_ignore_ascii_case("params:");
        let words = split(pieces[0].0, is_gap).into_iter().map(|word| word.trim_start_matches('('));
        Self {
            words: words.map(unbracketed).filter(|word| !is_filler(word)).collect(),
            parameters: pieces.windows(2).map(parameter).collect(),
        }
    }

    /// The last value that is given to `name`.
    pub(super) fn parameter(&self, name: &str) -> Option<&'a str> {
        let mut parameters = self.parameters.iter().rev();
        parameters.find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|&(_, value)| value)
    }

    /// The word at `index`, or an empty one.
    pub(super) fn word(&self, index: usize) -> &'a str {
        self.words.get(index).copied().unwrap_or_default()
    }
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || c == ','
}

/// The characters that stand outside quotes and braces.
fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut closer = None;
    text.char_indices().filter(move |&(_, c)| {
        match (closer, c) {
            (Some(wanted), _) => closer = closer.filter(|_| c != wanted),
            (None, '\'' | '"') => closer = Some(c),
            (None, '{') => closer = Some('}'),
            (None, _) => return true,
        }
        false
    })
}

/// The words of `text`. What is quoted stays whole.
pub(super) fn split(text: &str, is_gap: fn(char) -> bool) -> Vec<&str> {
    let (mut words, mut start) = (Vec::new(), 0);
    for (at, gap) in unquoted(text).filter(|&(_, c)| is_gap(c)).chain([(text.len(), ' ')]) {
        words.extend(Some(&text[start..at]).filter(|word| !word.is_empty()));
        start = at + gap.len_utf8();
    }
    words
}

/// Splits off the name at the end. That of a function takes its arguments with it.
fn without_name(text: &str) -> (&str, &str) {
    let text = text.trim_end();
    let end = text.rfind('(').filter(|_| text.ends_with(')')).unwrap_or(text.len());
    let rest = text[..end].trim_end_matches(|c| !is_gap(c) && !"('\"}".contains(c));
    text.split_at(rest.len())
}

/// Without the bracket that closes a whole list, as in `nmos (level=1 vto=0.7)`.
fn unbracketed(text: &str) -> &str {
    let text = text.trim_matches(is_gap);
    let is_unmatched = || text.matches(')').count() > text.matches('(').count();
    text.strip_suffix(')').filter(|_| is_unmatched()).map_or(text, str::trim_end)
}

pub(super) fn without_quotes(word: &str) -> &str {
    word.trim_matches(['\'', '"'])
}
