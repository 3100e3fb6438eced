//! `always` blocks, run once on symbolic bits. Under full scan the clock is implied, and an
//! asynchronous set or reset is held inactive.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::elaborate::Scope;
use super::number::Level;
use super::operators;
use super::syntax::{Expression, Statement};
use crate::Result;
use crate::circuit::interface::{Path, Step};
use crate::design::{Bit, Edge, Variable, Wire};
use crate::logic::Gate;

/// What each wire has been assigned so far, by `=` or by `<=`.
type Assigned = BTreeMap<Wire, Bit>;

impl<'a> Scope<'a, '_, '_> {
    pub(super) fn always(
        &mut self,
        edges: &[(bool, Expression<'a>)],
        body: &Statement<'a>,
    ) -> Result<()> {
        let (line, mut events) = (self.module.line, Vec::new());
        for (is_rising, signal) in edges {
            let Bit::Wire(wire) = self.value(signal)?.bits[0] else { continue };
            self.module.controls.push(wire);
            events.push((wire, *is_rising));
            if edges.len() > 1 {
                self.visible.insert(wire, Bit::Constant(!is_rising));
            }
        }
        let mut assigned = Assigned::new();
        self.read.clear();
        self.run(body, &mut assigned)?;
        self.visible.clear();
        // Of several events, the clock is the one that the block does not test.
        let is_reset = |(wire, _): &&(Wire, bool)| edges.len() > 1 && self.read.contains(wire);
        let (resets, clocks): (Vec<_>, Vec<_>) = events.iter().partition(is_reset);
        self.module.resets.extend(resets.iter().copied());
        self.module.line = line;
        for (wire, bit) in assigned {
            if edges.is_empty() {
                // A wire that keeps its value on some path reads itself, and is refused as a loop.
                self.module.assign(wire, bit);
            } else {
                self.module.name_helpers_after(wire);
                let data = self.module.wire_of(bit);
                self.module.flip_flop(wire, data).variable = self.variable(wire, &clocks, &resets);
            }
        }
        Ok(())
    }

    /// None unless there is one clock, and it and the resets are nets with names.
    fn variable(
        &self,
        wire: Wire,
        clocks: &[(Wire, bool)],
        resets: &[(Wire, bool)],
    ) -> Option<Box<Variable>> {
        let edge = |&(wire, is_rising): &_| Some(Edge { wire, path: self.path(wire)?, is_rising });
        let [clock] = clocks else { return None };
        let resets = resets.iter().map(edge).collect::<Option<_>>()?;
        Some(Variable { bits: vec![self.path(wire)?], clock: edge(clock)?, resets }.into())
    }

    /// The net or the bit of a bus that a wire was declared as.
    fn path(&self, wire: Wire) -> Option<Path> {
        let name = self.module.name_of(wire);
        if self.signals.get(name).is_some_and(|signal| signal.value.bits == [Bit::Wire(wire)]) {
            return Some(vec![Step::named(name)]);
        }
        let step = Step::of_bit(name)?;
        self.signals.contains_key(step.name.as_str()).then(|| vec![step])
    }

    fn run(&mut self, statement: &Statement<'a>, assigned: &mut Assigned) -> Result<()> {
        match statement {
            Statement::Block(statements) => {
                statements.iter().try_for_each(|s| self.run(s, assigned))
            }
            Statement::Assign { target, value, is_blocking, line } => {
                self.module.line = *line;
                let wires = self.target(target).map_err(|error| error.at_line(*line))?;
                self.module.name_helpers_after(wires[0]);
                let value = self.value_of_at_least(value, wires.len());
                let pairs =
                    wires.into_iter().zip(value.map_err(|error| error.at_line(*line))?.bits);
                self.visible.extend(pairs.clone().filter(|_| *is_blocking));
                assigned.extend(pairs);
                Ok(())
            }
            Statement::If { arms, otherwise } => {
                let arms = arms.iter().map(|(test, body)| Ok((self.condition(test)?, body)));
                let arms = arms.collect::<Result<Vec<_>>>()?;
                self.branch(&arms, Some(otherwise), assigned)
            }
            Statement::Case { subject, has_wildcards, arms, otherwise } => {
                let mut conditions = Vec::new();
                let mut constants = Vec::new();
                let subject = self.value(subject)?.bits;
                for (labels, body) in arms {
                    let mut matches = Vec::new();
                    for label in labels {
                        let label = self.label(label, subject.len(), *has_wildcards)?;
                        matches.push(self.matches(&subject, &label));
                        constants.push(label);
                    }
                    conditions.push((self.module.fold(Gate::Max, &matches, false), body));
                }
                let mut otherwise = otherwise.as_deref();
                if otherwise.is_none() && is_full(subject.len(), &constants) {
                    otherwise = conditions.pop().map(|(_, body)| body);
                }
                self.branch(&conditions, otherwise, assigned)
            }
        }
    }

    /// The bits of a case label, at least `width`; none where it has a wildcard.
    fn label(
        &mut self,
        label: &Expression<'a>,
        width: usize,
        has_wildcards: bool,
    ) -> Result<Vec<Option<Bit>>> {
        let (Expression::Number(number), true) = (label, has_wildcards) else {
            let bits = self.value_of_at_least(label, width)?.bits;
            self.reader.design.budget.spend(bits.len())?;
            return Ok(bits.into_iter().map(Some).collect());
        };
        self.reader.design.budget.spend(width.max(number.width))?;
        let bit = |level| {
            matches!(level, Level::Low | Level::High).then_some(Bit::Constant(level == Level::High))
        };
        let padding = std::iter::repeat_n(Some(Bit::ZERO), width.saturating_sub(number.width));
        Ok(number.levels().map(bit).chain(padding).collect())
    }

    fn matches(&mut self, subject: &[Bit], label: &[Option<Bit>]) -> Bit {
        let padded = subject.iter().copied().chain(std::iter::repeat(Bit::ZERO));
        let pairs = padded.zip(label).filter_map(|(own, wanted)| Some((own, (*wanted)?)));
        let (own, wanted): (Vec<_>, Vec<_>) = pairs.unzip();
        operators::equal(&mut self.module, &own, &wanted, false)
    }

    /// Runs every arm from the same start, and merges them so that the first that holds wins.
    fn branch(
        &mut self,
        arms: &[(Bit, &Statement<'a>)],
        otherwise: Option<&Statement<'a>>,
        assigned: &mut Assigned,
    ) -> Result<()> {
        let start = (assigned.clone(), self.visible.clone());
        otherwise.map(|body| self.run(body, assigned)).transpose()?;
        for &(condition, body) in arms.iter().rev() {
            self.reader.design.budget.spend(assigned.len() + self.visible.len())?;
            let mut then = start.0.clone();
            let later = std::mem::replace(&mut self.visible, start.1.clone());
            self.run(body, &mut then)?;
            let mut merged = FxHashMap::default();
            let mut wires: Vec<_> = then.keys().chain(assigned.keys()).copied().collect();
            wires.sort_unstable();
            wires.dedup();
            for wire in wires {
                let mut choose = |then: Option<&Bit>, otherwise: Option<&Bit>| {
                    let pair = [then, otherwise].map(|bit| bit.copied().unwrap_or(Bit::Wire(wire)));
                    *merged
                        .entry(pair)
                        .or_insert_with(|| self.module.choose(condition, pair[0], pair[1]))
                };
                assigned.insert(wire, choose(then.get(&wire), assigned.get(&wire)));
                let visible = choose(self.visible.get(&wire), later.get(&wire));
                self.visible.insert(wire, visible);
            }
        }
        Ok(())
    }
}

/// Whether constant labels cover every value of a narrow subject, so that nothing is latched.
fn is_full(width: usize, labels: &[Vec<Option<Bit>>]) -> bool {
    let covers = |label: &[Option<Bit>], value: u32| {
        let own = |at: usize| Bit::Constant(at < width && value >> at & 1 == 1);
        label.iter().enumerate().all(|(at, bit)| bit.is_none_or(|bit| bit == own(at)))
    };
    width <= 12 && (0..1 << width).all(|value| labels.iter().any(|label| covers(label, value)))
}
