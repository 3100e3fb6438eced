//! Expressions, by precedence climbing.

use super::Parser;
use crate::Result;
use crate::format::verilog::lexer::Kind;
use crate::format::verilog::number::Number;
use crate::format::verilog::syntax::{Expression, Operation, Selection};
use crate::format::verilog::unsupported;

const UNARY: [&str; 11] = ["~", "!", "-", "+", "&", "|", "^", "~&", "~|", "~^", "^~"];

/// The loosest first.
const BINARY: [&[&str]; 11] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^", "~^", "^~"],
    &["&"],
    &["==", "!=", "===", "!=="],
    &["<", "<=", ">", ">="],
    &["<<", ">>", "<<<", ">>>"],
    &["+", "-"],
    &["*", "/", "%"],
    &["**"],
];

impl<'a> Parser<'a, '_> {
    pub(super) fn expression(&mut self) -> Result<Expression<'a>> {
        let (mut last, mut arms) = (self.binary(0)?, Vec::new());
        while self.accept("?") {
            arms.push((last, self.nested(Self::expression)?));
            self.expect(":")?;
            last = self.binary(0)?;
        }
        Ok(if arms.is_empty() { last } else { Operation::Choice(arms, last).into() })
    }

    /// An expression with no operator looser than `loosest`.
    fn binary(&mut self, loosest: usize) -> Result<Expression<'a>> {
        let mut left = self.unary()?;
        while let Some(level) = (loosest..BINARY.len()).find(|&at| self.peek().is_any(BINARY[at])) {
            let mut rest = Vec::new();
            while let Some(operator) = self.accept_any(BINARY[level]) {
                rest.push((operator, self.nested(|parser| parser.binary(level + 1))?));
            }
            left = Operation::Chain(left, rest).into();
        }
        Ok(left)
    }

    fn unary(&mut self) -> Result<Expression<'a>> {
        match self.accept_any(&UNARY) {
            Some(operator) => Ok(Operation::Unary(operator, self.nested(Self::unary)?).into()),
            None => self.primary(),
        }
    }

    pub(super) fn primary(&mut self) -> Result<Expression<'a>> {
        let token = self.peek();
        let bracketed =
            |parser: &mut Self| parser.nested(|parser| parser.in_brackets(Self::expression));
        match token.kind {
            Kind::Decimal | Kind::Based => self.number().map(Expression::Number),
            _ if token.is("(") => bracketed(self),
            _ if token.is("{") => self.nested(Self::concatenation),
            _ if token.is_any(&["$signed", "$unsigned", "$clog2"]) => {
                Ok(Operation::Unary(self.advance().text, bracketed(self)?).into())
            }
            _ if token.is_name() => self.reference(),
            _ => Err(self.unexpected("a net, a number or `(`")),
        }
    }

    fn number(&mut self) -> Result<Number> {
        let first = self.advance();
        let number = match (first.kind, self.peek().kind) {
            (Kind::Based, _) => Number::based(None, first.text),
            (_, Kind::Based) => Number::based(Some(first.text), self.advance().text),
            _ => Number::decimal(first.text),
        };
        number.map_err(|error| error.at_line(first.line))
    }

    fn reference(&mut self) -> Result<Expression<'a>> {
        let name = self.name()?;
        if self.peek().is("(") {
            return Err(unsupported(&format!("the call of `{name}`")));
        }
        if !self.accept("[") {
            return Ok(Expression::Name(name));
        }
        let first = self.nested(Self::expression)?;
        let second = match self.accept_any(&[":", "+:", "-:"]) {
            Some(operator) => Some((operator, self.nested(Self::expression)?)),
            None => None,
        };
        self.expect("]")?;
        Ok(Operation::Select(name, Selection { first, second }).into())
    }

    fn concatenation(&mut self) -> Result<Expression<'a>> {
        self.expect("{")?;
        let mut parts = self.list(Self::expression)?;
        let mut count = None;
        if parts.len() == 1 && self.accept("{") {
            count = parts.pop();
            parts = self.list(Self::expression)?;
            self.expect("}")?;
        }
        self.expect("}").map(|()| Operation::Concatenation(parts, count).into())
    }
}
