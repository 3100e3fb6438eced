//! Turns definitions into the modules of a design.

use super::definitions::{Definition, Definitions};
use super::ports::{Filling, ports};
use super::scope::Scope;
use super::statement::{Call, Keyword, Statement, is_gate, radix_named};
use crate::design::{Design, Language, Module, ModuleId, Wire};
use crate::library::Direction;
use crate::logic::{Digits, Gate, Radix};
use crate::{ApiName, Circuit, Error, Result};

pub(super) struct Elaborator<'a, 't, 'd> {
    definitions: &'a Definitions<'t>,
    pub(super) design: Design<'d>,
    /// By definition, once it is used.
    ids: Vec<Option<ModuleId>>,
    is_balanced: bool,
    /// Those of the module that was finished last, which in the end is the top one.
    buses: Vec<(String, Vec<String>)>,
}

pub(super) fn circuit(
    definitions: &Definitions,
    top: Option<&str>,
    design: Design,
) -> Result<Circuit> {
    let ids = vec![None; definitions.modules.len()];
    let mut elaborator =
        Elaborator { definitions, design, ids, is_balanced: false, buses: Vec::new() };
    let top = definitions.top(top)?;
    let module = elaborator.module(top)?;
    let Elaborator { mut design, ids, is_balanced, buses, .. } = elaborator;
    for (unused, _) in definitions.modules.iter().zip(ids).filter(|(_, id)| id.is_none()) {
        if !unused.is_included && unused.name != top.name {
            let topic = format!("modules that are not used (see {})", ApiName::Top);
            design.notes.list(&topic, &unused.name);
        }
    }
    let mut circuit = design.finish(module, Language::Other)?;
    circuit.origin.is_balanced = is_balanced;
    circuit.origin.buses.extend(buses);
    // The file has no clocks or cells, so its gates say all. Only a black box is more than those.
    if circuit.origin.black_boxes.is_empty() {
        circuit.origin.schematic = None;
    }
    for (name, normal_value) in &definitions.test_inputs {
        circuit.mark_test_input(name, *normal_value);
    }
    Ok(circuit)
}

impl Elaborator<'_, '_, '_> {
    /// Statements come in any order, so each kind is read before those that depend on it.
    fn module(&mut self, definition: &Definition) -> Result<Module> {
        self.design.open(&definition.name)?;
        let mut scope = Scope::of(definition);
        self.is_balanced |= scope.digits == Digits::Balanced;
        for pass in [Self::declare_buses, Self::declare_nets, Self::connect] {
            for (line, statement) in &definition.statements {
                scope.module.line = *line;
                pass(self, &mut scope, statement).map_err(|error| error.at_line(*line))?;
            }
        }
        self.design.close();
        scope.tie_supplies(self.design.notes);
        if self.design.tie.is_none() && !self.design.library.is_black_box(&definition.name) {
            scope.require_driven()?;
        }
        if scope.digits == Digits::Balanced
            && definition.defaults.radix.is_none()
            && !scope.has_trits()
        {
            let line = definition.statements.first().map_or(definition.line, |(line, _)| *line);
            return Err(Error::new("the digits are balanced, but no net is ternary")
                .with_help("declare RADIX(3)")
                .at_line(line));
        }
        self.buses = scope.buses();
        scope.module.line = definition.line;
        Ok(scope.finish())
    }

    fn declare_buses(&mut self, scope: &mut Scope, statement: &Statement) -> Result<()> {
        let Statement::Declaration(Keyword::Bus, names) = statement else { return Ok(()) };
        names.iter().try_for_each(|name| scope.declare_bus(name, &mut self.design))
    }

    /// The ports, and every radix that is not the default.
    fn declare_nets(&mut self, scope: &mut Scope, statement: &Statement) -> Result<()> {
        match statement {
            Statement::Declaration(keyword @ (Keyword::Input | Keyword::Output), names) => {
                let is_input = *keyword == Keyword::Input;
                let direction = if is_input { Direction::Input } else { Direction::Output };
                names.iter().try_for_each(|name| scope.declare_port(name, direction))
            }
            Statement::Declaration(Keyword::Radix, names) => {
                let radix = radix_named(&names[0])?;
                let wires = scope.all_wires(&names[1..], &mut self.design)?;
                wires.into_iter().try_for_each(|wire| scope.declare_radix(wire, radix))
            }
            Statement::Assignment(targets, call) => {
                let Some(id) = self.module_called(call)? else { return Ok(()) };
                let (radices, wires) = (self.output_radices(id), self.targets(scope, targets, id)?);
                wires.into_iter().zip(radices).try_for_each(|it| scope.declare_radix(it.0, it.1))
            }
            _ => Ok(()),
        }
    }

    fn connect(&mut self, scope: &mut Scope, statement: &Statement) -> Result<()> {
        let Statement::Assignment(targets, call) = statement else { return Ok(()) };
        let outputs = scope.all_wires(targets, &mut self.design)?;
        outputs.iter().try_for_each(|&wire| scope.drive(wire))?;
        scope.module.name_helpers(&targets[0]);
        match self.module_called(call)? {
            Some(id) => self.instance(scope, (id, call), &targets[0], &outputs),
            None if targets.len() > 1 && self.gate_width(scope, call)? == 1 => {
                Err(Error::new(format!("{} drives one net, not {}", call.keyword, outputs.len()))
                    .with_help("give each net a statement of its own, or use a module"))
            }
            None => self.gates(scope, call, &outputs),
        }
    }

    /// None for a gate.
    pub(super) fn module_called(&mut self, call: &Call) -> Result<Option<ModuleId>> {
        let definitions = self.definitions;
        let Some(index) = definitions.index(call.keyword) else {
            return is_gate(call.keyword).then_some(None).ok_or_else(|| self.not_known(call));
        };
        if self.ids[index].is_none() {
            let module = self.module(&definitions.modules[index])?;
            self.ids[index] = Some(self.design.add(module)?);
        }
        Ok(self.ids[index])
    }

    fn not_known(&self, call: &Call) -> Error {
        let modules = self.definitions.modules.iter().map(|module| &*module.name);
        let gates = Gate::PLAIN.map(|(name, _)| name).into_iter().chain(Gate::PARAMETRIC);
        Error::new(format!("unknown gate or module `{}`", call.keyword)).suggesting(
            call.keyword,
            modules.chain(gates.map(|name| -> &str { name })),
            "define it with MODULE, or INCLUDE the file that does",
        )
    }

    /// Of each digit.
    pub(super) fn output_radices(&self, id: ModuleId) -> Vec<Radix> {
        let module = self.design.module(id);
        let wires = ports(module, Direction::Output).flat_map(|port| &port.wires);
        wires.filter_map(|wire| module.wires[wire.index()].radix).collect()
    }

    /// The wires that an instance drives. They must fill its outputs.
    fn targets(
        &mut self,
        scope: &mut Scope,
        names: &[impl AsRef<str>],
        id: ModuleId,
    ) -> Result<Vec<Wire>> {
        let mut filling = Filling::of(self.design.module(id), Direction::Output);
        names.iter().try_for_each(|name| filling.add(scope.wires(name.as_ref())?))?;
        Ok(filling.finish()?.into_iter().map(|(_, outer)| outer).collect())
    }
}
