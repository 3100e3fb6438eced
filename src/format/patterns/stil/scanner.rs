//! The words of STIL. Vector data has rules of its own, so the parser asks for what it expects.

use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    rest: &'a str,
    line: usize,
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, line: usize) -> Self {
        Self { rest: text, line }
    }

    /// Where the next word is.
    pub(super) fn line(&mut self) -> usize {
        self.skip_blanks();
        self.line
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
        taken
    }

    /// Passes comments and annotations too. One that is not closed stays, to be refused.
    fn skip_blanks(&mut self) {
        loop {
            let blanks =
                self.rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            self.advance(self.rest.len() - blanks.len());
            let rest = self.rest;
            let past = |from: usize, end: &str| Some(from + rest[from..].find(end)? + end.len());
            let length = match rest.as_bytes() {
                [b'/', b'/', ..] => past(2, "\n").or(Some(rest.len())),
                [b'/', b'*', ..] => past(2, "*/"),
                [b'A', b'n', b'n', ..] if rest[3..].trim_start().starts_with("{*") => past(3, "*}"),
                _ => None,
            };
            let Some(length) = length else { return };
            self.advance(length);
        }
    }

    pub(super) fn peek(&mut self) -> Option<char> {
        self.skip_blanks();
        self.rest.chars().next()
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        self.skip_blanks();
        let is_next = self.rest.starts_with(symbol);
        self.advance(if is_next { symbol.len() } else { 0 });
        is_next
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    pub(super) fn unexpected(&mut self, wanted: &str) -> Error {
        let error = match self.peek() {
            None => Error::new(format!("the file ends where {wanted} should be"))
                .with_help("check that it is complete"),
            Some(_) if self.rest.starts_with("/*") => {
                Error::new("a comment is not closed").with_help("end it with */")
            }
            Some(first) => {
                let word = Some(self.clone().run(is_in_word)).filter(|word| !word.is_empty());
                let found = word.map_or(first.to_string(), str::to_owned);
                Error::new(format!("expected {wanted}, but found `{found}`"))
            }
        };
        error.at_line(self.line)
    }

    /// The next characters of one kind, which may be none.
    pub(super) fn run(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        self.skip_blanks();
        self.advance(self.rest.find(|c| !is_wanted(c)).unwrap_or(self.rest.len()))
    }

    pub(super) fn word(&mut self, wanted: &str) -> Result<&'a str> {
        Some(self.run(is_in_word))
            .filter(|it| !it.is_empty())
            .ok_or_else(|| self.unexpected(wanted))
    }

    /// The word that follows with no blank before it, which may be none.
    pub(super) fn adjoining_word(&mut self) -> &'a str {
        if self.rest.starts_with(is_in_word) { self.run(is_in_word) } else { "" }
    }

    pub(super) fn number(&mut self) -> Result<usize> {
        match self.run(|c| c.is_ascii_digit()) {
            "" => Err(self.unexpected("a number")),
            // What is too large for this is over every limit too.
            digits => Ok(digits.parse().unwrap_or(usize::MAX)),
        }
    }

    /// What stands between two of `quote`.
    pub(super) fn quoted(&mut self, quote: &str) -> Result<&'a str> {
        self.expect(quote)?;
        let Some(length) = self.rest.find(quote) else {
            return Err(Error::new(format!("a {quote} is not closed")).at_line(self.line));
        };
        Ok(&self.advance(length + 1)[..length])
    }

    /// A word, or any text in double quotes.
    pub(super) fn name(&mut self) -> Result<&'a str> {
        if self.peek() == Some('"') { self.quoted("\"") } else { self.word("a name") }
    }

    /// Passes a name and a colon, if they come next.
    pub(super) fn skip_label(&mut self) {
        let mut ahead = *self;
        let is_name = ahead.peek().is_some_and(|c| c == '"' || is_in_word(c));
        if is_name && ahead.name().is_ok() && ahead.eat(":") {
            *self = ahead;
        }
    }

    /// Passes the rest of a statement: its semicolon, or its block.
    pub(super) fn skip_statement(&mut self) -> Result<()> {
        let mut depth = 0_usize;
        loop {
            match self.peek() {
                Some('"') => _ = self.quoted("\"")?,
                Some(c) if is_in_word(c) => _ = self.run(is_in_word),
                Some(c) if c != '}' || depth > 0 => {
                    self.advance(c.len_utf8());
                    depth = depth + usize::from(c == '{') - usize::from(c == '}');
                    if depth == 0 && matches!(c, ';' | '}') {
                        return Ok(());
                    }
                }
                _ => return Err(self.unexpected(if depth == 0 { "`;`" } else { "`}`" })),
            }
        }
    }
}
