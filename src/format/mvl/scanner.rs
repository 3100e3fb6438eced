//! The tokens of `.mvl`, cut from the text without allocating.

use std::borrow::Cow;

use super::ESCAPED_NAMES;
use crate::format::escape::unescaped;
use crate::format::words::{ends_name, unquote};
use crate::{Error, Result};

pub(super) struct Scanner<'a> {
    rest: &'a str,
    pub(super) line: usize,
    has_escapes: bool,
    /// The comments passed so far, with their lines. The reader empties this.
    pub(super) comments: Vec<(usize, &'a str)>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, line: usize) -> Self {
        Self { rest: text, line, has_escapes: false, comments: Vec::new() }
    }

    /// The longest prefix whose bytes pass a test that treats all non-ASCII bytes alike.
    pub(super) fn take_while(&mut self, is_wanted: impl Fn(u8) -> bool) -> &'a str {
        let end = self.rest.bytes().position(|byte| !is_wanted(byte)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    /// The next byte after blanks on this line.
    pub(super) fn peek(&mut self) -> Option<u8> {
        self.take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\x0c'));
        self.rest.bytes().next()
    }

    /// The next byte after blanks, comments and line ends.
    pub(super) fn peek_across_lines(&mut self) -> Option<u8> {
        loop {
            match self.peek()? {
                b'\n' => {
                    self.line += 1;
                    self.rest = &self.rest[1..];
                }
                b'#' => {
                    let comment = self.take_while(|byte| byte != b'\n');
                    self.has_escapes |= comment.trim_end() == ESCAPED_NAMES.trim_end();
                    self.comments.push((self.line, &comment[1..]));
                }
                byte => return Some(byte),
            }
        }
    }

    pub(super) fn accept(&mut self, symbol: u8) -> bool {
        let is_next = self.peek() == Some(symbol);
        if is_next {
            self.rest = &self.rest[1..];
        }
        is_next
    }

    pub(super) fn name(&mut self) -> Result<Cow<'a, str>> {
        if self.peek() == Some(b'"') {
            let (name, rest) = unquote(self.rest)?;
            self.rest = rest;
            return Ok(name.into());
        }
        match self.take_while(|byte| !ends_name(byte)) {
            "" => Err(self.unexpected("a name")),
            name if self.has_escapes => Ok(unescaped(name).map_or(name.into(), Cow::Owned)),
            name => Ok(name.into()),
        }
    }

    pub(super) fn keyword(&mut self) -> &'a str {
        self.peek();
        self.take_while(|byte| !ends_name(byte) && byte != b'[')
    }

    /// Reads `open name, ... close`, which may span lines, into `names`.
    pub(super) fn list(
        &mut self,
        [open, close]: [u8; 2],
        names: &mut Vec<Cow<'a, str>>,
    ) -> Result<()> {
        names.clear();
        if !self.accept(open) {
            return Err(self.unexpected(&format!("`{}`", char::from(open))));
        }
        self.peek_across_lines();
        while !self.accept(close) {
            if !names.is_empty() && !self.accept(b',') {
                return Err(self.unexpected(&format!("`,` or `{}`", char::from(close))));
            }
            self.peek_across_lines();
            names.push(match close {
                b']' => self.take_while(|byte| !ends_name(byte) && byte != close).into(),
                _ => self.name()?,
            });
            self.peek_across_lines();
        }
        Ok(())
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Error {
        let word = self.rest.split([' ', '\t', '\n']).next().unwrap_or_default();
        let found = match word {
            "" if self.rest.is_empty() => "the end of the file".to_owned(),
            "" => "the end of the line".to_owned(),
            word => format!("`{}`", word.chars().take(40).collect::<String>()),
        };
        Error::new(format!("expected {wanted}, found {found}"))
            .with_help("statements look like RADIX(3), INPUT(a), OUTPUT(f) and f = MIN(a, b)")
    }
}
