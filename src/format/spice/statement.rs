//! Cuts a file into statements: comments go, and continued lines are joined.

/// CDL hides these from simulators behind a `*`.
const CDL_KEYWORDS: [&str; 3] = ["*.pininfo", "*.global", "*.connect"];

#[derive(Debug)]
pub(super) struct Statement {
    /// The line on which it starts.
    pub(super) line: usize,
    pub(super) text: String,
}

impl Statement {
    /// The first word, in lower case.
    pub(super) fn keyword(&self) -> String {
        first_word(&self.text).to_ascii_lowercase()
    }

    /// The letter that says which kind of device this is, in lower case.
    pub(super) fn letter(&self) -> char {
        self.text.chars().next().unwrap_or_default().to_ascii_lowercase()
    }
}

pub(super) fn first_word(line: &str) -> &str {
    line.split_whitespace().next().unwrap_or_default()
}

pub(super) fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|own| own.eq_ignore_ascii_case(word))
}

pub(super) fn names_file(keyword: &str) -> bool {
    is_one_of(keyword, &[".include", ".inc", ".incl", ".lib"])
}

/// The statements of a text that has so many lines `before` it.
pub(super) fn statements(text: &str, before: usize) -> Vec<Statement> {
    let (mut statements, mut is_continued) = (Vec::<Statement>::new(), false);
    // A `+` line continues the last statement that a simulator sees.
    let mut open = None;
    for (line, text) in (before + 1..).zip(text.lines()) {
        let text = text.trim();
        if text.starts_with('*') && is_one_of(first_word(text), &CDL_KEYWORDS) {
            statements.push(Statement { line, text: text.to_owned() });
            continue;
        }
        let text = uncommented(text).trim_end();
        if text.is_empty() {
            continue;
        }
        // HSPICE joins the next line without a blank after `\\`, and with one after ` \`.
        let cut = text
            .strip_suffix("\\\\")
            .or_else(|| text.strip_suffix('\\').filter(|rest| rest.ends_with(char::is_whitespace)));
        let text = cut.unwrap_or(text);
        match (open.map(|at: usize| &mut statements[at].text), text.strip_prefix('+')) {
            (Some(last), Some(rest)) if !is_continued || last.ends_with(char::is_whitespace) => {
                last.extend([" ", rest]);
            }
            (Some(last), _) if is_continued => last.push_str(text),
            _ if text.is_empty() => continue,
            _ => {
                open = Some(statements.len());
                statements.push(Statement { line, text: text.to_owned() });
            }
        }
        is_continued = cut.is_some();
    }
    statements
}

fn uncommented(line: &str) -> &str {
    if line.starts_with(['*', '#']) {
        return "";
    }
    // There `$NAME` is a variable of the environment.
    let has_path = line.starts_with('.') && names_file(first_word(line));
    let (bytes, mut quote) = (line.as_bytes(), None);
    for (at, &byte) in bytes.iter().enumerate() {
        let starts_word = at == 0 || matches!(bytes[at - 1], b' ' | b'\t' | b',');
        let next = bytes.get(at + 1).copied().unwrap_or(b' ');
        match (quote, byte) {
            (Some(open), _) => quote = quote.filter(|_| byte != open),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b';') => return &line[..at],
            (None, b'$') if starts_word && (!has_path || next.is_ascii_whitespace()) => {
                return &line[..at];
            }
            (None, b'/') if starts_word && next == b'/' && !has_path => return &line[..at],
            _ => {}
        }
    }
    line
}
