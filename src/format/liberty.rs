//! The syntax of Liberty.
//!
//! A real file is tens of megabytes, nearly all timing, and vendors bend the standard: values
//! without quotes, missing semicolons, continued lines. The Liberty crates build the whole tree
//! by the standard's grammar. This parser only counts the braces of groups that hold no logic.

use crate::library::liberty::{GROUPS, Group};
use crate::limits::require_depth;
use crate::{Error, Result};

/// Whether the first group of `text` is a Liberty `library`.
pub(super) fn is_format(text: &str) -> bool {
    let mut parser = Parser::of(text);
    parser.skip_blanks().is_ok()
        && parser.word() == "library"
        && parser.skip_blanks().is_ok()
        && parser.peek() == Some(b'(')
}

/// The `library` groups. Files that were joined have several.
pub(super) fn libraries(text: &str) -> Result<Vec<Group<'_>>> {
    let mut parser = Parser::of(text);
    let mut file = Group::default();
    parser.body(&mut file, 0).map_err(|error| error.at_line(parser.line()))?;
    Ok(file.groups)
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    /// A position, and its line.
    counted: (usize, usize),
}

fn cut_short(what: &str) -> Error {
    Error::new(format!("{what} is not closed")).with_help("check that the file is whole")
}

impl<'a> Parser<'a> {
    fn of(text: &'a str) -> Self {
        Self { text, at: 0, counted: (0, 1) }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    fn line(&mut self) -> usize {
        let (from, line) = self.counted;
        let passed = self.text.as_bytes()[from..self.at].iter().filter(|&&byte| byte == b'\n');
        self.counted = (self.at, line + passed.count());
        self.counted.1
    }

    fn take_until(&mut self, ends: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        self.at += self.rest().iter().position(|&byte| ends(byte)).unwrap_or(self.rest().len());
        &self.text[start..self.at]
    }

    /// Passes a comment, if one starts here.
    fn comment(&mut self) -> Result<bool> {
        if self.rest().starts_with(b"/*") {
            let length = self.text[self.at + 2..].find("*/");
            self.at += length.ok_or_else(|| cut_short("a comment"))? + 4;
        } else if self.rest().starts_with(b"//") {
            self.take_until(|byte| byte == b'\n');
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.take_until(|byte| !byte.is_ascii_whitespace() && byte != b'\\');
            if !self.comment()? {
                return Ok(());
            }
        }
    }

    fn accept(&mut self, symbol: u8) -> Result<bool> {
        self.skip_blanks()?;
        let is_there = self.peek() == Some(symbol);
        self.at += usize::from(is_there);
        Ok(is_there)
    }

    fn word(&mut self) -> &'a str {
        self.take_until(|byte| byte.is_ascii_whitespace() || b"(){}:;\"".contains(&byte))
    }

    /// The rest of a string whose opening quote has been passed.
    fn string(&mut self) -> Result<&'a str> {
        let start = self.at;
        let mut quotes = self.text[start..].match_indices('"').map(|(at, _)| start + at);
        let end = quotes.find(|&at| !self.text[start..at].ends_with('\\'));
        let end = end.ok_or_else(|| cut_short("a string"))?;
        self.at = end + 1;
        Ok(&self.text[start..end])
    }

    /// What follows a colon.
    fn value(&mut self) -> Result<&'a str> {
        if self.accept(b'"')? {
            return self.string();
        }
        let start = self.at;
        loop {
            self.take_until(|byte| b";\n}/".contains(&byte));
            let value = self.text[start..self.at].trim_end();
            match self.rest() {
                [b'\n', ..] if value.ends_with('\\') => {}
                [b'/', next, ..] if !b"*/".contains(next) => {}
                _ => return Ok(value),
            }
            self.at += 1;
        }
    }

    /// What follows an opening bracket.
    fn arguments(&mut self) -> Result<Vec<&'a str>> {
        let mut arguments = Vec::new();
        while !self.accept(b')')? {
            if self.accept(b'"')? {
                arguments.push(self.string()?);
            } else if !self.accept(b',')? {
                match self.take_until(|byte| b",)\"\n{}".contains(&byte)).trim_end() {
                    "" => return Err(cut_short("a bracket")),
                    word => arguments.push(word),
                }
            }
        }
        Ok(arguments)
    }

    /// Reads up to the brace that closes `group`, or at depth 0 to the end of the text.
    fn body(&mut self, group: &mut Group<'a>, depth: usize) -> Result<()> {
        require_depth(depth)?;
        loop {
            while self.accept(b';')? {}
            match self.peek() {
                None if depth == 0 => return Ok(()),
                None => return Err(cut_short("a group").at_line(group.line)),
                Some(b'}') if depth > 0 => return self.accept(b'}').map(drop),
                Some(_) => self.statement(group, depth)?,
            }
        }
    }

    fn statement(&mut self, group: &mut Group<'a>, depth: usize) -> Result<()> {
        let name = self.word();
        if self.accept(b':')? {
            group.attributes.push((name, vec![self.value()?]));
            return Ok(());
        }
        if name.is_empty() || !self.accept(b'(')? {
            return Err(Error::new(format!("expected an attribute or a group at `{name}`"))
                .with_help("Liberty has `name : value;` and `kind (name) { ... }`"));
        }
        let (line, names) = (self.line(), self.arguments()?);
        if !self.accept(b'{')? {
            if name == "include_file" {
                return Err(Error::new("include_file is not supported")
                    .with_help("put the other file's text in its place")
                    .at_line(line));
            }
            group.attributes.push((name, names));
        } else if GROUPS.contains(&name) {
            let mut inner = Group { kind: name, names, line, ..Group::default() };
            self.body(&mut inner, depth + 1)?;
            group.groups.push(inner);
        } else {
            self.skip_group().map_err(|error| error.at_line(line))?;
        }
        Ok(())
    }

    fn skip_group(&mut self) -> Result<()> {
        let mut depth = 1;
        while depth > 0 {
            self.take_until(|byte| matches!(byte, b'{' | b'}' | b'"' | b'/'));
            if self.comment()? {
                continue;
            }
            let symbol = self.peek().ok_or_else(|| cut_short("a group"))?;
            self.at += 1;
            match symbol {
                b'{' => depth += 1,
                b'}' => depth -= 1,
                b'"' => _ = self.string()?,
                _ => {}
            }
        }
        Ok(())
    }
}
