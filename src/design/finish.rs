//! From a flat module to a circuit, with what later steps need to know of the design.

use std::sync::Arc;

use super::cone::Nets;
use super::flat::Flat;
use super::module::Module;
use super::naming::{Naming, prefer_ports};
use super::parts::Wire;
use super::ports::Ports;
use super::sweep::Sweep;
use super::{black_box, interface, pins, resets, review, schematic};
use crate::circuit::coding::Coding;
use crate::circuit::schematic::{Schematic, Use};
use crate::circuit::{Hierarchy, LeftOut, LeftOutInput, Origin};
use crate::library::Library;
use crate::logic::Radix;
use crate::notes::Notes;
use crate::{Circuit, Result};

/// Whether a testbench could be written for the file itself, and how it spells values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    Verilog,
    Mrcs,
    Other,
}

pub(crate) fn into_circuit(
    mut module: Module,
    library: &Library,
    language: Language,
    tie: Option<u8>,
    notes: &mut Notes,
) -> Result<Circuit> {
    review::note_cells(&module, notes);
    black_box::place(&mut module, notes);
    let has_library = library.has_vendor_files;
    let mut of_wire = module.nets();
    let ports = &Ports::of(&mut module, &of_wire, has_library, notes);
    prefer_ports(&mut of_wire, ports);
    let nets = &Nets::of(&module, of_wire);
    let (sweep, names) = (Sweep::of(nets, ports, notes), Naming::of(nets, ports));
    let flat = &Flat { nets, ports, sweep, names };
    let (mut circuit, tied) = flat.circuit(library.radix, tie, notes)?;

    let cells = pins::cells(flat, &circuit);
    let left_out = LeftOut {
        gates: flat.sweep.control_gates,
        inputs: flat.sweep.control_inputs.len(),
        pins: cells.left_out_pins(),
    };
    let resets = resets::resetting_inputs(flat, notes);
    let name = |wire: Wire| flat.names.own(wire).to_owned();
    let buses = module
        .ports
        .iter()
        .filter(|port| port.wires.iter().any(|&wire| module.name_of(wire) != port.name));
    circuit.origin = Origin {
        cells,
        hierarchy: hierarchy(flat, &circuit),
        black_boxes: pins::black_boxes(flat, &circuit),
        has_library,
        is_balanced: language == Language::Mrcs,
        left_out,
        inputs: left_out_inputs(flat, &circuit, &resets),
        resets: resets.iter().map(|&(wire, value)| (name(wire), value.into())).collect(),
        buses: buses
            .map(|bus| (bus.name.clone(), bus.wires.iter().copied().map(name).collect()))
            .chain(module.inner_buses.iter().cloned())
            .collect(),
        interface: (language != Language::Other)
            .then(|| interface::of(flat, &circuit, &tied, language == Language::Mrcs)),
        schematic: (!module.flip_flops.is_empty())
            .then(|| Arc::new(spelt(schematic::of(flat, &circuit, library, tie), language))),
        spice: None,
    };
    Ok(circuit)
}

fn hierarchy(flat: &Flat, circuit: &Circuit) -> Hierarchy {
    let (module, nets) = (flat.nets.module, flat.nets);
    let mut owners = vec![None; if module.scopes.is_empty() { 0 } else { circuit.net_count() }];
    let states = module.flip_flops.iter().map(|it| (it.state, it.scope));
    for (wire, scope) in module.nodes.iter().map(|it| (it.output, it.scope)).chain(states) {
        if let Some(net) = scope.and_then(|_| flat.net_in(circuit, wire)) {
            owners[net.index()] = scope;
        }
    }
    let joined = module.wires.iter().zip(&nets.of_wire);
    let joined = joined.filter(|(info, net)| !info.is_helper && info.name != module.name_of(**net));
    let joined = joined.map(|(info, net)| (&info.name, net));
    let alias = |(name, &wire): (&String, _)| {
        circuit.find_net(flat.names.own(nets.net(wire))).map(|net| (name.clone(), net))
    };
    let on_ports = module.aliases.iter().map(|(name, wire)| (name, wire));
    let aliases = joined.chain(on_ports).filter_map(alias).collect();
    Hierarchy { instances: module.scopes.clone(), owners, aliases }
}

/// Verilog that has one bit for a net of a greater radix cannot be simulated, and sets no coding.
fn spelt(schematic: Schematic, language: Language) -> Schematic {
    let is_binary = schematic.signals.iter().all(|signal| signal.radix == Radix::BINARY);
    let coding = match language {
        Language::Mrcs => Coding::Mrcs,
        Language::Verilog if is_binary => Coding::Binary,
        _ => return schematic.with_conventions(),
    };
    Schematic { coding, is_verilog: true, ..schematic }.with_clock()
}

/// A supply rests at its level, a reset at the value that is inactive, and a clock at 0.
fn left_out_inputs(flat: &Flat, circuit: &Circuit, resets: &[(Wire, bool)]) -> Vec<LeftOutInput> {
    let terminals = flat.ports.terminals.iter().filter(|terminal| match terminal.used_as {
        Use::Input => flat.net_in(circuit, terminal.wire).is_none(),
        used_as => matches!(used_as, Use::Supply(_)),
    });
    let input = |wire: Wire| {
        let level = flat.ports.levels.get(&wire).copied();
        LeftOutInput {
            name: flat.names.own(wire).to_owned(),
            radix: flat.nets.module.wires[wire.index()].radix.unwrap_or(Radix::BINARY),
            value: level.unwrap_or_else(|| resets.contains(&(wire, false))).into(),
            is_supply: level.is_some(),
            is_set: false,
        }
    };
    terminals.map(|terminal| input(terminal.wire)).collect()
}
