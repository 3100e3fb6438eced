//! Instances of gate primitives, modules and library cells.

use rustc_hash::FxHashSet;

use super::elaborate::{Dialect, Overrides, Scope};
use super::syntax::{Argument, Body, Expression, Item, Use};
use crate::design::{Bit, Instance, Label, ModuleId, Wire};
use crate::library::{Direction, Pin, is_flip_flop, supply_level};
use crate::logic::Gate;
use crate::{Error, Result};

pub(super) const PRIMITIVES: [&str; 8] = ["and", "nand", "or", "nor", "xor", "xnor", "buf", "not"];
pub(super) const SWITCHES: [&str; 12] = [
    "nmos", "pmos", "cmos", "tran", "tranif0", "tranif1", "bufif0", "bufif1", "notif0", "notif1",
    "pullup", "pulldown",
];

/// What is connected to each port that an instance names.
type Connections<'a, 's> = Vec<(usize, &'s Expression<'a>)>;

impl<'a> Scope<'a, '_, '_> {
    pub(super) fn primitive(&mut self, keyword: &str, instance: &Use<'a>) -> Result<()> {
        if self.reader.dialect == Dialect::Models && self.model_primitive(keyword, instance)? {
            return Ok(());
        }
        let gate = Gate::plain(keyword).ok_or_else(|| {
            let name = instance.name.map_or(String::new(), |name| format!(" {name}"));
            Error::new(format!(
                "`{keyword}{name}` is not supported: a net has one driver, and never floats"
            ))
            .with_help(
                "replace a tri-state bus with a multiplexer, or define the enclosing module in a \
                 file for --cells",
            )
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
        let count = self.range(&instance.shape)?.map_or(1, |(_, count)| count);
        let mut columns = Vec::new();
        for (at, terminal) in terminals.into_iter().enumerate() {
            let direction = if at < output_count { Direction::Output } else { Direction::Input };
            let (wires, is_misfit) = self.outer_wires(terminal, direction, 1, count)?;
            if is_misfit {
                return Err(Error::new(format!("a terminal of `{keyword}` is a bus"))
                    .with_help("select one bit"));
            }
            if at == 0 {
                self.module.name_helpers_after(wires[0]);
            }
            columns.push(wires);
        }
        let (outputs, inputs) = columns.split_at(output_count);
        self.reader.design.budget.spend(count.saturating_mul(outputs.len() * inputs.len()))?;
        for copy in 0..count {
            let inputs: Vec<_> = inputs.iter().map(|wires| wires[copy]).collect();
            outputs
                .iter()
                .for_each(|wires| _ = self.module.gate(wires[copy], gate.clone(), &inputs));
        }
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
        if let Some(primitive) = self.reader.modules.primitive(cell)? {
            return self.user_primitive(primitive, instance);
        }
        let definition = self.reader.modules.get(cell);
        let is_model = self.reader.dialect == Dialect::Models;
        if is_model && definition.is_none() {
            return Err(Error::new(format!("no file defines `{cell}`")));
        }
        let is_replaced = self.reader.design.library.defines(cell);
        let body = match definition.map(|definition| self.reader.body(definition)) {
            Some(Err(_)) if is_replaced => None,
            body => body.transpose()?,
        };
        let (module, connections) = match (definition, body.as_deref()) {
            (Some(definition), Some(body))
                if is_model || !is_replaced && !stands_for_a_cell(cell, body) =>
            {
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
        self.module.name_helpers(&name);
        let names = match self.range(&instance.shape)? {
            Some(((left, right), count)) => {
                self.reader.design.spend_on_bus(&name, count)?;
                (0..count as i64)
                    .map(|at| right + (left - right).signum() * at)
                    .map(|index| (format!("{name}[{index}]"), Label::Element(index)))
                    .collect()
            }
            None => vec![(name.clone(), instance.name.map_or(Label::Numbered, |_| Label::Given))],
        };
        let copy = |(name, label)| Instance {
            name,
            label,
            module,
            connections: Vec::new(),
            line: instance.line,
        };
        let mut copies: Vec<_> = names.into_iter().map(copy).collect();
        let mut connected = FxHashSet::default();
        for (port, expression) in connections {
            let port = self.reader.design.module(module).ports[port].clone();
            if !connected.insert(port.name.clone()) {
                return Err(Error::new(format!("port `{}` is connected twice", port.name)));
            }
            let (outer, is_misfit) =
                self.outer_wires(expression, port.direction, port.wires.len(), copies.len())?;
            if is_misfit {
                let topic = "connections of another width than their port are cut or padded";
                self.reader.design.notes.list(topic, &format!("{name}.{}", port.name));
            }
            for (copy, outer) in copies.iter_mut().zip(outer.chunks(port.wires.len())) {
                copy.connections
                    .extend(port.wires.iter().rev().copied().zip(outer.iter().copied()));
            }
        }
        self.module.instances.extend(copies);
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
            None if instance.connections.iter().all(|it| it.name.is_some()) => Vec::new(),
            None => design.library.pins_by_position(cell, instance.connections.len())?,
        };
        let (mut pins, mut connections) = (Vec::new(), Vec::new());
        for (at, Argument { name, value }) in instance.connections.iter().enumerate() {
            let name = name.or(by_position.get(at).map(String::as_str));
            let name = name.ok_or_else(|| too_many_connections(cell, at))?;
            // A constant on a supply pin says nothing that the pin's name does not.
            if supply_level(name).is_some() && matches!(value, Some(Expression::Number(_))) {
                continue;
            }
            connections.extend(value.as_ref().map(|value| (pins.len(), value)));
            pins.push(Pin::named(name));
        }
        Ok((design.cell(cell, &pins, &[])?, connections))
    }

    /// The wires outside a port of each of `count` instances, the least significant first, and
    /// whether the widths differ.
    fn outer_wires(
        &mut self,
        expression: &Expression<'a>,
        direction: Direction,
        width: usize,
        count: usize,
    ) -> Result<(Vec<Wire>, bool)> {
        let total = width.saturating_mul(count);
        self.reader.design.budget.spend(total)?;
        let (wires, is_misfit) = if direction == Direction::Input {
            let (value, own_width) = self.value_and_width(expression, width)?;
            let taken = if own_width == total { total } else { width };
            let wires: Vec<_> =
                value.bits[..taken].iter().map(|&bit| self.module.wire_of(bit)).collect();
            (wires.repeat(total / taken), own_width != taken && (count > 1 || !value.is_constant()))
        } else {
            let wires = self.target(expression)?;
            wires.iter().skip(total).for_each(|&wire| self.module.assign(wire, Bit::ZERO));
            let is_misfit = wires.len() != total;
            (wires, is_misfit)
        };
        if is_misfit && count > 1 {
            return Err(Error::new(format!(
                "a connection does not fit an array of {count} instances"
            ))
            .with_help(format!("give {total} bits, or for an input {width} that all share")));
        }
        Ok((wires, is_misfit))
    }
}

/// Whether a module says nothing that can be read as logic: it is empty, or a flip-flop drawn in
/// transistors, as in ISCAS-89.
fn stands_for_a_cell(name: &str, body: &Body) -> bool {
    let items = || body.items.iter().map(|(_, item)| item);
    let is_switch = |item: &Item| matches!(item, Item::Instances { cell, is_primitive: true, .. } if SWITCHES.contains(cell));
    items().all(|item| matches!(item, Item::Nets { .. } | Item::Parameters { .. }))
        || (is_flip_flop(name) && items().any(is_switch))
}

fn too_many_connections(cell: &str, ports: usize) -> Error {
    Error::new(format!("the instance has more connections than the {ports} ports of `{cell}`"))
        .with_help("check the instance against the definition")
}
