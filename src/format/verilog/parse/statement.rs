//! `always` blocks.

use super::Parser;
use crate::Result;
use crate::format::verilog::lexer::Kind;
use crate::format::verilog::syntax::{Expression, Item, Statement};
use crate::format::verilog::unsupported;

impl<'a> Parser<'a, '_> {
    pub(super) fn always(&mut self) -> Result<()> {
        let keyword = self.advance();
        let edges = if keyword.is("always_comb") { Vec::new() } else { self.edges()? };
        let body = self.statement()?;
        self.body.items.push((keyword.line, Item::Always { edges, body }));
        Ok(())
    }

    /// As in synthesis, a block without edges is sensitive to all that it reads.
    fn edges(&mut self) -> Result<Vec<(bool, Expression<'a>)>> {
        self.expect("@")?;
        let mut edges = Vec::new();
        if self.accept("*") {
            return Ok(edges);
        }
        self.expect("(")?;
        while !self.accept("*") {
            let edge = self.accept_any(&["posedge", "negedge"]);
            let signal = self.expression()?;
            edges.extend(edge.map(|edge| (edge == "posedge", signal)));
            if self.accept_any(&["or", ","]).is_none() {
                break;
            }
        }
        self.expect(")").map(|()| edges)
    }

    fn statement(&mut self) -> Result<Statement<'a>> {
        self.nested(|parser| {
            parser.skip_delay()?;
            match parser.accept_any(&[";", "begin", "if", "case", "casez", "casex"]) {
                Some(";") => Ok(Statement::Block(Vec::new())),
                Some("begin") => parser.block(),
                Some("if") => parser.conditional(),
                Some(keyword) => parser.case(keyword != "case"),
                None => parser.assignment(),
            }
        })
    }

    fn block(&mut self) -> Result<Statement<'a>> {
        if self.accept(":") {
            self.name()?;
        }
        let mut statements = Vec::new();
        while !self.accept("end") {
            statements.push(self.statement()?);
        }
        Ok(Statement::Block(statements))
    }

    fn conditional(&mut self) -> Result<Statement<'a>> {
        let mut arms = Vec::new();
        let otherwise = loop {
            arms.push((self.in_brackets(Self::expression)?, self.statement()?));
            if !self.accept("else") {
                break Statement::Block(Vec::new());
            }
            if !self.accept("if") {
                break self.statement()?;
            }
        };
        Ok(Statement::If { arms, otherwise: otherwise.into() })
    }

    fn case(&mut self, has_wildcards: bool) -> Result<Statement<'a>> {
        let (subject, mut arms, mut otherwise) =
            (self.in_brackets(Self::expression)?, Vec::new(), None);
        while !self.accept("endcase") {
            if otherwise.is_none() && self.accept("default") {
                self.accept(":");
                otherwise = Some(self.statement()?.into());
            } else {
                let labels = self.list(Self::expression)?;
                self.expect(":")?;
                arms.push((labels, self.statement()?));
            }
        }
        Ok(Statement::Case { subject, has_wildcards, arms, otherwise })
    }

    fn assignment(&mut self) -> Result<Statement<'a>> {
        let first = self.peek();
        if first.kind == Kind::Word && !first.is_name() && !self.is_at_end() {
            return Err(unsupported(&format!("`{}` here", first.text)));
        }
        let target = self.primary()?;
        let operator =
            self.accept_any(&["=", "<="]).ok_or_else(|| self.unexpected("`=` or `<=`"))?;
        self.skip_delay()?;
        let value = self.expression()?;
        self.expect(";")?;
        Ok(Statement::Assign { target, value, is_blocking: operator == "=", line: first.line })
    }

    /// Passes a statement without reading it.
    pub(super) fn skip_statement(&mut self) -> Result<()> {
        while !self.accept(";") {
            match self.peek() {
                token if token.is("begin") => return self.skip_between("begin", "end"),
                token if token.is("(") => self.skip_between("(", ")")?,
                _ if self.is_at_end() => return Err(self.unexpected("`;`")),
                _ => _ = self.advance(),
            }
        }
        Ok(())
    }
}
