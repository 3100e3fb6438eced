//! Instances of gate primitives, modules and library cells.

use rustc_hash::FxHashSet;

use super::elaborate::{Overrides, Scope};
use super::syntax::{Argument, Body, Expression, Item, Use};
use crate::format::cells::{Library, Pin};
use crate::format::design::{Bit, Direction, Instance, ModuleId, Wire};
use crate::logic::Gate;
use crate::{Error, Result};

pub(super) const PRIMITIVES: [&str; 8] = ["and", "nand", "or", "nor", "xor", "xnor", "buf", "not"];
pub(super) const SWITCHES: [&str; 12] = [
    "nmos", "pmos", "cmos", "tran", "tranif0", "tranif1", "bufif0", "bufif1", "notif0", "notif1",
    "pullup", "pulldown",
];
const POWER_PINS: [&str; 8] = ["VDD", "VSS", "VCC", "GND", "VPWR", "VGND", "VPB", "VNB"];

/// What is connected to each port that an instance names.
type Connections<'a, 's> = Vec<(usize, &'s Expression<'a>)>;

impl<'a> Scope<'a, '_, '_> {
    pub(super) fn primitive(&mut self, keyword: &str, instance: &Use<'a>) -> Result<()> {
        let gate = Gate::plain(keyword).ok_or_else(|| {
            Error::new(format!(
                "`{keyword}` is not supported: a net has one driver, and never floats"
            ))
            .with_help("use gates, or define the enclosing module in a file for --cells")
        })?;
        let terminals =
            instance.connections.iter().map(|c| c.value.as_ref().filter(|_| c.name.is_none()));
        let terminals = terminals.collect::<Option<Vec<_>>>().filter(|all| all.len() >= 2);
        let terminals = terminals.ok_or_else(|| {
            Error::new(format!("the terminals of `{keyword}` are malformed"))
                .with_help("list the output and then the inputs, by position")
        })?;
        let output_count =
            if matches!(gate, Gate::Buf | Gate::Not) { terminals.len() - 1 } else { 1 };
        let wide = || {
            Error::new(format!("a terminal of `{keyword}` is a bus")).with_help("select one bit")
        };
        let mut wires = Vec::new();
        for output in &terminals[..output_count] {
            let [wire] = self.target(output)?[..] else { return Err(wide()) };
            wires.push(wire);
        }
        self.module.name_helpers_after(wires[0]);
        for input in &terminals[output_count..] {
            let value = self.value(input)?;
            if value.bits.len() > 1 && !value.is_constant() {
                return Err(wide());
            }
            wires.push(self.module.wire_of(value.bits[0]));
        }
        let (outputs, inputs) = wires.split_at(output_count);
        outputs.iter().for_each(|&output| _ = self.module.gate(output, gate.clone(), inputs));
        Ok(())
    }

    pub(super) fn instance(
        &mut self,
        cell: &'a str,
        parameters: &[Argument<'a>],
        instance: &Use<'a>,
    ) -> Result<()> {
        let is_named = |connection: &Argument| connection.name.is_some();
        if instance.connections.iter().any(is_named) && !instance.connections.iter().all(is_named) {
            return Err(Error::new("the instance has connections both by name and by position")
                .with_help("use one of the two, and no comma after the last"));
        }
        let definition = self.reader.modules.get(cell);
        let is_replaced = self.reader.design.library.defines(cell);
        let body = match definition.map(|definition| self.reader.body(definition)) {
            Some(Err(_)) if is_replaced => None,
            body => body.transpose()?,
        };
        let (module, connections) = match (definition, body.as_deref()) {
            (Some(definition), Some(body)) if !is_replaced && !stands_for_a_cell(cell, body) => {
                let overrides = self.overrides(parameters)?;
                let module = self.reader.instantiable(definition, overrides)?;
                (module, self.connections(module, instance)?)
            }
            (_, body) => {
                if !parameters.is_empty() {
                    self.reader.design.notes.list("the parameters of cells are not used", cell);
                }
                self.cell(cell, body.map(|body| &body.ports[..]), instance)?
            }
        };
        let numbered = || format!("{cell}_{}", self.module.instances.len() + 1);
        let name = instance.name.map_or_else(numbered, str::to_owned);
        let (mut pairs, mut connected) = (Vec::new(), FxHashSet::default());
        self.module.name_helpers(&name);
        for (port, expression) in connections {
            let port = self.reader.design.module(module).ports[port].clone();
            if !connected.insert(port.name.clone()) {
                return Err(Error::new(format!("port `{}` is connected twice", port.name)));
            }
            let (outer, is_misfit) =
                self.outer_wires(expression, port.direction, port.wires.len())?;
            if is_misfit {
                let topic = "connections of another width than their port are cut or padded";
                self.reader.design.notes.list(topic, &format!("{name}.{}", port.name));
            }
            pairs.extend(port.wires.into_iter().rev().zip(outer));
        }
        self.module.instances.push(Instance {
            name,
            module,
            connections: pairs,
            line: instance.line,
        });
        Ok(())
    }

    fn overrides(&mut self, parameters: &[Argument<'a>]) -> Result<Overrides<'a>> {
        let evaluate = |Argument { name, value }: &Argument<'a>| {
            let value = value.as_ref().map(|value| self.value(value)).transpose()?;
            value.iter().try_for_each(|value| value.require_constant())?;
            Ok((*name, value))
        };
        parameters.iter().map(evaluate).collect()
    }

    fn connections<'s>(
        &self,
        module: ModuleId,
        instance: &'s Use<'a>,
    ) -> Result<Connections<'a, 's>> {
        let design = &self.reader.design;
        let mut connections = Vec::new();
        for (at, Argument { name, value }) in instance.connections.iter().enumerate() {
            let port = name.map_or(Ok(at), |name| design.port_id(module, name))?;
            if port >= design.module(module).ports.len() {
                return Err(too_many_connections(&design.module(module).name, port));
            }
            connections.extend(value.as_ref().map(|value| (port, value)));
        }
        Ok(connections)
    }

    /// A library cell, whose `ports` the file may have declared.
    fn cell<'s>(
        &mut self,
        cell: &str,
        ports: Option<&[&str]>,
        instance: &'s Use<'a>,
    ) -> Result<(ModuleId, Connections<'a, 's>)> {
        let design = &mut self.reader.design;
        let by_position = match ports {
            Some(ports) => ports.iter().map(|&port| port.to_owned()).collect(),
            None => design.library.pins_by_position(cell, instance.connections.len()),
        };
        let (mut pins, mut connections) = (Vec::new(), Vec::new());
        for (at, Argument { name, value }) in instance.connections.iter().enumerate() {
            let name = name.or(by_position.get(at).map(String::as_str));
            let name = name.ok_or_else(|| too_many_connections(cell, at))?;
            if POWER_PINS.contains(&name) && !design.library.defines(cell) {
                design.notes.list("power pins are not used", name);
                continue;
            }
            connections.extend(value.as_ref().map(|value| (pins.len(), value)));
            pins.push(Pin::named(name));
        }
        Ok((design.cell(cell, &pins)?, connections))
    }

    /// The wires outside a port, the least significant first, and whether the widths differ.
    fn outer_wires(
        &mut self,
        expression: &Expression<'a>,
        direction: Direction,
        width: usize,
    ) -> Result<(Vec<Wire>, bool)> {
        if direction == Direction::Input {
            let (value, own_width) = self.value_and_width(expression, width)?;
            let wires = value.bits[..width].iter().map(|&bit| self.module.wire_of(bit));
            return Ok((wires.collect(), own_width != width && !value.is_constant()));
        }
        let wires = self.target(expression)?;
        wires.iter().skip(width).for_each(|&wire| self.module.assign(wire, Bit::ZERO));
        let is_misfit = wires.len() != width;
        Ok((wires, is_misfit))
    }
}

/// Whether a module says nothing that can be read as logic: it is empty, or a flip-flop drawn in
/// transistors, as in ISCAS-89.
fn stands_for_a_cell(name: &str, body: &Body) -> bool {
    let items = || body.items.iter().map(|(_, item)| item);
    let is_switch = |item: &Item| matches!(item, Item::Instances { cell, is_primitive: true, .. } if SWITCHES.contains(cell));
    items().all(|item| matches!(item, Item::Nets { .. } | Item::Parameters { .. }))
        || (Library::is_flip_flop(name) && items().any(is_switch))
}

fn too_many_connections(cell: &str, ports: usize) -> Error {
    Error::new(format!("the instance has more connections than the {ports} ports of `{cell}`"))
        .with_help("check the instance against the definition")
}
