//! The statements of patterns, procedures and macros.

use super::data::Place;
use super::parser::Parser;
use crate::Result;
use crate::format::patterns::stil::syntax::{
    Assignment, Routine, Statement, StatementKind, unsupported,
};
use crate::limits::require_depth;

impl<'a> Parser<'a, '_> {
    pub(super) fn pattern(&mut self) -> Result<Vec<Statement<'a>>> {
        self.statements(Place::Pattern, 0)
    }

    pub(super) fn routine(&mut self) -> Result<Routine<'a>> {
        let body = self.statements(Place::Routine, 0)?;
        let mut shifts = body.iter().filter(|it| matches!(it.kind, StatementKind::Shift(_)));
        let has_shift = shifts.next().is_some();
        if let Some(second) = shifts.next() {
            return Err(unsupported("a second `Shift` in one routine").at_line(second.line));
        }
        self.program.has_shift |= has_shift;
        Ok(Routine { body, has_shift })
    }

    fn statements(&mut self, place: Place, depth: usize) -> Result<Vec<Statement<'a>>> {
        require_depth(depth)?;
        let mut statements = Vec::new();
        self.block(|parser| {
            parser.scanner.skip_label();
            // What it labels may have been an annotation.
            if parser.scanner.peek() == Some('}') {
                return Ok(());
            }
            let line = parser.scanner.line();
            let kind = match parser.scanner.word("a statement or `}`")? {
                "W" | "WaveformTable" => StatementKind::Table(parser.last_name()?),
                "C" | "Condition" => StatementKind::Condition(parser.assignments(place)?),
                "F" | "Fixed" => StatementKind::Fixed(parser.assignments(place)?),
                "V" | "Vector" => StatementKind::Vector(parser.assignments(place)?),
                "Call" => StatementKind::Call(parser.scanner.name()?, parser.arguments()?),
                "Macro" => StatementKind::Macro(parser.scanner.name()?, parser.arguments()?),
                "Shift" if place == Place::Routine && depth == 0 => {
                    StatementKind::Shift(parser.statements(place, depth + 1)?)
                }
                "Shift" => return Err(unsupported("`Shift` in a Pattern, a Loop or a Shift")),
                "Loop" => {
                    let count = parser.scanner.number();
                    let count = count.map_err(|_| unsupported("`Loop` without a number"))?;
                    StatementKind::Loop(count, parser.statements(place, depth + 1)?)
                }
                keyword => return parser.other(keyword).map_err(|error| error.at_line(line)),
            };
            statements.push(Statement { kind, line });
            Ok(())
        })?;
        Ok(statements)
    }

    fn arguments(&mut self) -> Result<Vec<Assignment>> {
        if self.scanner.eat(";") { Ok(Vec::new()) } else { self.assignments(Place::Call) }
    }
}
