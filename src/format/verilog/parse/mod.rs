//! From the tokens of one module to its syntax, by recursive descent of bounded depth.

mod expression;
mod item;
mod statement;

use super::lexer::{Kind, Token};
use super::nested::recurse;
use super::syntax::Body;
use crate::library::Library;
use crate::limits::require_expression_depth;
use crate::notes::Notes;
use crate::{Error, Result};

struct Parser<'a, 'p> {
    /// Never empty: the last token is `endmodule`, which is never passed.
    rest: &'p [Token<'a>],
    expression_depth: usize,
    statement_depth: usize,
    /// How many delays have been passed.
    delays: usize,
    body: Body<'a>,
    library: &'p Library,
    notes: &'p mut Notes,
}

/// `tokens` run from after the module's name to its `endmodule`.
pub(super) fn body<'a>(
    tokens: &[Token<'a>],
    library: &Library,
    notes: &mut Notes,
) -> Result<Body<'a>> {
    let (expression_depth, statement_depth, delays, body) = Default::default();
    let mut parser =
        Parser { rest: tokens, expression_depth, statement_depth, delays, body, library, notes };
    parser.module().map_err(|error| error.at_line(parser.peek().line))?;
    Ok(parser.body)
}

impl<'a> Parser<'a, '_> {
    fn peek(&self) -> Token<'a> {
        self.rest[0]
    }

    fn is_at_end(&self) -> bool {
        self.rest.len() == 1
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.rest = &self.rest[usize::from(!self.is_at_end())..];
        token
    }

    fn accept(&mut self, text: &str) -> bool {
        self.accept_any(&[text]).is_some()
    }

    fn accept_any(&mut self, texts: &[&str]) -> Option<&'a str> {
        self.peek().is_any(texts).then(|| self.advance().text)
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.accept(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn name(&mut self) -> Result<&'a str> {
        if self.peek().is_name() { Ok(self.advance().text) } else { Err(self.unexpected("a name")) }
    }

    fn unexpected(&self, wanted: &str) -> Error {
        Error::new(format!("expected {wanted}, found `{}`", self.peek().text)).with_help(
            "check this line and the one before; only netlists and simple always blocks are read",
        )
    }

    /// One or more of what `read` reads, with commas between.
    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![read(self)?];
        while self.accept(",") {
            items.push(read(self)?);
        }
        Ok(items)
    }

    fn in_brackets<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.expect("(")?;
        let inside = read(self)?;
        self.expect(")").map(|()| inside)
    }

    /// Every cycle in the grammar of expressions passes through here.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.expression_depth += 1;
        require_expression_depth(self.expression_depth)?;
        let inside = recurse(|| read(self));
        self.expression_depth -= 1;
        inside
    }

    /// Passes the `open` at hand, and all up to its `close`.
    fn skip_between(&mut self, open: &str, close: &str) -> Result<()> {
        let mut depth = 0;
        while !self.is_at_end() {
            let token = self.advance();
            depth += isize::from(token.is(open)) - isize::from(token.is(close));
            if depth == 0 {
                return Ok(());
            }
        }
        Err(self.unexpected(&format!("`{close}`")))
    }

    fn skip_delay(&mut self) -> Result<()> {
        if !self.accept("#") {
            return Ok(());
        }
        self.delays += 1;
        self.notes.say("delays are not used");
        match self.peek() {
            token if token.is("(") => self.skip_between("(", ")"),
            token if token.kind == Kind::Decimal => Ok(_ = self.advance()),
            _ => self.name().map(drop),
        }
    }
}
