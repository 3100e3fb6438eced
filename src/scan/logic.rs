//! All the logic of a schematic as one circuit: its clock and reset networks too.

use rustc_hash::FxHashSet;

use crate::circuit::clocking::{Stored, Trigger};
use crate::circuit::schematic::{Instance, Register, Schematic, Signal, Storage, Use};
use crate::circuit::{Net, NetlistBuilder};
use crate::library::Cell;
use crate::logic::{Gate, Radix, TruthTable};
use crate::{Circuit, Result};

/// States and unknown nets are inputs of the circuit. Its outputs are those of the design, and
/// all that each storage element reads.
pub(super) struct Logic {
    pub(super) circuit: Circuit,
    /// The net of each terminal of the schematic, and how it is used.
    pub(super) pins: Vec<(Net, Use)>,
    pub(super) elements: Vec<Element>,
}

/// A flip-flop or a latch.
pub(super) struct Element<N = Net> {
    pub(super) kind: Kind,
    pub(super) state: N,
    pub(super) data: N,
    /// It is 1 after the edge that stores, or while the latch is open.
    pub(super) clock: Option<N>,
    /// Each is 1 while it is active.
    pub(super) resets: Vec<N>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    FlipFlop,
    Latch,
    /// The source does not show when it stores.
    Unknown,
}

struct Builder<'a> {
    schematic: &'a Schematic,
    inner: NetlistBuilder,
}

/// No name from a file has this character.
fn own_name(element: usize, part: &str) -> String {
    format!("\0{element} {part}")
}

impl Logic {
    /// `test_inputs` are 0 in normal use.
    pub(super) fn of(schematic: &Schematic, test_inputs: &[Signal]) -> Result<Self> {
        let mut builder = Builder { schematic, inner: NetlistBuilder::default() };
        builder.ports_and_gates()?;
        let element = |(at, storage): (usize, &Storage)| match *storage {
            Storage::Plain(ref register) => builder.register(at, register),
            Storage::InCell(instance, state) => builder.cell_state(at, instance, state),
        };
        let elements = schematic.storage.iter().enumerate().map(element);
        let elements = elements.collect::<Result<Vec<_>>>()?;
        builder.cell_outputs()?;
        let mut builder = builder.inner;
        builder.undriven().iter().try_for_each(|name| builder.input(name))?;
        test_inputs.iter().for_each(|&input| builder.test_input(schematic.name_of(input), 0));
        let circuit = builder.build()?;

        let net = |name: &str| circuit.find_net(name).expect("it was just built");
        let pins = schematic.terminals().map(|it| (net(schematic.name_of(it.signal)), it.used_as));
        let element = |it: Element<String>| Element {
            kind: it.kind,
            state: net(&it.state),
            data: net(&it.data),
            clock: it.clock.as_deref().map(net),
            resets: it.resets.iter().map(|reset| net(reset)).collect(),
        };
        let (pins, elements) = (pins.collect(), elements.into_iter().map(element).collect());
        Ok(Self { circuit, pins, elements })
    }

    pub(super) fn radix(&self, pin: usize) -> Radix {
        self.circuit.radix(self.pins[pin].0)
    }

    /// The pins that are used so, each with its net.
    pub(super) fn pins_used_as(&self, wanted: Use) -> impl Iterator<Item = (usize, Net)> {
        let pins = self.pins.iter().enumerate();
        pins.filter(move |(_, pin)| pin.1 == wanted).map(|(at, pin)| (at, pin.0))
    }

    pub(super) fn flip_flops(&self) -> impl Iterator<Item = (usize, &Element)> {
        self.elements.iter().enumerate().filter(|(_, element)| element.kind == Kind::FlipFlop)
    }
}

impl Builder<'_> {
    fn ports_and_gates(&mut self) -> Result<()> {
        let (schematic, builder) = (self.schematic, &mut self.inner);
        schematic.signals.iter().try_for_each(|it| builder.radix(&it.name, it.radix))?;
        let mut supplies = FxHashSet::default();
        for terminal in schematic.terminals() {
            let net = schematic.name_of(terminal.signal);
            match terminal.used_as {
                Use::Input => builder.input(net)?,
                Use::Output => builder.output_as(&terminal.name, net),
                // Several ports may feed one supply.
                Use::Supply(level) if supplies.insert(net) => {
                    builder.gate::<&str>(net, constant(level), &[])?
                }
                Use::Supply(_) | Use::Open => {}
            }
        }
        for gate in schematic.gates.iter().filter(|gate| gate.gate != Gate::Unknown) {
            let inputs: Vec<_> = gate.inputs.iter().map(|&it| schematic.name_of(it)).collect();
            builder.gate(schematic.name_of(gate.output), gate.gate.clone(), &inputs)?;
        }
        Ok(())
    }

    /// Adds a binary gate that is also an output, and returns its name.
    fn part(&mut self, at: usize, part: &str, gate: Gate, inputs: &[String]) -> Result<String> {
        let name = own_name(at, part);
        self.inner.gate(&name, gate, inputs)?;
        self.inner.radix(&name, Radix::BINARY)?;
        self.inner.output(&name);
        Ok(name)
    }

    /// A net that is 1 while `signal` has its greatest value if `level`, and else its least.
    fn at_level(&mut self, at: usize, part: &str, signal: Signal, level: bool) -> Result<String> {
        let (radix, name) = (self.schematic.radix(signal), self.schematic.name_of(signal));
        let rows = radix.values().map(|value| u8::from(value == u8::from(level) * radix.top()));
        self.part(at, part, Gate::Table(rows.collect()), &[name.to_owned()])
    }

    fn register(&mut self, at: usize, register: &Register) -> Result<Element<String>> {
        let name = |signal| self.schematic.name_of(signal).to_owned();
        let (state, data, trigger) =
            (name(register.state), name(register.data), register.clocking.trigger);
        self.inner.input(&state)?;
        self.inner.output_as(&own_name(at, "data"), &data);
        let clock = trigger.clock().map(|(net, level)| self.at_level(at, "clock", net, level));
        let mut resets = Vec::new();
        for (number, reset) in register.clocking.resets.iter().enumerate() {
            resets.push(self.at_level(
                at,
                &format!("reset {number}"),
                reset.net,
                reset.active_at,
            )?);
            let part = format!("value {number}");
            match reset.stores {
                Stored::Constant(value) => _ = self.part(at, &part, constant(value), &[])?,
                Stored::Net(net) => _ = self.at_level(at, &part, net, true)?,
                Stored::Unknown => {}
            }
        }
        let kind = match trigger {
            Trigger::Edge(..) => Kind::FlipFlop,
            Trigger::Level(..) | Trigger::Feedback => Kind::Latch,
            Trigger::Implied | Trigger::Unknown => Kind::Unknown,
        };
        Ok(Element { kind, state, data, clock: clock.transpose()?, resets })
    }

    fn cell_state(&mut self, at: usize, instance: usize, state: usize) -> Result<Element<String>> {
        let instance = &self.schematic.instances[instance];
        let cell = instance.function.as_deref().expect("only a function has states");
        let (storage, first) = (&cell.storage[state], at - state);
        let mut part = |part: &str, table: &TruthTable| {
            let inputs = variables(self.schematic, instance, cell, first, table);
            self.part(at, part, table.gate(), &inputs)
        };
        // A model may build the holding of a latch into its next state.
        let gate = storage.clock.as_literal().filter(|_| storage.is_latch);
        let while_open = storage.next.composed(|pin| match gate {
            Some((clock, level)) if clock == pin => TruthTable::constant(level),
            _ => TruthTable::literal(pin, true),
        })?;
        let (data, clock) = (part("data", &while_open)?, part("clock", &storage.clock)?);
        let mut resets = Vec::new();
        for (number, reset) in storage.resets.iter().enumerate() {
            resets.push(part(&format!("reset {number}"), &reset.is_active)?);
            if let Some(value) = reset.stores {
                part(&format!("value {number}"), &TruthTable::constant(value))?;
            }
        }
        let state = own_name(at, "state");
        self.inner.input(&state)?;
        let kind = if storage.is_latch { Kind::Latch } else { Kind::FlipFlop };
        Ok(Element { kind, state, data, clock: Some(clock), resets })
    }

    fn cell_outputs(&mut self) -> Result<()> {
        let schematic = self.schematic;
        let mut first_states = vec![0; schematic.instances.len()];
        for (at, storage) in schematic.storage.iter().enumerate() {
            if let Storage::InCell(instance, 0) = *storage {
                first_states[instance] = at;
            }
        }
        for (instance, first) in schematic.instances.iter().zip(first_states) {
            let Some(cell) = &instance.function else { continue };
            for (pin, table) in &cell.outputs {
                if let Some(output) = instance.signal(*pin) {
                    let inputs = variables(schematic, instance, cell, first, table);
                    self.inner.gate(schematic.name_of(output), table.gate(), &inputs)?;
                }
            }
        }
        Ok(())
    }
}

/// The net of each variable of a function of a cell, whose first state is element `first`.
fn variables(
    schematic: &Schematic,
    instance: &Instance,
    cell: &Cell,
    first: usize,
    table: &TruthTable,
) -> Vec<String> {
    let net = |&variable: &usize| match variable.checked_sub(cell.pins.len()) {
        Some(state) => own_name(first + state, "state"),
        None => instance.signal(variable).map_or_else(
            || format!("\0{}/{}", instance.name, cell.pins[variable].name),
            |signal| schematic.name_of(signal).to_owned(),
        ),
    };
    table.variables().iter().map(net).collect()
}

fn constant(value: bool) -> Gate {
    Gate::Const(value.into())
}
