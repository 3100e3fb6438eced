//! The harness for the module that `convert` writes, in which flip-flops are ports.

use super::harness::{Harness, Vectors, instance};
use super::packing::concatenation;
use super::timing;
use crate::circuit::interface::{Interface, Member};
use crate::format::escape::title;
use crate::format::verilog::write::{Names, identifier};
use crate::logic::Radix;
use crate::{ApiName, Circuit, Result};

/// The converted module has no delays, so one picosecond is enough.
const PERIOD: &str = "0.001";

pub(super) fn harness(circuit: &Circuit, vectors: &Vectors, patterns: usize) -> Result<Harness> {
    circuit.require_known().map_err(|error| {
        error.with_help(format!(
            "a circuit with unknown nets cannot be converted; {} writes a testbench for its own \
             Verilog",
            ApiName::SourceDut
        ))
    })?;
    let ports = Names::of(circuit).ports.into_iter().map(|port| {
        let slice = |&at| if port.is_input { vectors.stimulus(at) } else { vectors.response(at) };
        let slices: Vec<_> = port.members.iter().map(slice).collect();
        (port.name, concatenation(&slices))
    });
    let dut = instance(&identifier(title(circuit)), &ports.collect::<Vec<_>>());
    let items = format!("  wire [{}:0] response;\n\n{dut}", vectors.outputs.high);
    if !circuit.has_two_cycles() {
        return Ok(Harness { items, statements: "      #10;\n".to_owned(), ..Harness::default() });
    }
    Ok(Harness {
        preamble: timing::TIMESCALE.to_owned(),
        items: timing::parameters(PERIOD, patterns) + &items,
        statements: "      #SETTLE;\n".to_owned(),
        launch: "      stimulus = second;\n      #PERIOD;\n".to_owned(),
        ..Harness::default()
    })
}

/// Whether the converted module has the very ports of the source.
pub(super) fn fits(circuit: &Circuit, source: &Interface) -> bool {
    let converted = Names::of(circuit).ports;
    let mut converted: Vec<_> = converted
        .into_iter()
        .map(|port| {
            let member = if port.is_input { Member::Input } else { Member::Output };
            (port.name, port.members.into_iter().map(member).collect::<Vec<_>>())
        })
        .collect();
    let mut own: Vec<_> =
        source.ports.iter().map(|port| (identifier(&port.name), port.members.clone())).collect();
    [&mut converted, &mut own].into_iter().for_each(|ports| ports.sort_by(|a, b| a.0.cmp(&b.0)));
    converted == own && circuit.functions().iter().all(|it| it.output() == Radix::BINARY)
}
