//! The tokens of `.mvl`, cut from the text without allocating.

use std::borrow::Cow;

use super::{ESCAPED_NAMES, TEST_INPUT};
use crate::format::escape::unescaped;
use crate::format::words::{self, ends_name, unquote};
use crate::logic::{Gate, parse_value};
use crate::{Error, Result};

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    rest: &'a str,
    pub(super) line: usize,
    has_escapes: bool,
    /// Those that the comments so far have named: the line, the name and the normal value.
    pub(super) test_inputs: Vec<(usize, String, u8)>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, line: usize) -> Self {
        Self { rest: text, line, has_escapes: false, test_inputs: Vec::new() }
    }

    /// An estimate: one for each line, but no more than fit the text.
    pub(super) fn statements_left(&self) -> usize {
        // A sum in one byte is vectorised.
        let ends = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
        let lines = self.rest.as_bytes().chunks(128).map(|chunk| usize::from(ends(chunk)));
        lines.sum::<usize>().min(self.rest.len() / "a = NOT(b)\n".len())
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
                    let named = test_input(&comment[1..]);
                    self.test_inputs.extend(named.map(|(name, value)| (self.line, name, value)));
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

    /// One of those in square brackets.
    pub(super) fn parameter(&mut self) -> &'a str {
        self.take_while(|byte| !ends_name(byte) && byte != b']')
    }

    /// Whether an argument is a nested call. The name of a net may have square brackets too, but no
    /// round one follows it.
    pub(super) fn is_at_call(&self) -> bool {
        let end = self.rest.bytes().position(|byte| ends_name(byte) || byte == b'[');
        let (word, mut rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        if rest.starts_with('[') && Gate::PARAMETRIC.iter().any(|it| it.eq_ignore_ascii_case(word))
        {
            let mut inside = Self::new(rest, self.line);
            while inside.peek_across_lines().is_some_and(|byte| !b"]()".contains(&byte)) {
                inside.take_while(|byte| !b"]()#\n".contains(&byte));
            }
            rest = inside.rest.strip_prefix(']').unwrap_or_default();
        }
        !word.is_empty() && rest.bytes().find(|byte| !b" 	".contains(byte)) == Some(b'(')
    }

    /// Reads `open item, ... close`, which may span lines.
    pub(super) fn list<T, L: Default + Extend<T>>(
        &mut self,
        [open, close]: [u8; 2],
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<L> {
        if !self.accept(open) {
            return Err(self.unexpected(&format!("`{}`", char::from(open))));
        }
        self.peek_across_lines();
        let (mut items, mut is_first) = (L::default(), true);
        while !self.accept(close) {
            if !std::mem::take(&mut is_first) && !self.accept(b',') {
                return Err(self.unexpected(&format!("`,` or `{}`", char::from(close))));
            }
            self.peek_across_lines();
            items.extend([item(self)?]);
            self.peek_across_lines();
        }
        Ok(items)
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

pub(in crate::format) fn test_input(comment: &str) -> Option<(String, u8)> {
    let comment = comment.replace('\u{a0}', " ");
    let (name, value) = comment.trim().strip_prefix(TEST_INPUT[0])?.rsplit_once(TEST_INPUT[1])?;
    let [name] = words::split(name).ok()?.try_into().ok()?;
    Some((name.into_owned(), parse_value(value)?))
}
