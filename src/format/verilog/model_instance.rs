//! The instances that only a vendor's model may have: user-defined primitives, pulls and drivers.

use std::rc::Rc;

use super::elaborate::Scope;
use super::hierarchy::Definition;
use super::syntax::Use;
use super::udp;
use crate::design::{Bit, Wire};
use crate::library::udp::Primitive;
use crate::library::{Sequential, tri_state};
use crate::{Error, Result};

impl<'a> Scope<'a, '_, '_> {
    /// Whether `keyword` is one of those that this places.
    pub(super) fn model_primitive(&mut self, keyword: &str, instance: &Use<'a>) -> Result<bool> {
        match keyword {
            "pullup" | "pulldown" => {
                for terminal in instance.connections.iter().filter_map(|it| it.value.as_ref()) {
                    let wires = self.target(terminal)?;
                    wires
                        .into_iter()
                        .for_each(|wire| self.module.constant(wire, keyword == "pullup"));
                }
                Ok(true)
            }
            "bufif0" | "bufif1" | "notif0" | "notif1" => Err(tri_state()),
            _ => Ok(false),
        }
    }

    pub(super) fn user_primitive(&mut self, udp: Definition<'a>, instance: &Use<'a>) -> Result<()> {
        if !self.reader.primitives.contains_key(udp.name) {
            self.reader.primitives.insert(udp.name, Rc::new(udp::primitive(udp.tokens)?));
        }
        let (primitive, count) = &*Rc::clone(&self.reader.primitives[udp.name]);
        let is_plain = instance.shape.range.is_none()
            && instance.connections.len() == count + 1
            && instance.connections.iter().all(|connection| connection.name.is_none());
        let output = instance.connections.first().and_then(|first| first.value.as_ref());
        let output = output.filter(|_| is_plain).ok_or_else(|| {
            Error::new(format!("`{}` needs an output and {count} inputs, by position", udp.name))
        })?;
        let (output, mut inputs) = (self.target(output)?[0], Vec::new());
        for connection in &instance.connections[1..] {
            // A terminal that is left empty is x, as an undriven wire is.
            let bit = match &connection.value {
                Some(value) => self.value(value)?.bits[0],
                None => Bit::Wire(self.module.helper()),
            };
            inputs.push(self.module.wire_of(bit));
        }
        match primitive {
            Primitive::Gate(gate) => _ = self.module.gate(output, gate.clone(), &inputs),
            Primitive::Storage(storage) => self.storage(storage, output, inputs),
            Primitive::Unknown => {}
        }
        Ok(())
    }

    fn storage(&mut self, storage: &Sequential, state: Wire, mut terminals: Vec<Wire>) {
        terminals.push(state);
        let module = &mut self.module;
        let read: Vec<_> = storage.next.variables().iter().map(|&at| terminals[at]).collect();
        let data = module.helper_gate(storage.next.gate(), &read);
        module.flip_flop(state, data);
        module.controls.push(terminals[storage.clock.0]);
        module.resets.extend(storage.controls.iter().map(|&(at, level)| (terminals[at], level)));
    }
}
