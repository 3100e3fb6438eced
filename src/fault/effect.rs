//! A fault as engines see it: a set of changes, each on a line and under a guard.

use std::sync::Arc;

use super::{Change, ValueMap};
use crate::circuit::Line;
use crate::logic::{DONT_CARE, FaultRow, FaultTable, ValueSet};

/// A fault of any model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fault<'a> {
    /// The line that it is named after.
    pub(crate) line: Line,
    pub(crate) effect: Effect<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Effect<'a> {
    /// On its line, whatever the others carry.
    Map(&'a ValueMap),
    /// With the line of each terminal.
    Table(&'a GuardedTable, &'a [Line]),
}

/// A fault that is a map on one line: the only sort that the papers know.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LineFault<'a> {
    pub(crate) line: Line,
    pub(crate) map: &'a ValueMap,
}

/// What the faults of one kind do, on whichever lines they are.
#[derive(Clone, Debug)]
pub(crate) enum Behaviour {
    Map(ValueMap),
    Table(Arc<GuardedTable>),
}

/// A table, and its rows as changes under guards.
#[derive(Debug)]
pub(crate) struct GuardedTable {
    pub(crate) table: Arc<FaultTable>,
    /// None for a [joint](FaultTable::is_joint) table, which has to be lowered first.
    changes: Option<Vec<TerminalChange>>,
}

#[derive(Debug)]
struct TerminalChange {
    terminal: usize,
    change: Change,
    guard: Box<[Requirement]>,
}

/// A terminal carries a value from `low` to `high`.
#[derive(Clone, Copy, Debug)]
struct Requirement {
    terminal: u16,
    low: u8,
    high: u8,
}

/// A change that happens on `line` only while its guard holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GuardedChange<'a> {
    pub(crate) line: Line,
    pub(crate) change: Change,
    guard: &'a [Requirement],
    terminals: &'a [Line],
}

impl GuardedChange<'_> {
    /// Each line that must carry a value from the first to the second, in the good circuit.
    #[inline]
    pub(crate) fn guard(&self) -> impl Iterator<Item = (Line, u8, u8)> {
        self.guard.iter().map(|it| (self.terminals[usize::from(it.terminal)], it.low, it.high))
    }
}

impl<'a> Fault<'a> {
    /// A pattern detects the fault exactly when it detects one of these. No two happen at once.
    #[inline]
    pub(crate) fn changes(self) -> impl Iterator<Item = GuardedChange<'a>> {
        let (plain, guarded, terminals) = match self.effect {
            Effect::Map(map) => (map.changes(), &[][..], &[][..]),
            Effect::Table(GuardedTable { changes, .. }, terminals) => {
                (&[][..], changes.as_deref().expect("joint tables are lowered"), terminals)
            }
        };
        let plain = (plain.iter()).map(move |&change| GuardedChange {
            line: self.line,
            change,
            guard: &[],
            terminals,
        });
        plain.chain(guarded.iter().map(move |TerminalChange { terminal, change, guard }| {
            GuardedChange { line: terminals[*terminal], change: *change, guard, terminals }
        }))
    }

    /// The lines that it can change.
    pub(crate) fn lines(&self) -> &[Line] {
        match self.effect {
            Effect::Map(_) => std::slice::from_ref(&self.line),
            Effect::Table(guarded, terminals) => &terminals[guarded.table.first_written()..],
        }
    }

    /// The lines that it reads or changes.
    pub(crate) fn terminals(&self) -> &[Line] {
        match self.effect {
            Effect::Map(_) => self.lines(),
            Effect::Table(_, terminals) => terminals,
        }
    }

    /// The lines whose values decide what it does to another line.
    pub(crate) fn guard_lines(&self) -> Vec<Line> {
        let Effect::Table(GuardedTable { table, .. }, terminals) = self.effect else {
            return Vec::new();
        };
        let others = terminals.len() - usize::from(table.written == 1);
        (0..others).filter(|&at| table.reads(at)).map(|at| terminals[at]).collect()
    }

    pub(crate) fn as_line_fault(self) -> Option<LineFault<'a>> {
        let Effect::Map(map) = self.effect else { return None };
        Some(LineFault { line: self.line, map })
    }
}

impl<'a> From<LineFault<'a>> for Fault<'a> {
    fn from(LineFault { line, map }: LineFault<'a>) -> Self {
        Self { line, effect: Effect::Map(map) }
    }
}

impl Behaviour {
    pub(crate) fn of_table(table: impl Into<Arc<FaultTable>>) -> Self {
        let table = table.into();
        let changes = (!table.is_joint())
            .then(|| table.rows.iter().flat_map(|row| changes_of(&table, row)).collect());
        Self::Table(Arc::new(GuardedTable { table, changes }))
    }

    pub(crate) fn map(&self) -> Option<&ValueMap> {
        let Self::Map(map) = self else { return None };
        Some(map)
    }

    pub(crate) fn table(&self) -> Option<&Arc<FaultTable>> {
        let Self::Table(guarded) = self else { return None };
        Some(&guarded.table)
    }
}

/// The row writes one terminal. What it asks of the others is the guard.
fn changes_of(table: &FaultTable, FaultRow { when, then }: &FaultRow) -> Vec<TerminalChange> {
    let written = (table.first_written()..).zip(then).find_map(|(at, &to)| Some((at, to?)));
    // An unknown value detects nothing.
    let Some((terminal, to)) = written.filter(|&(_, to)| to != DONT_CARE) else {
        return Vec::new();
    };
    let is_guard = |&at: &usize| at != terminal && when[at] != ValueSet::all(table.radices[at]);
    let requirements = |at: usize| {
        when[at].runs().map(move |(low, high)| Requirement { terminal: at as u16, low, high })
    };
    let guard: Box<[_]> = (0..when.len()).filter(is_guard).flat_map(requirements).collect();
    let change = |(low, high)| TerminalChange {
        terminal,
        change: Change { low, high, to },
        guard: guard.clone(),
    };
    (when[terminal] - ValueSet::only(to)).runs().map(change).collect()
}
