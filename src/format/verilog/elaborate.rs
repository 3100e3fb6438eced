//! Makes a module of single wires from each definition that the top one uses.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::findings::{Findings, Unknowns};
use super::hierarchy::{Definition, Modules, is_mrcs_gate};
use super::lexer::Token;
use super::parameter::Overrides;
use super::scope::{Boundary, Dialect, Reader, Scope, Settings, Signal, Variant};
use super::syntax::{Body, Expression, Item, Port};
use super::{mrcs, parse, stub};
use crate::design::{Design, Language, Module, ModuleId, Wire};
use crate::library::Direction;
use crate::notes::Notes;
use crate::{ApiName, Circuit, Error, Result};

/// The constructs that tell x from 0. Without them, every x is simply built as 0.
const DECISIONS: [&str; 6] = ["if", "case", "casez", "casex", "===", "!=="];

/// Whether two-bit nets are trits is told from the text, unless `is_mrcs` says.
pub(in crate::format) fn read(
    tokens: &[Token],
    design: Design,
    top: Option<&str>,
    is_mrcs: Option<bool>,
) -> Result<Circuit> {
    let modules = Modules::of(tokens)?;
    let is_mrcs = is_mrcs.unwrap_or_else(|| mrcs::is_dialect(&modules));
    let top = modules.top(top)?;
    let dialect = if is_mrcs { Dialect::Mrcs } else { Dialect::Netlist };
    let mut reader = Reader::new(design, modules, dialect);
    reader.tracks_unknowns = !is_mrcs && tokens.iter().any(|token| token.is_any(&DECISIONS));
    let (top, _) = reader.module(top, &Variant::default())?;
    for module in &reader.modules.in_order {
        if !reader.bodies.contains_key(&(module.name, module.line)) {
            let topic = format!("modules that are not used (see {})", ApiName::Top);
            reader.design.notes.list(&topic, module.name);
        }
    }
    if !is_mrcs {
        return reader.design.finish(top, Language::Verilog);
    }
    reader.design.require_black_boxes()?;
    let ternary = mrcs::with_ternary_nets(reader.design.flatten(top)?, &mut reader.design)?;
    reader.design.finish(ternary, Language::Mrcs)
}

impl<'a, 'd> Reader<'a, 'd> {
    pub(super) fn new(design: Design<'d>, modules: Modules<'a>, dialect: Dialect) -> Self {
        let (primitives, bodies, done) = Default::default();
        Self { design, modules, dialect, tracks_unknowns: false, primitives, bodies, done }
    }

    pub(super) fn body(&mut self, definition: Definition<'a>) -> Result<Rc<Body<'a>>> {
        let key = (definition.name, definition.line);
        if !self.bodies.contains_key(&key) {
            let body = match self.design.library.is_black_box(definition.name) {
                true => self.stub(definition)?,
                false => parse::body(definition.tokens, self.design.library, self.design.notes)?,
            };
            self.bodies.insert(key, body.into());
        }
        Ok(self.bodies[&key].clone())
    }

    /// The body with only its ports, and the parameters that those may need.
    pub(super) fn stub(&self, definition: Definition<'a>) -> Result<Body<'a>> {
        parse::body(&stub::of(definition.tokens), self.design.library, &mut Notes::default())
    }

    fn scope(&mut self, definition: Definition<'a>, findings: Findings<'a>) -> Scope<'a, 'd, '_> {
        let module = Module::new(definition.name, definition.line);
        let (signals, inputs, block, latches, keeps, rails) = Default::default();
        Scope { reader: self, module, signals, inputs, block, latches, keeps, findings, rails }
    }

    pub(super) fn settings(
        &mut self,
        definition: Definition<'a>,
        overrides: Overrides<'a>,
    ) -> Result<Settings<'a>> {
        let body = self.body(definition)?;
        self.design.budget.spend(body.parameter_tokens)?;
        self.scope(definition, Findings::default()).settle(&body.parameters, overrides)
    }

    pub(super) fn instantiable(
        &mut self,
        definition: Definition<'a>,
        variant: Variant<'a>,
    ) -> Result<(ModuleId, Rc<Boundary>)> {
        let key = (definition.name, variant);
        if let Some(done) = self.done.get(&key) {
            return Ok(done.clone());
        }
        let (module, boundary) = self.module(definition, &key.1)?;
        let done = (self.design.add(module)?, Rc::new(boundary));
        self.done.insert(key, done.clone());
        Ok(done)
    }

    pub(super) fn module(
        &mut self,
        definition: Definition<'a>,
        variant: &Variant<'a>,
    ) -> Result<(Module, Boundary)> {
        let body = self.body(definition)?;
        self.module_with(definition, &body, variant)
    }

    pub(super) fn module_with(
        &mut self,
        definition: Definition<'a>,
        body: &Body<'a>,
        variant: &Variant<'a>,
    ) -> Result<(Module, Boundary)> {
        self.design.open(definition.name)?;
        let mut findings =
            Findings { unknowns: variant.unknown_inputs.clone(), ..Findings::default() };
        let mut is_repeated = *variant != Variant::default();
        let (module, boundary) = loop {
            self.design.budget.spend(if is_repeated { definition.tokens.len() } else { 0 })?;
            let mut scope = self.scope(definition, findings);
            scope.declarations(body, &variant.settings)?;
            let declared = scope.module.wires.len();
            scope.module.line = definition.line;
            let signed_ports =
                scope.ports(&body.ports).map_err(|it| it.at_line(definition.line))?;
            scope.items(body)?;
            if !scope.findings.is_outdated {
                let rails = scope.rails_of_ports(&variant.unknown_inputs);
                break (scope.module, Boundary { signed_ports, rails });
            }
            (findings, is_repeated) = (scope.findings, true);
            findings.keep_declared(declared);
        };
        self.design.close();
        let is_black_box = self.design.library.is_black_box(definition.name);
        if self.dialect == Dialect::Mrcs && is_mrcs_gate(definition.name) && !is_black_box {
            let gate = mrcs::gate(module, &mut self.design);
            return Ok((gate.map_err(|error| error.at_line(definition.line))?, boundary));
        }
        Ok((module, boundary))
    }
}

impl<'a> Scope<'a, '_, '_> {
    fn declarations(&mut self, body: &Body<'a>, settings: &Settings<'a>) -> Result<()> {
        if settings.is_empty() {
            self.settle(&body.parameters, Overrides::new())?;
        }
        for (name, value, range) in settings.iter().cloned() {
            self.signals.insert(name, Signal { value, range, direction: None });
        }
        for (line, item) in &body.items {
            if let Item::Nets { shape, direction, names } = item {
                self.module.line = *line;
                self.nets(shape, *direction, names).map_err(|error| error.at_line(*line))?;
            }
        }
        std::mem::take(&mut self.findings.implicit)
            .into_iter()
            .try_for_each(|name| self.signal(name).map(drop))
    }

    /// Adds the ports, and says which are signed.
    fn ports(&mut self, ports: &[Port<'a>]) -> Result<FxHashSet<usize>> {
        let (mut listed, mut names, mut signed) =
            <(FxHashSet<_>, FxHashSet<_>, FxHashSet<_>)>::default();
        for (at, Port { name, inside }) in ports.iter().enumerate() {
            let nets: Vec<_> = inside.iter().flat_map(Expression::nets).collect();
            let direction = |net| self.signals.get(net).and_then(|signal| signal.direction);
            let is_new = name.is_empty() || names.insert(name);
            if let Some(net) = nets.iter().find(|net| direction(**net).is_none() || !is_new) {
                return Err(Error::new(format!(
                    "port `{net}` has no direction, or is listed twice"
                ))
                .with_help("declare it once as an input or an output"));
            }
            if let Some(pair) = nets.windows(2).find(|it| direction(it[0]) != direction(it[1])) {
                let message =
                    format!("`{}` and `{}` share a port, but no direction", pair[0], pair[1]);
                return Err(Error::new(message).with_help("give each a port of its own"));
            }
            let direction =
                nets.first().and_then(|net| direction(*net)).unwrap_or(Direction::Input);
            listed.extend(nets);
            let mut wires = inside.as_ref().map_or(Ok(Vec::new()), |inside| self.target(inside))?;
            for &wire in wires.iter().filter(|_| direction == Direction::Input) {
                if !self.inputs.insert(wire) {
                    let name = self.module.name_of(wire);
                    return Err(Error::new(format!("input `{name}` is in the header twice"))
                        .with_help("a net has one driver: keep one of the two"));
                }
            }
            let is_signed = |net| self.signals[net].value.is_signed;
            signed.extend(
                matches!(inside, Some(Expression::Name(net)) if is_signed(net)).then_some(at),
            );
            wires.reverse();
            self.module.port(name, direction, wires);
        }
        let declared = self.signals.iter().filter(|(_, signal)| signal.direction.is_some());
        match declared.map(|(name, _)| name).filter(|name| !listed.contains(*name)).min() {
            Some(name) => Err(Error::new(format!("port `{name}` is not in the module's header"))
                .with_help("list it there, or make it a wire")),
            None => Ok(signed),
        }
    }

    fn items(&mut self, body: &Body<'a>) -> Result<()> {
        for (line, item) in &body.items {
            self.module.line = *line;
            self.item(item).map_err(|error| error.at_line(*line))?;
        }
        if self.reader.dialect == Dialect::Models {
            for names in &body.delayed {
                let [copy, signal] = names.map(|name| self.target(&Expression::Name(name)));
                self.module.join(copy?[0], signal?[0]);
            }
        }
        self.review_latches();
        Ok(())
    }

    fn item(&mut self, item: &Item<'a>) -> Result<()> {
        match item {
            Item::Nets { .. } => Ok(()),
            Item::Assign(target, value) => {
                let wires = self.target(target)?;
                if let Some(&input) = wires.iter().find(|wire| self.inputs.contains(wire)) {
                    return Err(Error::new(format!(
                        "input `{}` is assigned",
                        self.module.name_of(input)
                    ))
                    .with_help("swap the two sides, or make it an output"));
                }
                let (bits, is_kept) = self.right_hand_side(value, &wires)?;
                for (wire, bit) in wires.into_iter().zip(bits) {
                    self.drive(wire, bit, is_kept);
                }
                Ok(())
            }
            Item::Instances { cell, is_primitive, parameters, instances } => {
                instances.iter().try_for_each(|instance| {
                    self.module.line = instance.line;
                    let placed =
                        match *is_primitive && !self.reader.design.library.is_black_box(cell) {
                            true => self.primitive(cell, instance),
                            false => self.instance(cell, parameters, instance),
                        };
                    placed.map_err(|error| error.at_line(instance.line))
                })
            }
            Item::Always { events, body } => self.always(events, body),
        }
    }

    /// The instance is to drive the rails of `unknown_inputs`.
    fn rails_of_ports(&mut self, unknown_inputs: &Unknowns) -> FxHashMap<Wire, (Wire, bool)> {
        unknown_inputs.keys().for_each(|&wire| _ = self.driven_rail(wire));
        let wires = self.module.ports.iter().flat_map(|port| &port.wires);
        let unknown = wires.filter_map(|wire| Some((*wire, *self.findings.unknowns.get(wire)?)));
        let unknown: Vec<_> = unknown.collect();
        let rails =
            unknown.into_iter().map(|(wire, is_masked)| (wire, (self.rail(wire), is_masked)));
        let rails = rails.collect();
        self.tie_undriven_rails();
        rails
    }
}
