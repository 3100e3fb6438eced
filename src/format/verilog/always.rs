//! What an `always` block is: logic, latches or flip-flops. Under full scan the clock is implied,
//! and an asynchronous set or reset is held inactive.

use std::collections::{BTreeMap, BTreeSet};

use super::block::{Assigned, Block};
use super::scope::Scope;
use super::syntax::{Events, Expression, Statement};
use super::value::{FourState, values};
use crate::Result;
use crate::circuit::clocking::{Clocking, Reset, Stored, Trigger};
use crate::design::{Bit, Edge, Variable, Wire};

/// A wire, and whether the event is its rising edge.
type Event = (Wire, bool);

/// What each variable is assigned.
type Values = BTreeMap<Wire, Bit>;

impl<'a> Scope<'a, '_, '_> {
    pub(super) fn always(&mut self, events: &Events<'a>, body: &Statement<'a>) -> Result<()> {
        match events {
            Events::Edges(edges) => self.clocked(edges, body),
            Events::Levels(listed) => self.unclocked(listed.as_deref(), body),
            Events::None => {
                let topic = "`always` without an event is taken for flip-flops, as ABC does";
                self.reader.design.notes.say(topic);
                self.clocked(&[], body)
            }
        }
    }

    fn run_block(&mut self, block: Block, body: &Statement<'a>) -> Result<Block> {
        let line = self.module.line;
        self.block = Some(block);
        self.run(body)?;
        self.module.line = line;
        Ok(self.block.take().expect("it was just set"))
    }

    fn clocked(&mut self, edges: &[(bool, Expression<'a>)], body: &Statement<'a>) -> Result<()> {
        let (mut block, mut events) = (Block { is_clocked: true, ..Block::default() }, Vec::new());
        for (is_rising, signal) in edges {
            let Bit::Wire(wire) = self.value(signal)?.bits[0].value else { continue };
            self.module.controls.push(wire);
            events.push((wire, *is_rising));
            if edges.len() > 1 {
                block.state.visible.insert(wire, FourState::known(Bit::Constant(!is_rising)));
            }
        }
        let Block { state, read, .. } = self.run_block(block, body)?;
        // Of several events, the clock is the one that the block does not test.
        let is_reset = |(wire, _): &&Event| edges.len() > 1 && read.contains(wire);
        let (resets, clocks): (Vec<_>, Vec<_>) = events.iter().partition(is_reset);
        self.module.resets.extend(resets.iter().copied());
        let trigger = match clocks[..] {
            [] if edges.is_empty() => Trigger::Implied,
            [(clock, is_rising)] => Trigger::Edge(clock, is_rising),
            _ => Trigger::Unknown,
        };
        let effects = self.reset_effects(&events, resets.clone(), body)?;
        for (wire, Assigned { bit, .. }) in state.assigned {
            let reset = |&((net, active_at), ref values): &(Event, Values)| {
                let stores = match values.get(&wire).copied().unwrap_or(Bit::Wire(wire)) {
                    Bit::Constant(value) => Stored::Constant(value),
                    Bit::Wire(source) => Stored::Net(source),
                };
                Reset { net, active_at, stores }
            };
            let clocking = Clocking { trigger, resets: effects.iter().map(reset).collect() };
            self.store(wire, bit.value, clocking);
            let variable = self.variable(wire, &clocks, &resets);
            self.module.flip_flops.last_mut().expect("one was just added").variable = variable;
        }
        Ok(())
    }

    /// Each reset with what it stores. One comes first if the others change nothing beside it.
    fn reset_effects(
        &mut self,
        events: &[Event],
        mut resets: Vec<Event>,
        body: &Statement<'a>,
    ) -> Result<Vec<(Event, Values)>> {
        let mut alone = Vec::new();
        for &reset in &resets {
            alone.push(self.stored_while(events, &[reset], body)?);
        }
        let mut effects = Vec::new();
        while resets.len() > 1 {
            let together = self.stored_while(events, &resets, body)?;
            let first = alone.iter().position(|values| *values == together).unwrap_or(0);
            effects.push((resets.remove(first), alone.remove(first)));
        }
        effects.extend(resets.into_iter().zip(alone));
        Ok(effects)
    }

    /// What the block assigns while just these of its events are `active`.
    fn stored_while(
        &mut self,
        events: &[Event],
        active: &[Event],
        body: &Statement<'a>,
    ) -> Result<Values> {
        let mut block = Block { is_clocked: true, ..Block::default() };
        for event @ &(wire, level) in events {
            let level = Bit::Constant(level == active.contains(event));
            block.state.visible.insert(wire, FourState::known(level));
        }
        let was_aside = self.module.set_aside(true);
        let block = self.run_block(block, body);
        self.module.set_aside(was_aside);
        Ok(block?.state.assigned.into_iter().map(|(wire, it)| (wire, it.bit.value)).collect())
    }

    fn store(&mut self, wire: Wire, next: Bit, clocking: Clocking<Wire>) {
        self.module.name_helpers_after(wire);
        let data = self.module.wire_of(next);
        self.module.flip_flop(wire, data).clocking = clocking;
    }

    /// None unless there is one clock, and it and the resets are nets with names.
    fn variable(&self, wire: Wire, clocks: &[Event], resets: &[Event]) -> Option<Box<Variable>> {
        let edge = |&(wire, is_rising): &_| Some(Edge { wire, path: self.path(wire)?, is_rising });
        let [clock] = clocks else { return None };
        let resets = resets.iter().map(edge).collect::<Option<_>>()?;
        Some(Variable { bits: vec![self.path(wire)?], clock: edge(clock)?, resets }.into())
    }

    /// As in synthesis, the block is sensitive to all that it reads, whatever is `listed`.
    fn unclocked(&mut self, listed: Option<&[Expression<'a>]>, body: &Statement<'a>) -> Result<()> {
        let block = self.run_block(Block::default(), body)?;
        let mut has_latch = false;
        for (&wire, &Assigned { bit, is_kept, .. }) in &block.state.assigned {
            has_latch |= self.drive(wire, bit, is_kept);
        }
        self.keeps.extend(&block.read_partly);
        if has_latch {
            block.read.iter().for_each(|&wire| self.probe(wire, false));
        }
        self.note_differences(&block, listed)
    }

    /// Drives a net without a clock. If it may keep its value, it becomes a latch and this returns
    /// true.
    pub(super) fn drive(&mut self, wire: Wire, bit: FourState, is_kept: Bit) -> bool {
        let is_latch = is_kept != Bit::ZERO && !self.findings.always_assigned.contains(&wire);
        if is_latch {
            let trigger = is_kept.wire().map_or(Trigger::Feedback, |it| Trigger::Level(it, false));
            self.store(wire, bit.value, Clocking::of(trigger));
            self.probe(wire, true);
            self.latches.push(wire);
            self.keeps.push((wire, is_kept));
        } else {
            self.module.assign(wire, bit.value);
            self.carry_unknown(wire, bit);
        }
        is_latch
    }

    /// Tells where a simulator would run the block otherwise than synthesis builds it.
    fn note_differences(&mut self, block: &Block, listed: Option<&[Expression<'a>]>) -> Result<()> {
        let mut sensitive = BTreeSet::new();
        for expression in listed.into_iter().flatten() {
            let bits = values(&self.value(expression)?.bits);
            sensitive.extend(bits.into_iter().filter_map(Bit::wire));
        }
        for wire in &block.read_early {
            let topic = match block.state.assigned.get(wire) {
                Some(own) if !own.is_nonblocking && own.is_kept == Bit::ZERO => {
                    "as in synthesis, variables that a block reads before it assigns them have \
                     their new values"
                }
                None if listed.is_some() && !sensitive.contains(wire) => {
                    "as in synthesis, blocks follow nets that their event lists leave out"
                }
                _ => continue,
            };
            self.reader.design.notes.list(topic, self.module.name_of(*wire));
        }
        Ok(())
    }

    /// Once the module is whole, finds the variables whose earlier value can never be used.
    pub(super) fn review_latches(&mut self) {
        self.keeps.retain(|(wire, _)| !self.findings.always_assigned.contains(wire));
        if self.keeps.is_empty() {
            return;
        }
        let (mut wires, conditions): (BTreeSet<_>, Vec<_>) = self.keeps.iter().copied().unzip();
        let never = self.module.never_true(&conditions);
        for (wire, _) in self.keeps.iter().filter(|(_, is_kept)| !never.contains(is_kept)) {
            wires.remove(wire);
        }
        for &wire in self.latches.iter().filter(|wire| !wires.contains(wire)) {
            let topic = "nets that can keep their values are latches, and are cut";
            self.reader.design.notes.list(topic, self.module.name_of(wire));
        }
        self.findings.is_outdated |= !wires.is_empty();
        self.findings.always_assigned.extend(wires);
    }
}
