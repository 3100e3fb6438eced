//! The harness for the module that `convert` writes, in which flip-flops are ports.

use super::harness::{Harness, Vectors, instance};
use super::packing::concatenation;
use crate::Circuit;
use crate::circuit::interface::{Interface, Member};
use crate::format::escape::title;
use crate::format::verilog::write::{Names, identifier};
use crate::logic::Radix;

pub(super) fn harness(circuit: &Circuit, vectors: &Vectors) -> Harness {
    let ports = Names::of(circuit).ports.into_iter().map(|port| {
        let slice = |&at| if port.is_input { vectors.stimulus(at) } else { vectors.response(at) };
        let slices: Vec<_> = port.members.iter().map(slice).collect();
        (port.name, concatenation(&slices))
    });
    let dut = instance(&identifier(title(circuit)), &ports.collect::<Vec<_>>());
    Harness {
        items: format!("  wire [{}:0] response;\n\n{dut}", vectors.outputs.high),
        statements: "      #10;\n".to_owned(),
        ..Harness::default()
    }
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
