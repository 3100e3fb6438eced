//! Makes a module of single wires from each definition that the top one uses.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::Value;
use super::hierarchy::{Definition, Modules};
use super::syntax::{Body, Expression, Item, Shape};
use super::{lexer, mrcs, parse};
use crate::design::{Bit, Design, Language, Module, ModuleId, Wire};
use crate::library::Direction;
use crate::library::udp::Primitive;
use crate::limits::require_width;
use crate::{Circuit, Error, Result};

/// The parameters that an instance sets, each by name or else by position.
pub(super) type Overrides<'a> = Vec<(Option<&'a str>, Option<Value>)>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Netlist,
    /// Two bits are a trit.
    Mrcs,
    /// A vendor's models of cells.
    Models,
}

pub(super) struct Reader<'a, 'd> {
    pub(super) design: Design<'d>,
    pub(super) modules: Modules<'a>,
    pub(super) dialect: Dialect,
    /// Each with the number of its inputs.
    pub(super) primitives: FxHashMap<&'a str, Rc<(Primitive, usize)>>,
    /// By name and line, since models may define a name twice.
    bodies: FxHashMap<(&'a str, usize), Rc<Body<'a>>>,
    done: FxHashMap<(&'a str, Overrides<'a>), ModuleId>,
}

/// A net or a parameter.
pub(super) struct Signal {
    pub(super) value: Value,
    /// The left and the right index.
    pub(super) range: (i64, i64),
    direction: Option<Direction>,
}

/// The module being read.
pub(super) struct Scope<'a, 'd, 'r> {
    pub(super) reader: &'r mut Reader<'a, 'd>,
    pub(super) module: Module,
    pub(super) signals: FxHashMap<&'a str, Signal>,
    inputs: FxHashSet<Wire>,
    /// Inside an `always` block, what some wires read as.
    pub(super) visible: FxHashMap<Wire, Bit>,
    /// Those of them that the block has read.
    pub(super) read: FxHashSet<Wire>,
}

/// Whether two-bit nets are trits is told from the text, unless `is_mrcs` says.
pub(in crate::format) fn read(
    text: &str,
    design: Design,
    top: Option<&str>,
    is_mrcs: Option<bool>,
) -> Result<Circuit> {
    let tokens = lexer::tokens(text, design.notes)?;
    let modules = Modules::of(&tokens, design.notes)?;
    let is_mrcs = is_mrcs.unwrap_or_else(|| mrcs::is_dialect(&modules));
    let top = modules.top(top)?;
    let dialect = if is_mrcs { Dialect::Mrcs } else { Dialect::Netlist };
    let mut reader = Reader::new(design, modules, dialect);
    let top = reader.module(top, &Overrides::new())?;
    for module in &reader.modules.in_order {
        if !reader.bodies.contains_key(&(module.name, module.line)) {
            reader.design.notes.list("modules that are not used (see --top)", module.name);
        }
    }
    if !is_mrcs {
        return reader.design.finish(top, Language::Verilog);
    }
    let ternary = mrcs::with_ternary_nets(reader.design.flatten(top)?)?;
    reader.design.finish(ternary, Language::Mrcs)
}

impl<'a, 'd> Reader<'a, 'd> {
    pub(super) fn new(design: Design<'d>, modules: Modules<'a>, dialect: Dialect) -> Self {
        let (primitives, bodies, done) = Default::default();
        Self { design, modules, dialect, primitives, bodies, done }
    }

    pub(super) fn body(&mut self, definition: Definition<'a>) -> Result<Rc<Body<'a>>> {
        let key = (definition.name, definition.line);
        if !self.bodies.contains_key(&key) {
            let body = parse::body(definition.tokens, self.design.notes)?;
            self.bodies.insert(key, body.into());
        }
        Ok(self.bodies[&key].clone())
    }

    pub(super) fn instantiable(
        &mut self,
        definition: Definition<'a>,
        overrides: Overrides<'a>,
    ) -> Result<ModuleId> {
        let key = (definition.name, overrides);
        if let Some(&id) = self.done.get(&key) {
            return Ok(id);
        }
        let module = self.module(definition, &key.1)?;
        let id = self.design.add(module)?;
        self.done.insert(key, id);
        Ok(id)
    }

    pub(super) fn module(
        &mut self,
        definition: Definition<'a>,
        overrides: &Overrides<'a>,
    ) -> Result<Module> {
        self.design.open(definition.name)?;
        // With parameters, one definition may be read many times.
        self.design.budget.spend(if overrides.is_empty() { 0 } else { definition.tokens.len() })?;
        let body = self.body(definition)?;
        let module = Module::new(definition.name, definition.line);
        let (signals, inputs, visible, read) = Default::default();
        let mut scope = Scope { reader: self, module, signals, inputs, visible, read };
        scope.declarations(&body, overrides)?;
        scope.module.line = definition.line;
        scope.ports(&body.ports).map_err(|error| error.at_line(definition.line))?;
        for (line, item) in &body.items {
            scope.module.line = *line;
            scope.item(item).map_err(|error| error.at_line(*line))?;
        }
        if scope.reader.dialect == Dialect::Models {
            for names in &body.delayed {
                let [copy, signal] = names.map(|name| scope.target(&Expression::Name(name)));
                scope.module.join(copy?[0], signal?[0]);
            }
        }
        let module = scope.module;
        self.design.close();
        if self.dialect == Dialect::Mrcs && mrcs::is_gate(definition.name) {
            return mrcs::gate(module, &mut self.design).map_err(|e| e.at_line(definition.line));
        }
        Ok(module)
    }
}

impl<'a> Scope<'a, '_, '_> {
    fn declarations(&mut self, body: &Body<'a>, overrides: &Overrides<'a>) -> Result<()> {
        let mut unused: Vec<_> = overrides.iter().rev().collect();
        for (line, item) in &body.items {
            self.module.line = *line;
            let declared = match item {
                Item::Nets { shape, direction, names } => self.nets(shape, *direction, names),
                Item::Parameters { shape, is_local, values } => {
                    values.iter().try_for_each(|(name, default)| {
                        let is_mine = |(key, _): &&(Option<&str>, _)| {
                            !is_local && key.is_none_or(|key| key == *name)
                        };
                        let given = unused.iter().rposition(is_mine).map(|at| unused.remove(at));
                        self.parameter(
                            name,
                            shape,
                            given.and_then(|(_, value)| value.clone()),
                            default,
                        )
                    })
                }
                _ => Ok(()),
            };
            declared.map_err(|error| error.at_line(*line))?;
        }
        let Some((name, _)) = unused.last() else { return Ok(()) };
        let what =
            name.map_or("further parameter".to_owned(), |name| format!("parameter `{name}`"));
        Err(Error::new(format!("`{}` has no {what}", self.module.name))
            .with_help("check the instance against the definition"))
    }

    /// The two ends of a range, and its width.
    pub(super) fn range(&mut self, shape: &Shape<'a>) -> Result<Option<((i64, i64), usize)>> {
        let Some([left, right]) = shape.range.as_deref() else { return Ok(None) };
        let (left, right) = (self.integer(left)?, self.integer(right)?);
        Ok(Some(((left, right), require_width(left.abs_diff(right) as usize + 1)?)))
    }

    fn parameter(
        &mut self,
        name: &'a str,
        shape: &Shape<'a>,
        given: Option<Value>,
        default: &Expression<'a>,
    ) -> Result<()> {
        let range = self.range(shape)?;
        let mut value = match given {
            Some(value) => value,
            None => self.value_of_at_least(default, range.map_or(0, |(_, width)| width))?,
        };
        value.require_constant()?;
        if let Some((_, width)) = range {
            value = Value::unsigned(value.resized(width));
        }
        value.is_signed |= shape.is_signed;
        let range = range.map_or((value.bits.len() as i64 - 1, 0), |(range, _)| range);
        match self.signals.insert(name, Signal { value, range, direction: None }) {
            Some(_) => Err(declared_twice(name)),
            None => Ok(()),
        }
    }

    pub(super) fn nets(
        &mut self,
        shape: &Shape<'a>,
        direction: Option<Direction>,
        names: &[&'a str],
    ) -> Result<()> {
        let declared = self.range(shape)?;
        let (range, width) = declared.unwrap_or(((0, 0), 1));
        for &name in names {
            // A port is declared once for its direction, and perhaps again for its type.
            if let Some(earlier) = self.signals.get_mut(name) {
                let is_turned = direction.zip(earlier.direction).is_some_and(|(a, b)| a != b);
                if earlier.range != range || is_turned || earlier.value.is_constant() {
                    return Err(declared_twice(name));
                }
                earlier.direction = earlier.direction.or(direction);
                earlier.value.is_signed |= shape.is_signed;
                continue;
            }
            self.reader.design.spend_on_bus(name, width)?;
            let step = (range.0 - range.1).signum();
            let wire = |at| match declared {
                Some(_) => self.module.wire(format!("{name}[{}]", range.1 + step * at)),
                None => self.module.wire(name),
            };
            let wires: Vec<_> = (0..width as i64).map(wire).collect();
            if let ([low, high], None, Dialect::Mrcs) = (&wires[..], direction, self.reader.dialect)
            {
                mrcs::declare(&mut self.module, name, [*high, *low]);
            }
            let value = Value {
                bits: wires.into_iter().map(Bit::Wire).collect(),
                is_signed: shape.is_signed,
            };
            self.signals.insert(name, Signal { value, range, direction });
        }
        Ok(())
    }

    fn ports(&mut self, names: &[&'a str]) -> Result<()> {
        for &name in names {
            let direction = self.signals.get_mut(name).and_then(|signal| signal.direction.take());
            let direction = direction.ok_or_else(|| {
                Error::new(format!("port `{name}` has no direction, or is listed twice"))
                    .with_help("declare it once as an input or an output")
            })?;
            let mut wires = self.target(&Expression::Name(name))?;
            self.inputs.extend(wires.iter().filter(|_| direction == Direction::Input));
            wires.reverse();
            self.module.port(name, direction, wires);
        }
        let unlisted = self.signals.iter().filter(|(_, signal)| signal.direction.is_some());
        match unlisted.map(|(name, _)| name).min() {
            Some(name) => Err(Error::new(format!("port `{name}` is not in the module's header"))
                .with_help("list it there, or make it a wire")),
            None => Ok(()),
        }
    }

    fn item(&mut self, item: &Item<'a>) -> Result<()> {
        match item {
            Item::Parameters { .. } | Item::Nets { .. } => Ok(()),
            Item::Assign(target, value) => {
                let wires = self.target(target)?;
                if let Some(&input) = wires.iter().find(|wire| self.inputs.contains(wire)) {
                    return Err(Error::new(format!(
                        "input `{}` is assigned",
                        self.module.name_of(input)
                    ))
                    .with_help("swap the two sides, or make it an output"));
                }
                self.module.name_helpers_after(wires[0]);
                let bits = self.value_of_at_least(value, wires.len())?.bits;
                wires.into_iter().zip(bits).for_each(|(wire, bit)| self.module.assign(wire, bit));
                Ok(())
            }
            Item::Instances { cell, is_primitive, parameters, instances } => {
                instances.iter().try_for_each(|instance| {
                    self.module.line = instance.line;
                    let placed = match is_primitive {
                        true => self.primitive(cell, instance),
                        false => self.instance(cell, parameters, instance),
                    };
                    placed.map_err(|error| error.at_line(instance.line))
                })
            }
            Item::Always { edges, body } => self.always(edges, body),
        }
    }
}

fn declared_twice(name: &str) -> Error {
    Error::new(format!("`{name}` is declared twice, in different ways"))
        .with_help("keep one of the two")
}
