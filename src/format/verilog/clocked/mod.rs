//! Writes a schematic as structural Verilog, with its clocks, resets and library cells.

mod register;
mod wires;

use std::fmt::Write;

use rustc_hash::FxHashMap;
use wires::Wires;

use super::write::{function_module, kept_identifier, literal, primitive, range};
use crate::circuit::clocking::Trigger;
use crate::circuit::coding::Coding;
use crate::circuit::schematic::{Instance, PlainGate, Register, Schematic, Signal, Storage};
use crate::format::escape::unused_prefix;
use crate::format::mvl::test_input_remark;
use crate::logic::{Function, Gate, Radix, Shape};
use crate::{ApiName, Error, Result};

/// A gate of MRCS is read as a table, so a wider one is written as several.
const MOST_MRCS_INPUTS: usize = 6;

struct Writer<'a> {
    schematic: &'a Schematic,
    wires: Wires,
    body: String,
    /// The modules of gates and flip-flops, and the name of each by its text without one.
    modules: String,
    module_names: FxHashMap<String, String>,
    functions: FxHashMap<(Gate, Vec<Radix>, Radix), String>,
    /// The names of their instances, and of helper wires, are this and a number.
    prefix: String,
    count: usize,
}

/// `test_inputs` are 0 in normal use.
pub(crate) fn write(schematic: &Schematic, test_inputs: &[Signal]) -> Result<String> {
    require_writable(schematic)?;
    let (body, modules, module_names, functions) = Default::default();
    let (wires, prefix) = (Wires::of(schematic), unused_prefix("g", schematic.names()));
    let mut writer =
        Writer { schematic, wires, body, modules, module_names, functions, prefix, count: 0 };
    schematic.instances.iter().for_each(|instance| writer.instance(instance));
    for storage in &schematic.storage {
        if let Storage::Plain(register) = storage {
            writer.register(register);
        }
    }
    schematic.gates.iter().try_for_each(|gate| writer.gate(gate))?;

    let Writer { wires, body, modules, .. } = writer;
    let is_binary = schematic.signals.iter().all(|signal| signal.radix == Radix::BINARY);
    let mut text = String::from(match schematic.coding {
        _ if is_binary => "",
        Coding::Binary => "// A net of radix m carries 0 to m - 1 as a binary number.\n",
        Coding::Mrcs => "// As in MRCS, a ternary net carries 0, 1 and 2 as 01, 11 and 10.\n",
    });
    for name in test_inputs.iter().flat_map(|&input| wires::as_read_back(schematic, input)) {
        _ = writeln!(text, "// {}", test_input_remark(&name, 0));
    }
    let (name, Wires { ports, declarations, assignments, .. }) =
        (kept_identifier(&schematic.name), wires);
    Ok(format!(
        "{text}module {name} (\n{ports}\n);\n{declarations}\n{body}{assignments}endmodule\n{modules}"
    ))
}

pub(crate) fn require_writable(schematic: &Schematic) -> Result<()> {
    for storage in &schematic.storage {
        if let Storage::Plain(Register { state, clocking, .. }) = storage
            && clocking.trigger != Trigger::Feedback
            && register::module(schematic.radix(*state), clocking).is_none()
        {
            let name = schematic.name_of(*state);
            return Err(Error::new(format!(
                "the source does not show how `{name}` is clocked or reset"
            ))
            .with_help(format!(
                "give the library of its cell with {}, or write .mvl",
                ApiName::Libraries
            )));
        }
    }
    if let Some(cell) = &schematic.parameterised {
        return Err(Error::new(format!(
            "an instance of the black box `{cell}` sets parameters, which would be lost"
        ))
        .with_help(format!(
            "wrap it in a module without parameters, and give that to {}",
            ApiName::BlackBox
        )));
    }
    match schematic.gates.iter().find(|gate| gate.gate == Gate::Unknown) {
        Some(gate) => Err(Error::new(format!(
            "`{}` is unknown, and no instance stands for it",
            schematic.name_of(gate.output)
        ))
        .with_help("write .mvl, or start from the netlist that has the black box")),
        None => Ok(()),
    }
}

impl Writer<'_> {
    fn new_name(&mut self) -> String {
        self.count += 1;
        format!("{}{}", self.prefix, self.count)
    }

    fn instance(&mut self, instance: &Instance) {
        let ports = || instance.connections.chunk_by(|a, b| a.port == b.port);
        // The pins of a black box that nothing declares may have only numbers.
        let position =
            |port: &str| port.parse::<usize>().ok().filter(|&at| at > 0 && at <= 1 << 16);
        let is_by_position = ports().all(|pins| position(&pins[0].port).is_some());
        let mut connections = Vec::new();
        for pins in ports() {
            let nets: Vec<_> = pins.iter().map(|pin| self.wires.name(pin.signal)).collect();
            let nets = if let [net] = nets[..] {
                net.to_owned()
            } else {
                format!("{{{}}}", nets.join(", "))
            };
            match position(&pins[0].port).filter(|_| is_by_position) {
                Some(at) => {
                    connections.resize(connections.len().max(at), String::new());
                    connections[at - 1] = nets;
                }
                None => connections.push(format!(".{}({nets})", kept_identifier(&pins[0].port))),
            }
        }
        let (cell, name) = (kept_identifier(&instance.cell), self.wires.instance(&instance.name));
        _ = writeln!(self.body, "  {cell} {name} ({});", connections.join(", "));
    }

    /// The name of a module with this text after its name. MRCS knows its gates by their names.
    fn module(&mut self, kind: &str, is_mrcs_gate: bool, text: String) -> String {
        let number = self.module_names.len() + 1;
        let name = self.module_names.entry(text).or_insert_with_key(|text| {
            let name = match is_mrcs_gate {
                true => format!("f_{}{number}_bet", kind.to_uppercase()),
                false => kept_identifier(&format!("{}_{kind}_{number}", self.schematic.name)),
            };
            _ = write!(self.modules, "\nmodule {name} {text}");
            name
        });
        name.clone()
    }

    fn register(&mut self, register: &Register) {
        let [state, data] =
            [register.state, register.data].map(|it| self.wires.name(it).to_owned());
        if register.clocking.trigger == Trigger::Feedback {
            _ = writeln!(self.body, "  assign {state} = {data};");
            return;
        }
        let radix = self.schematic.radix(register.state);
        let text = register::module(radix, &register.clocking).expect("it is writable");
        let kind =
            if matches!(register.clocking.trigger, Trigger::Edge(..)) { "dff" } else { "latch" };
        let is_trit = self.schematic.coding == Coding::Mrcs && radix == Radix::TERNARY;
        let (module, name) = (self.module(kind, is_trit, text), self.new_name());
        let controls = register::controls(&register.clocking);
        let controls: Vec<_> = controls.into_iter().map(|it| self.wires.name(it)).collect();
        _ = writeln!(self.body, "  {module} {name} ({state}, {data}, {});", controls.join(", "));
    }

    fn gate(&mut self, PlainGate { gate, output, inputs }: &PlainGate) -> Result<()> {
        let operand = |&it: &Signal| (self.wires.name(it).to_owned(), self.schematic.radix(it));
        let (target, mut operands): (_, Vec<_>) =
            (operand(output), inputs.iter().map(operand).collect());
        while self.schematic.coding == Coding::Mrcs && operands.len() > MOST_MRCS_INPUTS {
            let Some(operator) = gate.operator_alone() else { break };
            let partial = (self.new_name(), target.1);
            _ = writeln!(self.body, "  wire {}{};", range(partial.1), partial.0);
            let first: Vec<_> = operands.splice(..MOST_MRCS_INPUTS, [partial.clone()]).collect();
            self.function(operator, &partial, &first)?;
        }
        match self.wires.is_literal(*output) {
            true => Ok(()),
            false => self.function(gate.clone(), &target, &operands),
        }
    }

    fn function(
        &mut self,
        gate: Gate,
        output: &(String, Radix),
        inputs: &[(String, Radix)],
    ) -> Result<()> {
        let function = Function::new(gate, inputs.iter().map(|it| it.1).collect(), output.1)?;
        let terminals: Vec<_> =
            [output].into_iter().chain(inputs).map(|it| it.0.as_str()).collect();
        let (coding, list) = (self.schematic.coding, terminals.join(", "));
        let statement = match (function.shape(), primitive(&function)) {
            (Shape::Table(rows), _) if inputs.is_empty() => {
                format!("assign {list} = {}", literal(rows[0], output.1, coding))
            }
            (_, Some(keyword)) => format!("{keyword} ({list})"),
            _ => {
                let key = (function.gate().clone(), function.inputs().to_vec(), output.1);
                let module = self.functions.get(&key).cloned().unwrap_or_else(|| {
                    let kind = function.gate().keyword().to_lowercase();
                    self.module(&kind, coding == Coding::Mrcs, function_module(&function, coding))
                });
                self.functions.insert(key, module.clone());
                format!("{module} {} ({list})", self.new_name())
            }
        };
        _ = writeln!(self.body, "  {statement};");
        Ok(())
    }
}
