//! Builds the gates and instances of one statement, with those that are nested in it.

use super::elaborate::Elaborator;
use super::gate::Spelling;
use super::ports::{Filling, ports};
use super::scope::Scope;
use super::statement::{Argument, Call};
use crate::design::{Instance, Label, ModuleId, Wire};
use crate::library::Direction;
use crate::logic::{Digits, Gate, Radix};
use crate::{Error, Result};

/// In balanced digits, these are not what their names say.
const ARITHMETIC: [Gate; 6] =
    [Gate::Sum, Gate::Prod, Gate::GfSum, Gate::GfProd, Gate::Tsum, Gate::Tprod];

impl Elaborator<'_, '_, '_> {
    /// Without a name of its own, it has the `default_name`.
    pub(super) fn instance(
        &mut self,
        scope: &mut Scope,
        (id, call): (ModuleId, &Call),
        default_name: &str,
        outputs: &[Wire],
    ) -> Result<()> {
        let name = call.instance.as_deref().unwrap_or(default_name).to_owned();
        if !scope.instance_names.insert(name.clone()) {
            return Err(Error::new(format!("two instances are named `{name}`"))
                .with_help("name each before its inputs, as in s, c = adder first(a, b)"));
        }
        let mut filling = Filling::of(self.design.module(id), Direction::Input);
        for argument in &call.arguments {
            filling.add(self.argument(scope, argument, filling.next_radix())?)?;
        }
        let mut connections = filling.finish()?;
        let inner = ports(self.design.module(id), Direction::Output).flat_map(|port| &port.wires);
        connections.extend(inner.copied().zip(outputs.iter().copied()));
        let line = scope.module.line;
        let instance = Instance { name, label: Label::Given, module: id, connections, line };
        scope.module.instances.push(instance);
        Ok(())
    }

    /// One gate or flip-flop for each of `outputs`, which reads one member of each bus. Or else one
    /// gate that [reads all](Self::reads_all_members).
    pub(super) fn gates(&mut self, scope: &mut Scope, call: &Call, outputs: &[Wire]) -> Result<()> {
        let (width, radix) = (outputs.len(), scope.radix(outputs[0]));
        let data = call.flip_flop_data(scope.module.name_of(outputs[0]))?;
        let reads_all = self.reads_all_members(scope, call)?;
        if reads_all && width > 1 {
            return Err(Error::new(format!(
                "{} of one bus drives one net, not {width}",
                call.keyword
            ))
            .with_help("it reads every member; to copy or invert a bus, use BUF or NOT"));
        }
        let mut columns = Vec::new();
        for (pin, argument) in
            data.map_or(&call.arguments[..], std::slice::from_ref).iter().enumerate()
        {
            let wanted = match pin {
                _ if call.is_converting() => None,
                0 if call.is("MUX") && reads_all => {
                    Radix::new(self.width(scope, &call.arguments[1])?).ok()
                }
                0 if call.is("MUX") => Radix::new(call.arguments.len() - 1).ok(),
                _ => Some(radix),
            };
            let wires = self.argument(scope, argument, wanted)?;
            if !reads_all && ![1, width].contains(&wires.len()) {
                let (keyword, given) = (call.keyword, wires.len());
                return Err(Error::new(format!(
                    "input {} of {keyword} has {given} digits, but its output has {width}",
                    pin + 1
                ))
                .with_help(
                    "a gate on buses drives a BUS of their width; MAX(a) makes one net of a bus",
                ));
            }
            columns.push(wires);
        }
        self.design.budget.spend(width * columns.len().max(1))?;
        let mut last: Option<(Spelling, Gate)> = None;
        for (member, &output) in outputs.iter().enumerate() {
            let inputs = match width {
                1 => columns.concat(),
                _ => columns.iter().map(|wires| wires[member % wires.len()]).collect(),
            };
            if data.is_some() {
                scope.module.flip_flop(output, inputs[0]);
                continue;
            }
            let first = inputs.first().map(|&input| scope.radix(input));
            let spelling = Spelling::of(scope.digits, first, scope.radix(output));
            let gate = match last.take().filter(|(earlier, _)| *earlier == spelling) {
                Some((_, gate)) => gate,
                None => call.gate(inputs.len(), spelling)?,
            };
            if spelling.output == Digits::Balanced && ARITHMETIC.contains(&gate) {
                let topic =
                    "these gates count - 0 + as 0 1 2; for balanced arithmetic, write a TABLE";
                self.design.notes.list(topic, scope.module.name_of(output));
            }
            scope.module.gate(output, gate.clone(), &inputs).is_optional = false;
            last = Some((spelling, gate));
        }
        Ok(())
    }

    /// Its wires. A nested gate whose inputs do not decide its radix has the `wanted` one.
    fn argument(
        &mut self,
        scope: &mut Scope,
        argument: &Argument,
        wanted: Option<Radix>,
    ) -> Result<Vec<Wire>> {
        let call = match argument {
            Argument::Net(name) => return scope.all_wires(&[name], &mut self.design),
            Argument::Call(call) => call,
        };
        let module = self.module_called(call)?;
        let radices = match module {
            Some(id) if ports(self.design.module(id), Direction::Output).count() != 1 => {
                let name = call.keyword;
                return Err(Error::new(format!(
                    "`{name}` cannot be nested: it has not one output"
                ))
                .with_help(format!("name its outputs, as in s, c = {name}(a, b)")));
            }
            Some(id) => self.output_radices(id),
            None => {
                let radix = self.radix(scope, argument)?.or(wanted).unwrap_or(scope.default_radix);
                vec![radix; self.gate_width(scope, call)?]
            }
        };
        let helper = |radix| {
            let wire = scope.module.helper();
            scope.module.set_radix(wire, radix);
            wire
        };
        let outputs: Vec<_> = radices.into_iter().map(helper).collect();
        match module {
            Some(id) => {
                let name = scope.module.name_of(outputs[0]).to_owned();
                self.instance(scope, (id, call), &name, &outputs)?;
            }
            None => self.gates(scope, call, &outputs)?,
        }
        Ok(outputs)
    }
}
