//! The harness for the user's own Verilog, without a scan chain.
//!
//! The state of a cell cannot be set from outside its model, so its output pins are forced, and
//! its next state is worked out from its input pins. A variable of an `always` block has no such
//! pins: it is assigned, its block is clocked once, and it is read back.

use std::fmt::Write;

use super::harness::{Harness, Vectors, instance};
use super::packing::concatenation;
use super::writer::{Capture, Writer, reference, step, variable};
use super::{launch, timing};
use crate::circuit::coding::{Coding, bit_count};
use crate::circuit::interface::{ClockDomain, Interface, Member, Port, StorageCell};
use crate::format::escape::title;
use crate::format::verilog::write::verbatim_identifier;
use crate::logic::{Radix, TruthTable};
use crate::{ApiName, Circuit, Error, Result};

const TRIT_FUNCTIONS: &str = "
  // The values 0, 1 and 2 are 01, 11 and 10 in the source.
  function [1:0] encode(input [1:0] value);
    encode = value == 0 ? 2'b01 : value == 1 ? 2'b11 : 2'b10;
  endfunction
  function [1:0] decode(input [1:0] code);
    decode = code === 2'b01 ? 2'd0 : code === 2'b11 ? 2'd1 : code === 2'b10 ? 2'd2 : 2'bxx;
  endfunction
";

pub(super) fn harness(
    circuit: &Circuit,
    source: &Interface,
    vectors: &Vectors,
    patterns: usize,
) -> Result<Harness> {
    require_resets_held(circuit, source)?;
    let parameters = if circuit.has_two_cycles() {
        let waits = launch::waits(source.domains.len()).saturating_mul(patterns);
        timing::parameters(&timing::period(circuit.depth()).to_string(), waits)
    } else {
        timing::settle(circuit.depth())
    };
    let mut harness = Harness {
        preamble: timing::TIMESCALE.to_owned(),
        items: format!("  reg [{}:0] response;\n{parameters}", vectors.outputs.high),
        ..Harness::default()
    };
    if !circuit.is_binary() {
        harness.items += TRIT_FUNCTIONS;
    }
    let (forced_ports, forces, samples) = Default::default();
    let mut writer = Writer { circuit, vectors, harness, forced_ports, forces, samples };
    if !source.domains.is_empty() {
        writer.load_task(&source.domains);
    }
    writer.harness.items.push('\n');
    let ports: Vec<_> = (0..).zip(&source.ports).map(|(at, port)| writer.port(at, port)).collect();
    writer.harness.items += &instance(&verbatim_identifier(title(circuit)), &ports);
    for (supply, level) in &source.supplies {
        let (supply, level) = (reference(supply), u8::from(*level));
        _ = writeln!(writer.harness.items, "  initial force {supply} = 1'b{level};");
    }
    source.cells.iter().for_each(|cell| writer.cell(cell));
    writer.force_cell_outputs();
    writer.force_latches(source);
    let captures: Vec<_> = source.domains.iter().map(|domain| writer.capture(domain)).collect();
    writer.harness.statements = writer.settle(&source.domains) + &writer.samples;
    for Capture { before, edge } in &captures {
        _ = write!(writer.harness.statements, "{before}      #SETTLE load;\n{edge}");
    }
    if circuit.has_two_cycles() {
        writer.launch(&source.domains, &captures);
    }
    Ok(writer.harness)
}

fn require_resets_held(circuit: &Circuit, source: &Interface) -> Result<()> {
    let mut shared = source.domains.iter().flat_map(|domain| &domain.shared_resets);
    let Some(&(input, value)) = shared.find(|&&(at, value)| circuit.held_at(at) != Some(value))
    else {
        return Ok(());
    };
    let name = circuit.input_names().nth(input).unwrap_or_default();
    Err(Error::new(format!(
        "`{name}` both resets a register asynchronously and is data that it stores"
    ))
    .with_help(format!("hold it inactive with {}", ApiName::SetInputTo(name, value))))
}

/// A function as nested choices, which give no x where an unknown pin does not matter.
fn expression(rows: &[bool], variables: &[String]) -> String {
    let (Some((first, rest)), (low, high)) =
        (variables.split_first(), rows.split_at(rows.len() / 2))
    else {
        return format!("1'b{}", u8::from(rows[0]));
    };
    match (&*expression(low, rest), &*expression(high, rest)) {
        (low, high) if low == high => low.to_owned(),
        ("1'b0", "1'b1") => first.clone(),
        ("1'b1", "1'b0") => format!("!{first}"),
        (low, high) => format!("({first} ? {high} : {low})"),
    }
}

impl Writer<'_> {
    /// The statement that takes an output from `bits` of the source.
    fn sample(&self, output: usize, bits: &str) -> String {
        let response = self.vectors.response(output);
        match self.vectors.outputs.radices[output] {
            Radix::BINARY => format!("      {response} = {bits};\n"),
            _ => format!("      {response} = decode({bits});\n"),
        }
    }

    fn held(&self, name: &str, radix: Radix) -> String {
        let input = self.circuit.origin.inputs.iter().find(|input| input.name == name);
        Coding::Mrcs.literal(input.map_or(0, |input| input.value), radix)
    }

    /// Declares the wire on a port, and returns the names of both.
    fn port(&mut self, number: usize, port: &Port) -> (String, String) {
        let name =
            if port.name.is_empty() { String::new() } else { verbatim_identifier(&port.name) };
        if port.members.is_empty() {
            return (name, String::new());
        }
        let width = |member: &Member| match *member {
            Member::Input(input) => bit_count(self.vectors.inputs.radices[input]),
            Member::Output(output) => bit_count(self.vectors.outputs.radices[output]),
            Member::LeftOut(_, radix) => bit_count(radix),
            Member::Supply(_) | Member::Open => 1,
        };
        let widths: Vec<_> = port.members.iter().map(width).collect();
        let (wire, total) = (format!("port{number}"), widths.iter().sum::<usize>());
        let (mut drivers, mut low) = (Vec::new(), total);
        for (member, width) in port.members.iter().zip(widths) {
            low -= width;
            drivers.push(match member {
                &Member::Input(input) => self.encoded(input),
                Member::LeftOut(name, radix) => self.held(name, *radix),
                &Member::Supply(level) => format!("1'b{}", u8::from(level)),
                Member::Output(_) | Member::Open => format!("{width}'bz"),
            });
            if let &Member::Output(output) = member {
                let sample = self.sample(output, &format!("{wire}[{}:{low}]", low + width - 1));
                self.samples += &sample;
            }
        }
        let is_driven = drivers.iter().any(|driver| !driver.ends_with("'bz"));
        let value =
            if is_driven { format!(" = {}", concatenation(&drivers)) } else { String::new() };
        _ = writeln!(self.harness.items, "  wire [{}:0] {wire}{value};", total - 1);
        (name, wire)
    }

    fn cell(&mut self, cell: &StorageCell) {
        let instance = reference(&cell.instance);
        let pins = cell.pins.iter().map(|pin| format!("{instance}.{}", step(pin)));
        let states = cell.states.iter().map(|&(at, _)| self.vectors.stimulus(self.state_input(at)));
        let variables: Vec<_> = pins.chain(states).collect();
        let function = |table: &TruthTable| {
            let own: Vec<_> = table.variables().iter().map(|&at| variables[at].clone()).collect();
            expression(table.rows(), &own)
        };
        for (port, bits) in &cell.outputs {
            let (number, high) = (self.forced_ports.len(), bits.len() - 1);
            self.forced_ports.push(format!("{instance}.{}", verbatim_identifier(port)));
            let value = |(bit, table): (usize, _)| {
                let [found, released] =
                    ["found", "released"].map(|name| format!("{name}{number}[{}]", high - bit));
                format!("{found} !== {released} ? {found} : {}", function(table))
            };
            let value = concatenation(&bits.iter().enumerate().map(value).collect::<Vec<_>>());
            let items = &mut self.harness.items;
            _ = writeln!(items, "  reg [{high}:0] found{number}, released{number};");
            // Icarus Verilog follows a forced value only from one whole net to another.
            _ = writeln!(items, "  wire [{high}:0] state{number} = {value};");
        }
        for (at, next) in &cell.states {
            let sample = self.sample(self.circuit.next_state_output(*at), &function(next));
            self.samples += &sample;
        }
    }

    /// Forces the outputs of storage cells to the pattern's state. A user may have injected a fault
    /// there with `force`, which this would undo. So each output is released first, and a value
    /// that the release changes is forced again instead of the state.
    fn force_cell_outputs(&mut self) {
        if self.forced_ports.is_empty() {
            return;
        }
        let each = |statement: fn(usize, &str) -> String| -> String {
            let ports = self.forced_ports.iter().enumerate();
            ports.map(|(number, port)| format!("    {};\n", statement(number, port))).collect()
        };
        self.harness.setup = [
            "    // A value that a release changes is a fault that was forced, and stays.\n",
            "    #SETTLE;\n",
            &each(|number, port| format!("found{number} = {port}")),
            &each(|_, port| format!("release {port}")),
            "    #SETTLE;\n",
            &each(|number, port| format!("released{number} = {port}")),
            &each(|number, port| format!("force {port} = state{number}")),
        ]
        .concat();
    }

    /// A variable that changes may clock or reset those of another domain, so it takes passes.
    fn load_task(&mut self, domains: &[ClockDomain]) {
        let mut loads = String::new();
        for (at, bits) in domains.iter().flat_map(|domain| &domain.registers) {
            let (variable, value) = (variable(bits), self.encoded(self.state_input(*at)));
            _ = writeln!(
                loads,
                "        if ({variable} !== {value}) begin {variable} = {value}; changed = 1; end"
            );
        }
        let passes = domains.len() + 1;
        _ = write!(
            self.harness.items,
            "
  task load;
    integer pass;
    reg changed;
    begin
      changed = 1;
      for (pass = 0; changed && pass < {passes}; pass = pass + 1) begin
        changed = 0;
{loads}        if (changed) #SETTLE;
      end
    end
  endtask
"
        );
    }

    /// Clocks one domain with its resets inactive, and reads what it stored.
    fn capture(&self, domain: &ClockDomain) -> Capture {
        let clocks = |level| domain.clocks.iter().map(move |clock| (clock, level));
        let resets = || domain.resets.iter().map(|(reset, active)| (reset, !active));
        let force =
            |(net, level)| format!("      force {} = 1'b{};\n", reference(net), u8::from(level));
        let before = resets().chain(clocks(!domain.is_rising)).map(force).collect();
        let mut edge: String = clocks(domain.is_rising).map(force).collect();
        edge += "      #SETTLE;\n";
        for (at, bits) in &domain.registers {
            edge += &self.sample(self.circuit.next_state_output(*at), &variable(bits));
        }
        let release = |(net, _)| format!("      release {};\n", reference(net));
        edge.extend(resets().chain(clocks(false)).map(release));
        Capture { before, edge }
    }
}
