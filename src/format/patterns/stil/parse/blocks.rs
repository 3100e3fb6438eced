//! The blocks at the top of a file, and the order in which its patterns run.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::parser::{Parser, define};
use crate::format::patterns::stil::scanner::Scanner;
use crate::format::patterns::stil::syntax::{Program, Statement, unsupported};
use crate::limits::{Budget, require_depth};
use crate::notes::Notes;
use crate::{Error, Result};

/// A pattern or a burst by name, with the line that names it.
type Mention<'a> = (&'a str, usize);

enum Runnable<'a> {
    Pattern(Rc<[Statement<'a>]>),
    Burst(Vec<Mention<'a>>),
}

#[derive(Default)]
struct Schedule<'a> {
    blocks: FxHashMap<&'a str, Runnable<'a>>,
    /// What PatternExec names.
    start: Option<Mention<'a>>,
}

pub(in crate::format::patterns) fn is_format(text: &str) -> bool {
    let mut scanner = Scanner::new(text, 1);
    scanner.word("") == Ok("STIL") && scanner.number().is_ok() && scanner.eat(".")
}

pub(in crate::format::patterns::stil) fn parse<'a>(
    text: &'a str,
    budget: &mut Budget,
    notes: &mut Notes,
) -> Result<Program<'a>> {
    let mut parser = Parser {
        scanner: Scanner::new(text, 1),
        program: Program::default(),
        groups: Default::default(),
        user_keywords: Default::default(),
        budget,
        notes,
    };
    let mut schedule = Schedule::default();
    while parser.scanner.peek().is_some() {
        let line = parser.scanner.line();
        parser.top_block(&mut schedule).map_err(|error| error.at_line(line))?;
    }
    let start = match (schedule.start, Vec::from_iter(schedule.blocks.keys()).as_slice()) {
        (Some(start), _) => start,
        (None, [only]) => (**only, 0),
        (None, _) => {
            return Err(Error::new("no PatternExec says which patterns run")
                .with_help("check that the file is complete"));
        }
    };
    parser.schedule(start, &schedule, 0)?;
    Ok(parser.program)
}

impl<'a> Parser<'a, '_> {
    fn top_block(&mut self, schedule: &mut Schedule<'a>) -> Result<()> {
        let keyword = self.scanner.word("a block")?;
        match keyword {
            "STIL" | "Header" => self.scanner.skip_statement(),
            "UserKeywords" => {
                while !self.scanner.eat(";") {
                    self.user_keywords.insert(self.scanner.name()?);
                }
                Ok(())
            }
            "Signals" => self.block(Self::signal),
            "SignalGroups" => self.optional_name().and_then(|_| self.block(Self::group)),
            "Timing" => self.optional_name().and_then(|_| self.keywords(Self::table)),
            "ScanStructures" => self.optional_name().and_then(|_| self.keywords(Self::chain)),
            "Procedures" | "MacroDefs" => {
                self.optional_name()?;
                self.block(|parser| {
                    let (name, routine) = (parser.scanner.name()?, parser.routine()?);
                    let Program { procedures, macros, .. } = &mut parser.program;
                    let routines = if keyword == "Procedures" { procedures } else { macros };
                    define(routines.entry(name), routine)
                })
            }
            "Pattern" => {
                let name = self.scanner.name()?;
                define(schedule.blocks.entry(name), Runnable::Pattern(self.pattern()?.into()))
            }
            "PatternBurst" => {
                let name = self.scanner.name()?;
                define(schedule.blocks.entry(name), Runnable::Burst(self.burst()?))
            }
            "PatternExec" if schedule.start.is_some() => Err(unsupported("a second PatternExec")),
            "PatternExec" => {
                self.optional_name()?;
                self.keywords(|parser, keyword| match keyword {
                    "PatternBurst" => {
                        let line = parser.scanner.line();
                        parser.last_name().map(|name| schedule.start = Some((name, line)))
                    }
                    "Timing" => parser.last_name().map(drop),
                    _ => parser.other(keyword),
                })
            }
            _ => self.other(keyword),
        }
    }

    fn burst(&mut self) -> Result<Vec<Mention<'a>>> {
        let mut list = Vec::new();
        self.keywords(|parser, keyword| match keyword {
            "PatList" => parser.block(|parser| {
                let line = parser.scanner.line();
                list.push((parser.scanner.name()?, line));
                if parser.scanner.eat(";") { Ok(()) } else { parser.keywords(Self::domain) }
            }),
            _ => parser.domain(keyword),
        })?;
        Ok(list)
    }

    /// No name is defined twice, so it does not matter which blocks a burst selects.
    fn domain(&mut self, keyword: &'a str) -> Result<()> {
        match keyword {
            "SignalGroups" | "MacroDefs" | "Procedures" | "ScanStructures" => {
                self.last_name().map(drop)
            }
            _ => self.other(keyword),
        }
    }

    fn schedule(&mut self, (name, line): Mention, all: &Schedule<'a>, depth: usize) -> Result<()> {
        let size = size_of::<Runnable>();
        require_depth(depth).and(self.budget.spend(size)).map_err(|error| error.at_line(line))?;
        match all.blocks.get(name) {
            Some(Runnable::Pattern(body)) => self.program.patterns.push(Rc::clone(body)),
            Some(Runnable::Burst(list)) => {
                list.iter().try_for_each(|&inner| self.schedule(inner, all, depth + 1))?;
            }
            None => {
                return Err(Error::new(format!("the file has no pattern or burst `{name}`"))
                    .with_help("check that it is complete")
                    .at_line(line));
            }
        }
        Ok(())
    }
}
