//! Instances of the gate primitives, and of those that a file defines by a table.

use std::rc::Rc;

use super::hierarchy::Definition;
use super::scope::{Dialect, Scope};
use super::syntax::Use;
use super::value::FourState;
use super::{four_state, udp, unsupported};
use crate::circuit::clocking::{Clocking, Reset, Trigger};
use crate::design::{Bit, Wire};
use crate::library::udp::Primitive;
use crate::library::{Sequential, tri_state};
use crate::logic::{DONT_CARE, Gate};
use crate::{ApiName, Error, Result};

pub(super) const PRIMITIVES: [&str; 8] = ["and", "nand", "or", "nor", "xor", "xnor", "buf", "not"];
pub(super) const SWITCHES: [&str; 12] = [
    "nmos", "pmos", "cmos", "tran", "tranif0", "tranif1", "bufif0", "bufif1", "notif0", "notif1",
    "pullup", "pulldown",
];

impl<'a> Scope<'a, '_, '_> {
    pub(super) fn primitive(&mut self, keyword: &str, instance: &Use<'a>) -> Result<()> {
        let Some(gate) = Gate::plain(keyword) else { return self.switch(keyword, instance) };
        let terminals =
            instance.connections.iter().map(|c| c.value.as_ref().filter(|_| c.name.is_none()));
        let terminals = terminals.collect::<Option<Vec<_>>>().filter(|all| all.len() >= 2);
        let terminals = terminals.ok_or_else(|| {
            Error::new(format!("the terminals of `{keyword}` are malformed"))
                .with_help("list the output and then the inputs, by position")
        })?;
        let (outputs, inputs) = terminals.split_at(if matches!(gate, Gate::Buf | Gate::Not) {
            terminals.len() - 1
        } else {
            1
        });
        let count = self.range(&instance.shape)?.map_or(1, |(_, count)| count);
        let is_a_bus = || {
            Error::new(format!("a terminal of `{keyword}` is a bus")).with_help("select one bit")
        };
        let mut driven = Vec::new();
        for terminal in outputs {
            let wires = self.output_connection(terminal, 1, count)?;
            driven.push(Some(wires).filter(|wires| wires.len() == count).ok_or_else(is_a_bus)?);
        }
        self.module.name_helpers_after(driven[0][0]);
        let mut read = Vec::new();
        for terminal in inputs {
            let (bits, is_misfit) = self.input_connection(terminal, 1, count)?;
            read.push((!is_misfit).then_some(bits).ok_or_else(is_a_bus)?);
        }
        self.reader.design.budget.spend(count.saturating_mul(driven.len() * read.len()))?;
        for copy in 0..count {
            let (wires, bits): (Vec<_>, Vec<_>) = read.iter().map(|column| column[copy]).unzip();
            let result = self.unknown_of(&gate, &bits);
            for output in driven.iter().map(|column| column[copy]) {
                self.module.gate(output, gate.clone(), &wires);
                self.carry_unknown(output, result);
            }
        }
        Ok(())
    }

    /// When the gate gives x. Its value is not to be used.
    fn unknown_of(&mut self, gate: &Gate, inputs: &[FourState]) -> FourState {
        if inputs.iter().all(FourState::is_known) {
            return FourState::ZERO;
        }
        let is_inverted = matches!(gate, Gate::Nmin | Gate::Nmax | Gate::Xnor | Gate::Not);
        let gate = match gate {
            Gate::Max | Gate::Nmax => Gate::Max,
            Gate::Xor | Gate::Xnor => Gate::Xor,
            _ => Gate::Min,
        };
        self.module.aside(|module| four_state::fold(module, gate, inputs, is_inverted))
    }

    /// Only a vendor's model may have a pull.
    fn switch(&mut self, keyword: &str, instance: &Use<'a>) -> Result<()> {
        match (keyword, self.reader.dialect) {
            ("pullup" | "pulldown", Dialect::Models) => {
                for terminal in instance.connections.iter().filter_map(|it| it.value.as_ref()) {
                    for wire in self.target(terminal)? {
                        self.module.constant(wire, keyword == "pullup");
                    }
                }
                Ok(())
            }
            ("bufif0" | "bufif1" | "notif0" | "notif1", Dialect::Models) => Err(tri_state()),
            _ => {
                let name = instance.name.map_or(String::new(), |name| format!(" {name}"));
                Err(Error::new(format!(
                    "`{keyword}{name}` is not supported: a net has one driver, and never floats"
                ))
                .with_help(format!(
                    "give the primitive or its module to {}, replace a tri-state bus with a \
                     multiplexer, or define the enclosing module in a file for {}",
                    ApiName::BlackBox,
                    ApiName::Libraries
                )))
            }
        }
    }

    pub(super) fn user_primitive(&mut self, udp: Definition<'a>, instance: &Use<'a>) -> Result<()> {
        if !self.reader.primitives.contains_key(udp.name) {
            let primitive = udp::primitive(udp, &mut self.reader.design.budget)?;
            self.reader.primitives.insert(udp.name, Rc::new(primitive));
        }
        let (primitive, count) = &*Rc::clone(&self.reader.primitives[udp.name]);
        let is_plain = instance.shape.range.is_none()
            && instance.connections.len() == count + 1
            && instance.connections.iter().all(|connection| connection.name.is_none());
        let output = instance.connections.first().and_then(|first| first.value.as_ref());
        let misfit = || {
            Error::new(format!("`{}` needs an output and {count} inputs, by position", udp.name))
                .with_help("give each instance one bit for each")
        };
        let output = self.target(output.filter(|_| is_plain).ok_or_else(misfit)?)?;
        let (&[output], mut inputs) = (&output[..], Vec::new()) else { return Err(misfit()) };
        self.module.name_helpers_after(output);
        for connection in &instance.connections[1..] {
            // A terminal that is left empty is x, as an undriven wire is.
            inputs.push(match &connection.value {
                Some(value) => self.input_connection(value, 1, 1)?.0[0].0,
                None => self.module.helper(),
            });
        }
        match (primitive, self.reader.dialect) {
            (Primitive::Gate(gate), Dialect::Models) => {
                self.module.gate(output, gate.clone(), &inputs);
            }
            (Primitive::Gate(gate), _) => self.table(gate, output, &inputs),
            (Primitive::Storage(storage), _) => self.storage(storage, output, inputs),
            (Primitive::Unknown, Dialect::Models) => {}
            (Primitive::Unknown, _) => {
                return Err(unsupported(&format!("`{}`, whose state no clock stores,", udp.name)));
            }
        }
        Ok(())
    }

    /// A row that the table leaves out is x.
    fn table(&mut self, gate: &Gate, output: Wire, inputs: &[Wire]) {
        let rows = match gate {
            Gate::Table(rows) if rows.contains(&DONT_CARE) => rows,
            _ => {
                self.module.gate(output, gate.clone(), inputs);
                return;
            }
        };
        let [value, unknown] = [1, DONT_CARE]
            .map(|wanted| Gate::Table(rows.iter().map(|&row| u8::from(row == wanted)).collect()));
        self.module.gate(output, value, inputs);
        let unknown = self.module.aside(|module| module.helper_gate(unknown, inputs));
        let bit = FourState::new(Bit::Wire(output), Bit::Wire(unknown), true);
        self.note_unknown(&bit);
        self.carry_unknown(output, bit);
    }

    fn storage(&mut self, storage: &Sequential, state: Wire, mut terminals: Vec<Wire>) {
        terminals.iter().for_each(|&wire| self.probe(wire, false));
        self.probe(state, true);
        terminals.push(state);
        let module = &mut self.module;
        let read: Vec<_> = storage.next.variables().iter().map(|&at| terminals[at]).collect();
        let data = match (storage.next.gate(), &read[..]) {
            (Gate::Buf, &[data]) => data,
            (gate, _) => module.helper_gate(gate, &read),
        };
        let (clock, level) = (terminals[storage.clock.0], storage.clock.1);
        let trigger = if storage.is_latch { Trigger::Level } else { Trigger::Edge }(clock, level);
        let resets = storage.controls.iter().map(|control| Reset {
            net: terminals[control.input],
            active_at: control.active_at,
            stores: control.stores.into(),
        });
        let resets: Vec<_> = resets.collect();
        module.controls.extend([clock].into_iter().chain(resets.iter().map(|reset| reset.net)));
        module.resets.extend(resets.iter().map(|reset| (reset.net, reset.active_at)));
        module.flip_flop(state, data).clocking = Clocking { trigger, resets };
    }
}
