//! Liberty's Boolean expressions. Inversion binds tightest, then XOR, then AND, then OR.

use crate::limits::require_depth;
use crate::logic::TruthTable;
use crate::{Error, Result};

/// The function of `text`, where `resolve` gives that of each name in it.
pub(super) fn function(
    text: &str,
    resolve: &mut dyn FnMut(&str) -> Result<TruthTable>,
) -> Result<TruthTable> {
    let mut parser = Parser { text, rest: text, resolve };
    let table = parser.sum(0)?;
    if parser.peek().is_some() { Err(parser.malformed()) } else { Ok(table) }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    resolve: &'a mut dyn FnMut(&str) -> Result<TruthTable>,
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || "_[].$".contains(c)
}

fn combined(a: &TruthTable, b: &TruthTable, with: fn(bool, bool) -> bool) -> Result<TruthTable> {
    let variables = a.variables().iter().chain(b.variables()).copied();
    TruthTable::of(variables, |value| with(a.eval(value), b.eval(value)))
}

impl Parser<'_> {
    /// Backslashes continue a line, or escape the quotes around a name that starts with a digit.
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches(|c: char| c.is_whitespace() || "\\\"".contains(c));
        self.rest.chars().next()
    }

    fn accept(&mut self, symbols: &str) -> bool {
        let is_there = self.peek().is_some_and(|c| symbols.contains(c));
        self.rest = &self.rest[usize::from(is_there)..];
        is_there
    }

    fn malformed(&self) -> Error {
        Error::new(format!("has the malformed function `{}`", self.text))
    }

    fn sum(&mut self, depth: usize) -> Result<TruthTable> {
        let mut sum = self.product(depth)?;
        while self.accept("+|") {
            self.accept("|");
            sum = combined(&sum, &self.product(depth)?, |a, b| a | b)?;
        }
        Ok(sum)
    }

    /// Two operands side by side are a product too.
    fn product(&mut self, depth: usize) -> Result<TruthTable> {
        let mut product = self.parity(depth)?;
        while self.accept("*&") || self.peek().is_some_and(|c| is_in_name(c) || "(!~".contains(c)) {
            self.accept("&");
            product = combined(&product, &self.parity(depth)?, |a, b| a & b)?;
        }
        Ok(product)
    }

    fn parity(&mut self, depth: usize) -> Result<TruthTable> {
        let mut parity = self.operand(depth)?;
        while self.accept("^") {
            parity = combined(&parity, &self.operand(depth)?, |a, b| a ^ b)?;
        }
        Ok(parity)
    }

    fn operand(&mut self, depth: usize) -> Result<TruthTable> {
        require_depth(depth).map_err(|_| self.malformed())?;
        let mut is_inverted = false;
        while self.accept("!~") {
            is_inverted = !is_inverted;
        }
        let operand = if self.accept("(") {
            let inside = self.sum(depth + 1)?;
            self.accept(")").then_some(inside).ok_or_else(|| self.malformed())?
        } else {
            let name;
            (name, self.rest) =
                self.rest.split_at(self.rest.find(|c| !is_in_name(c)).unwrap_or(self.rest.len()));
            match name {
                "" => return Err(self.malformed()),
                "0" | "1" => TruthTable::constant(name == "1"),
                _ => (self.resolve)(name)?,
            }
        };
        while self.accept("'") {
            is_inverted = !is_inverted;
        }
        Ok(if is_inverted { operand.inverted() } else { operand })
    }
}
