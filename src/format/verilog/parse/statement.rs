//! `always` blocks.

use super::Parser;
use crate::Result;
use crate::format::verilog::four_state::Wildcards;
use crate::format::verilog::lexer::Kind;
use crate::format::verilog::syntax::{Case, Events, Item, Statement};
use crate::format::verilog::unsupported;
use crate::limits::require_depth;

impl<'a> Parser<'a, '_> {
    pub(super) fn always(&mut self) -> Result<()> {
        let (keyword, delays) = (self.advance(), self.delays);
        let events = match keyword.text {
            "always_comb" | "always_latch" => Events::Levels(None),
            _ if self.accept("@") => self.events()?,
            _ => Events::None,
        };
        let mut body = self.statement()?;
        if matches!(events, Events::None) && (self.delays > delays || !make_nonblocking(&mut body))
        {
            let what = "`always` without an event, unless it holds only plain assignments,";
            return Err(unsupported(what).at_line(keyword.line));
        }
        self.body.items.push((keyword.line, Item::Always { events, body }));
        Ok(())
    }

    fn events(&mut self) -> Result<Events<'a>> {
        if self.accept("*") {
            return Ok(Events::Levels(None));
        }
        if self.peek().is_name() {
            return Ok(Events::Levels(Some(vec![self.primary()?])));
        }
        self.expect("(")?;
        if self.accept("*") {
            return self.expect(")").map(|()| Events::Levels(None));
        }
        let (mut edges, mut levels) = (Vec::new(), Vec::new());
        loop {
            match self.accept_any(&["posedge", "negedge"]) {
                Some(edge) => edges.push((edge == "posedge", self.expression()?)),
                None => levels.push(self.expression()?),
            }
            if self.accept_any(&["or", ","]).is_none() {
                break;
            }
        }
        let events = match (edges.is_empty(), levels.is_empty()) {
            (true, _) => Events::Levels(Some(levels)),
            (_, true) => Events::Edges(edges),
            _ => return Err(unsupported("an event list with both edges and levels")),
        };
        self.expect(")").map(|()| events)
    }

    fn statement(&mut self) -> Result<Statement<'a>> {
        self.statement_depth += 1;
        require_depth(self.statement_depth)?;
        self.skip_delay()?;
        let statement = match self.accept_any(&[";", "begin", "if", "case", "casez", "casex"]) {
            Some(";") => Ok(Statement::Block(Vec::new())),
            Some("begin") => self.block(),
            Some("if") => self.conditional(),
            Some("case") => self.case(Wildcards::None),
            Some("casez") => self.case(Wildcards::Z),
            Some(_) => self.case(Wildcards::XAndZ),
            None => self.assignment(),
        };
        self.statement_depth -= 1;
        statement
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

    fn case(&mut self, wildcards: Wildcards) -> Result<Statement<'a>> {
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
        Ok(Statement::Case(Case { subject, wildcards, arms, otherwise }))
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

/// SIS writes each flip-flop as one `=`, but means them all to act at once. Returns whether the
/// block holds nothing else.
fn make_nonblocking(statement: &mut Statement) -> bool {
    match statement {
        Statement::Block(statements) => statements.iter_mut().all(make_nonblocking),
        Statement::Assign { is_blocking, .. } => {
            *is_blocking = false;
            true
        }
        Statement::If { .. } | Statement::Case(_) => false,
    }
}
