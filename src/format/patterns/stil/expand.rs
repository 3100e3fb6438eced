//! Runs the statements of a file, which gives the vector of each tester cycle.

use rustc_hash::FxHashMap;

use super::syntax::{
    Action, Assignment, NEXT, Program, Routine, SAME, SignalKind, Statement, StatementKind,
    Waveform, unsupported,
};
use crate::limits::{Budget, require_depth};
use crate::words::counted;
use crate::{Error, Result};

/// One tester cycle.
pub(super) struct Vector<'a> {
    /// Counted from 0 through the whole file.
    pub(super) cycle: usize,
    /// That of the statement in the Pattern block which it comes from.
    pub(super) line: usize,
    pub(super) table: &'a str,
    /// By signal.
    pub(super) waveforms: &'a [Waveform],
    /// The signals whose waveform is not that of the vector before.
    pub(super) changed: &'a [usize],
    /// Whether any input was given a character since then, even the one that it had.
    pub(super) drives_anew: bool,
    pub(super) origin: Origin,
}

/// What a vector stands in. A routine that another calls has the greater of the two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    Pattern,
    /// A routine that is passed no data.
    SetUp,
    Routine,
    /// A routine with a Shift block.
    Load,
}

/// A sink pays for what it does beyond the signals that have changed.
pub(super) type Sink<'a> = &'a mut dyn FnMut(&Vector, &mut Budget) -> Result<()>;

/// What a signal has been given.
#[derive(Clone, Copy, Default)]
struct State {
    character: Option<u8>,
    is_fixed: bool,
}

/// The data that a call has passed for one signal.
#[derive(Default)]
struct Argument {
    data: Vec<u8>,
    used: usize,
    /// So many `#` come before the data.
    padding: usize,
    /// What the signal had before its first `#`, and has wherever there is no data.
    pad: Option<Option<u8>>,
    /// Whether a `%` has read it.
    is_read: bool,
}

#[derive(Default)]
struct Frame {
    arguments: FxHashMap<usize, Argument>,
    shifts: usize,
}

struct Expansion<'a> {
    program: &'a Program<'a>,
    budget: &'a mut Budget,
    sink: Sink<'a>,
    table: Option<&'a str>,
    states: Vec<State>,
    /// The signals to look up in the table before the next vector, unless `is_stale` says all.
    assigned: Vec<usize>,
    is_stale: bool,
    drives_anew: bool,
    waveforms: Vec<Waveform>,
    cycle: usize,
    line: usize,
    origin: Origin,
}

pub(super) fn expand(program: &Program, budget: &mut Budget, sink: Sink) -> Result<()> {
    let signals = program.signals.len();
    let mut expansion = Expansion {
        program,
        budget,
        sink,
        table: None,
        states: vec![State::default(); signals],
        assigned: Vec::new(),
        is_stale: true,
        drives_anew: false,
        waveforms: vec![Waveform::default(); signals],
        cycle: 0,
        line: 0,
        origin: Origin::Pattern,
    };
    program.patterns.iter().try_for_each(|body| {
        expansion.budget.spend(signals)?;
        expansion.states.iter_mut().for_each(|state| state.is_fixed = false);
        expansion.run(body, &mut Frame::default(), 0)
    })
}

impl<'a> Expansion<'a> {
    fn run(&mut self, body: &'a [Statement], frame: &mut Frame, depth: usize) -> Result<()> {
        require_depth(depth)?;
        body.iter().try_for_each(|Statement { kind, line }| {
            if self.origin == Origin::Pattern {
                self.line = *line;
            }
            self.execute(kind, frame, depth).map_err(|error| error.at_line(*line))
        })
    }

    fn execute(&mut self, kind: &'a StatementKind, frame: &mut Frame, depth: usize) -> Result<()> {
        self.budget.spend(1)?;
        let program = self.program;
        match kind {
            StatementKind::Table(name) => {
                find(&program.tables, "waveform table", name)?;
                self.is_stale |= self.table.replace(name) != Some(name);
                Ok(())
            }
            StatementKind::Condition(assignments) => self.assign(assignments, frame, false),
            StatementKind::Fixed(assignments) => self.assign(assignments, frame, true),
            StatementKind::Vector(assignments) => {
                self.assign(assignments, frame, false)?;
                let line = self.line;
                self.emit().map_err(|error| error.at_line(line))
            }
            StatementKind::Macro(name, arguments) => {
                self.call(name, find(&program.macros, "macro", name)?, arguments, depth)
            }
            StatementKind::Call(name, arguments) => {
                let procedure = find(&program.procedures, "procedure", name)?;
                self.budget.spend(self.states.len())?;
                let caller = (self.table, self.states.clone());
                // A procedure compares only what it says itself.
                for (state, signal) in self.states.iter_mut().zip(&program.signals) {
                    if signal.kind == SignalKind::Out {
                        state.character = None;
                    }
                }
                self.is_stale = true;
                self.call(name, procedure, arguments, depth)?;
                ((self.table, self.states), self.is_stale) = (caller, true);
                Ok(())
            }
            StatementKind::Shift(body) => self.repeat(frame.shifts, body, frame, depth),
            StatementKind::Loop(count, body) => self.repeat(*count, body, frame, depth),
        }
    }

    fn repeat(
        &mut self,
        count: usize,
        body: &'a [Statement],
        frame: &mut Frame,
        depth: usize,
    ) -> Result<()> {
        self.budget.spend(count)?;
        (0..count).try_for_each(|_| self.run(body, frame, depth + 1))
    }

    fn call(
        &mut self,
        name: &str,
        routine: &'a Routine,
        arguments: &[Assignment],
        depth: usize,
    ) -> Result<()> {
        let mut frame = Frame::default();
        for assignment in arguments {
            self.budget.spend(assignment.data.len())?;
            for (signal, character) in assignment.pairs() {
                frame.arguments.entry(signal).or_default().data.push(character);
            }
        }
        let origin = match arguments {
            _ if routine.has_shift => {
                self.plan_shifts(routine, &mut frame).map(|()| Origin::Load)?
            }
            [] => Origin::SetUp,
            _ => Origin::Routine,
        };
        let outer = self.origin;
        self.origin = outer.max(origin);
        self.run(&routine.body, &mut frame, depth + 1)?;
        self.origin = outer;
        let taken = |it: &Argument| it.used.max(usize::from(it.is_read));
        let unused = frame.arguments.iter().filter(|(_, it)| taken(it) < it.data.len());
        let Some((&signal, argument)) = unused.min_by_key(|(signal, _)| **signal) else {
            return Ok(());
        };
        let (signal, passed) = (&self.program.signals[signal].name, argument.data.len());
        let (passed, taken) = (counted(passed, "value"), taken(argument));
        Err(Error::new(format!("`{signal}` is passed {passed}, but `{name}` takes {taken}"))
            .with_help("the routine needs a # for each"))
    }

    /// Shift runs until the longest data is used up. Shorter data enters last, and leaves first.
    fn plan_shifts(&mut self, routine: &Routine, frame: &mut Frame) -> Result<()> {
        let mut counts = FxHashMap::default();
        count_parameters(&routine.body, [1, 0], &mut counts, self.budget)?;
        let shifted =
            |signal: &usize| counts.get(signal).copied().filter(|&[_, inside]| inside > 0);
        for (signal, argument) in &frame.arguments {
            if let Some([outside, inside]) = shifted(signal) {
                let shifts = argument.data.len().saturating_sub(outside).div_ceil(inside);
                frame.shifts = frame.shifts.max(shifts);
            }
        }
        for (signal, argument) in &mut frame.arguments {
            if let Some([outside, inside]) = shifted(signal)
                && !self.program.signals[*signal].is_scan_out
            {
                let all = inside.saturating_mul(frame.shifts).saturating_add(outside);
                argument.padding = all - argument.data.len();
            }
        }
        Ok(())
    }

    fn assign(&mut self, assignments: &[Assignment], frame: &mut Frame, fixes: bool) -> Result<()> {
        for assignment in assignments {
            self.budget.spend(assignment.data.len())?;
            for (signal, written) in assignment.pairs() {
                let state = &mut self.states[signal];
                let character = match written {
                    NEXT | SAME => frame.take(signal, written, state.character),
                    _ => Some(written),
                };
                if state.is_fixed && !fixes && character != state.character {
                    let name = &self.program.signals[signal].name;
                    return Err(Error::new(format!("`{name}` is fixed, but gets another value"))
                        .with_help("give it the value of the F statement")
                        .at_line(self.line));
                }
                *state = State { character, is_fixed: state.is_fixed || fixes };
                self.drives_anew |= self.program.signals[signal].kind != SignalKind::Out;
                self.is_stale |= self.assigned.len() == self.states.len();
                self.assigned.extend((!self.is_stale).then_some(signal));
            }
        }
        Ok(())
    }

    fn emit(&mut self) -> Result<()> {
        let Self { program: Program { signals, tables, .. }, assigned, states, .. } = self;
        let name = self.table.ok_or_else(|| {
            Error::new("a vector has no waveform table").with_help("select one with W above it")
        })?;
        if std::mem::take(&mut self.is_stale) {
            self.budget.spend(signals.len())?;
            *assigned = (0..signals.len()).collect();
        }
        let (table, mut changed) = (&tables[name], 0);
        for index in 0..assigned.len() {
            let signal = assigned[index];
            let look_up = |character| {
                let mut known = table.get(signal).into_iter().flatten();
                let waveform = known.find(|(own, _)| *own == character).map(|(_, it)| *it);
                usable(waveform, character, &signals[signal].name, name)
            };
            let waveform = states[signal].character.map_or(Ok(Waveform::default()), look_up)?;
            if std::mem::replace(&mut self.waveforms[signal], waveform) != waveform {
                assigned[changed] = signal;
                changed += 1;
            }
        }
        let vector = Vector {
            cycle: self.cycle,
            line: self.line,
            table: name,
            waveforms: &self.waveforms,
            changed: &assigned[..changed],
            drives_anew: std::mem::take(&mut self.drives_anew),
            origin: self.origin,
        };
        (self.sink)(&vector, self.budget)?;
        self.cycle += 1;
        assigned.clear();
        Ok(())
    }
}

impl Frame {
    /// What `#` or `%` stands for, on a signal that now has the character `current`.
    fn take(&mut self, signal: usize, mark: u8, current: Option<u8>) -> Option<u8> {
        let Some(argument) = self.arguments.get_mut(&signal) else { return current };
        let pad = *argument.pad.get_or_insert(current);
        let at = argument.used.checked_sub(argument.padding);
        argument.used += usize::from(mark == NEXT);
        argument.is_read |= mark == SAME;
        at.and_then(|at| argument.data.get(at).copied()).or(pad)
    }
}

/// By signal, how many `#` stand outside the Shift block and inside. `runs` says how often `body`
/// runs in each place.
fn count_parameters(
    body: &[Statement],
    runs: [usize; 2],
    counts: &mut FxHashMap<usize, [usize; 2]>,
    budget: &mut Budget,
) -> Result<()> {
    budget.spend(body.len())?;
    for statement in body {
        match &statement.kind {
            StatementKind::Condition(all)
            | StatementKind::Fixed(all)
            | StatementKind::Vector(all) => {
                budget.spend(all.iter().map(|assignment| assignment.data.len()).sum())?;
                for (signal, _) in all.iter().flat_map(Assignment::pairs).filter(|it| it.1 == NEXT)
                {
                    let count = counts.entry(signal).or_default();
                    *count = [0, 1].map(|place| count[place].saturating_add(runs[place]));
                }
            }
            StatementKind::Shift(body) => count_parameters(body, [0, 1], counts, budget)?,
            StatementKind::Loop(count, body) => {
                count_parameters(body, runs.map(|it| it.saturating_mul(*count)), counts, budget)?;
            }
            StatementKind::Table(_) | StatementKind::Call(..) | StatementKind::Macro(..) => {}
        }
    }
    Ok(())
}

fn find<'a, T>(all: &'a FxHashMap<&str, T>, noun: &str, name: &str) -> Result<&'a T> {
    all.get(name).ok_or_else(|| {
        let mut known: Vec<_> = all.keys().copied().collect();
        known.sort_unstable();
        Error::new(format!("the file has no {noun} `{name}`")).suggesting(name, known, "define it")
    })
}

fn usable(
    waveform: Option<Waveform>,
    character: u8,
    signal: &str,
    table: &str,
) -> Result<Waveform> {
    let character = char::from(character);
    match waveform {
        Some(Waveform { action: Action::Unsupported(what), .. }) => {
            Err(unsupported(&format!("{what}, as in the waveform `{character}` of `{signal}`,")))
        }
        Some(waveform) => Ok(waveform),
        None => Err(Error::new(format!("`{signal}` has no waveform `{character}` in `{table}`"))
            .with_help("define it in that table")),
    }
}
