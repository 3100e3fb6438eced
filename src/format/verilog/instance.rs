//! Instances of modules and library cells. A connection is a continuous assignment, towards the
//! port or away from it (IEEE 1364, clause 12.3.9).

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::black_box::too_many_connections;
use super::findings::Unknowns;
use super::hierarchy::{Definition, is_mrcs_gate};
use super::mrcs;
use super::primitive::SWITCHES;
use super::scope::{Boundary, Dialect, Scope, Variant};
use super::syntax::{Argument, Body, Expression, Item, Use};
use super::value::{FourState, require_driven};
use crate::design::{Bit, Instance, Label, ModuleId, Wire};
use crate::library::{Direction, Pin, is_flip_flop, supply_level};
use crate::words::counted;
use crate::{Error, Result};

/// What is connected to each port that an instance names.
type Connections<'a, 's> = Vec<(usize, &'s Expression<'a>)>;

/// A wire that is read, with what it carries.
type Source = (Wire, FourState);

/// What an instance is one of.
struct Callee<'a> {
    module: ModuleId,
    boundary: Rc<Boundary>,
    /// None for a library cell or a black box.
    definition: Option<(Definition<'a>, Variant<'a>)>,
}

/// The wires of one instance's ports, each with what is outside it.
#[derive(Clone, Default)]
struct Wiring {
    inputs: Vec<(Wire, FourState)>,
    /// Also those outside that a signed port is extended to.
    outputs: Vec<(Wire, Wire)>,
    connections: Vec<(Wire, Wire)>,
}

impl<'a> Scope<'a, '_, '_> {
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
        let library = self.reader.design.library;
        let is_black_box = library.is_black_box(cell);
        let is_replaced = library.defines(cell) || is_black_box;
        if let Some(primitive) = self.reader.modules.primitive(cell)?.filter(|_| !is_replaced) {
            return self.user_primitive(primitive, instance);
        }
        let (callee, connections) = match is_black_box {
            true => self.black_box_callee(cell, parameters, instance)?,
            false => self.callee(cell, parameters, instance)?,
        };
        if is_black_box && !parameters.is_empty() {
            self.module.parameterised = Some(cell.to_owned());
        }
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
        let mut wirings = vec![Wiring::default(); names.len()];
        let mut connected = FxHashSet::default();
        for (port, expression) in connections {
            let own = &self.reader.design.module(callee.module).ports[port].name;
            if !own.is_empty() && !connected.insert(own.clone()) {
                return Err(Error::new(format!("port `{own}` is connected twice")));
            }
            self.connect(&callee, port, expression, &name, &mut wirings)?;
        }
        for ((name, label), mut wiring) in names.into_iter().zip(wirings) {
            let module = self.connect_unknowns(&callee, &mut wiring)?;
            if is_black_box && self.reader.dialect == Dialect::Mrcs && is_mrcs_gate(cell) {
                let ports = &self.reader.design.module(module).ports;
                mrcs::declare_ports(&mut self.module, &name, ports, &wiring.connections);
            }
            let (connections, line) = (wiring.connections, instance.line);
            self.module.instances.push(Instance { name, label, module, connections, line });
        }
        Ok(())
    }

    fn callee<'s>(
        &mut self,
        cell: &'a str,
        parameters: &[Argument<'a>],
        instance: &'s Use<'a>,
    ) -> Result<(Callee<'a>, Connections<'a, 's>)> {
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
        let is_logic = |body| is_model || !is_replaced && !stands_for_a_cell(cell, body);
        let Some(definition) = definition.filter(|_| body.as_deref().is_some_and(is_logic)) else {
            if !parameters.is_empty() {
                self.reader.design.notes.list("the parameters of cells are not used", cell);
            }
            let (module, connections) = self.cell(cell, body.as_deref(), instance)?;
            return Ok((Callee { module, boundary: Rc::default(), definition: None }, connections));
        };
        // A vendor's model may give an instance without parameters a delay.
        let is_delay = is_model && body.is_some_and(|body| body.parameters.is_empty());
        let variant = self.variant(definition, if is_delay { &[] } else { parameters })?;
        let (module, boundary) = self.reader.instantiable(definition, variant.clone())?;
        let callee = Callee { module, boundary, definition: Some((definition, variant)) };
        Ok((callee, self.connections(module, instance)?))
    }

    fn black_box_callee<'s>(
        &mut self,
        cell: &'a str,
        parameters: &[Argument<'a>],
        instance: &'s Use<'a>,
    ) -> Result<(Callee<'a>, Connections<'a, 's>)> {
        let definition = self.reader.modules.get(cell);
        let body = definition.map(|definition| self.reader.body(definition)).transpose()?;
        let is_declared = body.as_ref().is_some_and(|body| !body.ports.is_empty())
            && !self.reader.design.library.defines(cell);
        let Some(definition) = definition.filter(|_| is_declared) else {
            let module = self.black_box(cell, body.as_deref(), !parameters.is_empty(), instance)?;
            let values = instance.connections.iter().enumerate();
            let connections = values.filter_map(|(at, it)| Some((at, it.value.as_ref()?)));
            let callee = Callee { module, boundary: Rc::default(), definition: None };
            return Ok((callee, connections.collect()));
        };
        let variant = self.variant(definition, parameters)?;
        let (module, boundary) = self.reader.instantiable(definition, variant)?;
        Ok((Callee { module, boundary, definition: None }, self.connections(module, instance)?))
    }

    fn variant(
        &mut self,
        definition: Definition<'a>,
        parameters: &[Argument<'a>],
    ) -> Result<Variant<'a>> {
        let mut variant = Variant::default();
        if !parameters.is_empty() {
            let overrides = self.overrides(parameters)?;
            variant.settings = self.reader.settings(definition, overrides)?;
        }
        Ok(variant)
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
            let own = design.module(module).ports.get(port);
            let own = own.ok_or_else(|| too_many_connections(&design.module(module).name, port))?;
            connections.extend(value.iter().filter(|_| !own.wires.is_empty()).map(|it| (port, it)));
        }
        Ok(connections)
    }

    /// A library cell, whose ports the file may have declared in a `body`.
    fn cell<'s>(
        &mut self,
        cell: &str,
        body: Option<&Body>,
        instance: &'s Use<'a>,
    ) -> Result<(ModuleId, Connections<'a, 's>)> {
        let design = &mut self.reader.design;
        let by_position = match body {
            Some(body) => body.port_names(),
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

    /// Connects one port of each instance of an array, or of the only one.
    fn connect(
        &mut self,
        callee: &Callee,
        index: usize,
        expression: &Expression<'a>,
        instance: &str,
        wirings: &mut [Wiring],
    ) -> Result<()> {
        let design = &self.reader.design;
        let module = design.module(callee.module);
        let port = module.ports[index].clone();
        // Such a pin of a black box may turn out to be an input, and so takes any expression.
        let may_read =
            port.direction == Direction::Both && design.library.is_black_box(&module.name);
        let (width, count) = (port.wires.len(), wirings.len());
        let inner = || port.wires.iter().rev().copied();
        let is_misfit = if port.direction == Direction::Input || may_read {
            let (sources, is_misfit) = self.input_connection(expression, width, count)?;
            for (wiring, sources) in wirings.iter_mut().zip(sources.chunks(width)) {
                wiring.connections.extend(inner().zip(sources.iter().map(|&(wire, _)| wire)));
                wiring.inputs.extend(inner().zip(sources.iter().map(|&(_, bit)| bit)));
            }
            is_misfit
        } else {
            let wires = self.output_connection(expression, width, count)?;
            for (wiring, wires) in wirings.iter_mut().zip(wires.chunks(width)) {
                wiring.connections.extend(inner().zip(wires.iter().copied()));
                wiring.outputs.extend(inner().zip(wires.iter().copied()));
            }
            for &wire in wires.iter().skip(width * count) {
                if callee.boundary.signed_ports.contains(&index) {
                    self.module.join(wire, wires[width - 1]);
                    wirings[0].outputs.push((port.wires[0], wire));
                } else {
                    self.module.constant(wire, false);
                }
            }
            wires.len() != width * count
        };
        if is_misfit {
            self.reader.design.require_declared_widths(callee.module, &port.name)?;
            let topic = "connections of another width than their port are cut or padded";
            self.reader.design.notes.list(topic, &format!("{instance}.{}", port.name));
        }
        Ok(())
    }

    /// Carries x through the ports. If an input may be x, that takes another variant of the module.
    fn connect_unknowns(&mut self, callee: &Callee<'a>, wiring: &mut Wiring) -> Result<ModuleId> {
        let (mut module, mut boundary) = (callee.module, Rc::clone(&callee.boundary));
        let inputs = wiring.inputs.iter().filter(|(_, bit)| !bit.is_known());
        let unknown_inputs: Unknowns =
            inputs.clone().map(|(it, bit)| (*it, bit.is_masked)).collect();
        if let Some((definition, variant)) = &callee.definition
            && self.reader.tracks_unknowns
            && !unknown_inputs.is_empty()
        {
            let variant = Variant { unknown_inputs, settings: variant.settings.clone() };
            (module, boundary) = self.reader.instantiable(*definition, variant)?;
            for (inner, bit) in inputs {
                let outer = self.module.aside(|module| module.wire_of(bit.unknown));
                wiring.connections.push((boundary.rails[inner].0, outer));
            }
        }
        for (inner, outer) in &wiring.outputs {
            let Some(&(rail, is_masked)) = boundary.rails.get(inner) else { continue };
            let unknown = self.module.aside(|module| module.helper());
            wiring.connections.push((rail, unknown));
            let bit = FourState::new(Bit::Wire(*outer), Bit::Wire(unknown), is_masked);
            self.carry_unknown(*outer, bit);
        }
        Ok(module)
    }

    /// What feeds a port of each of `count` instances, the least significant first, and whether
    /// the widths differ.
    pub(super) fn input_connection(
        &mut self,
        expression: &Expression<'a>,
        width: usize,
        count: usize,
    ) -> Result<(Vec<Source>, bool)> {
        let total = width.saturating_mul(count);
        self.reader.design.budget.spend(total)?;
        let term = self.term(expression)?;
        let own_width = term.width;
        if count > 1 && ![width, total].contains(&own_width) {
            return Err(misfit_to_array(width, count));
        }
        let taken = if own_width == total { total } else { width };
        let is_in_doubt = own_width < taken && term.depends_on_width();
        let value = self.value_of_at_least(term, taken)?;
        if is_in_doubt
            && !(value.is_constant() && self.value(expression)?.resized(taken) == value.bits)
        {
            return Err(Error::new(format!(
                "an operator of {} on a port of {taken} is not supported: IEEE 1364 widens it before it \
                 works, but Icarus Verilog and Yosys afterwards", counted(own_width, "bit")
            ))
            .with_help("assign the expression to a wire as wide as the port, and connect that"));
        }
        require_driven(&value.bits[..taken])?;
        let source = |bit: &FourState| {
            // An x that arrives on a net has been noted already, at its source.
            if bit.unknown == Bit::ONE || !self.reader.tracks_unknowns {
                self.note_unknown(bit);
            }
            (self.module.wire_of(bit.value), *bit)
        };
        let sources: Vec<_> = value.bits[..taken].iter().map(source).collect();
        Ok((sources.repeat(total / taken), own_width != taken && !value.is_constant()))
    }

    /// The wires on a port of each of `count` instances. Only for one may their number be wrong.
    pub(super) fn output_connection(
        &mut self,
        expression: &Expression<'a>,
        width: usize,
        count: usize,
    ) -> Result<Vec<Wire>> {
        let wires = self.target(expression)?;
        match count > 1 && wires.len() != width.saturating_mul(count) {
            true => Err(misfit_to_array(width, count)),
            false => Ok(wires),
        }
    }
}

/// Whether a module says nothing that can be read as logic: it is empty, or a flip-flop drawn in
/// transistors, as in ISCAS-89.
fn stands_for_a_cell(name: &str, body: &Body) -> bool {
    let items = || body.items.iter().map(|(_, item)| item);
    let is_switch = |item: &Item| matches!(item, Item::Instances { cell, is_primitive: true, .. } if SWITCHES.contains(cell));
    items().all(|item| matches!(item, Item::Nets { .. }))
        || (is_flip_flop(name) && items().any(is_switch))
}

fn misfit_to_array(width: usize, count: usize) -> Error {
    let total = width.saturating_mul(count);
    Error::new(format!("a connection does not fit an array of {count} instances"))
        .with_help(format!("give {total} bits, or for an input {width} that all share"))
}
