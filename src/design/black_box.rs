//! The instances of black boxes in a flat module: an unknown gate for each net on an output, and
//! a buffer that nothing reads for each input.
//!
//! The gates are added last, since the direction of a pin may depend on all other drivers.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::leaf::Leaf;
use super::module::Module;
use super::parts::{BoxPin, Wire, WireInfo};
use crate::library::{Direction, supply_level};
use crate::logic::{Gate, Radix};
use crate::notes::Notes;

const INFERRED: &str = "pins of black boxes that are bidirectional or undeclared are taken as \
    outputs where nothing else drives their nets";

/// The signal pins of `inner` that are `connected`.
pub(super) fn pins(inner: &Module, leaf: &Leaf, connected: &[Option<Wire>]) -> Vec<BoxPin> {
    let supplies: FxHashSet<_> = inner.supplies.iter().map(|&(wire, _)| wire).collect();
    let (mut pins, mut seen) = (Vec::<BoxPin>::new(), FxHashMap::default());
    for port in &inner.ports {
        let (name, direction) = (Arc::<str>::from(port.name.as_str()), port.direction);
        for own in port.wires.iter().filter(|wire| !supplies.contains(wire)) {
            let Some(wire) = connected[own.index()] else { continue };
            // BLIF lists a bidirectional port as both an input and an output.
            let at = *seen.entry(own).or_insert(pins.len());
            match pins.get_mut(at) {
                Some(pin) if pin.direction != direction => pin.direction = Direction::Both,
                Some(_) => {}
                None => {
                    let (port, name) = (Arc::clone(&name), Arc::clone(&leaf.pins[own.index()]));
                    pins.push(BoxPin { name, port, wire, direction, buffer: None });
                }
            }
        }
    }
    pins
}

/// Decides the direction of each pin, and adds the gates.
pub(super) fn place(flat: &mut Module, notes: &mut Notes) {
    if flat.black_boxes.is_empty() {
        return;
    }
    let nets = flat.nets();
    let net = |wire: Wire| nets[wire.index()];
    infer_directions(flat, net, notes);
    let radices = nets.iter().zip(&flat.wires).filter_map(|(&net, info)| Some((net, info.radix?)));
    let radices: FxHashMap<_, _> = radices.collect();
    // Tri-state drivers share a net, and one unknown value stands for them all.
    let mut unknown = FxHashSet::default();
    let mut boxes = std::mem::take(&mut flat.black_boxes);
    for instance in &mut boxes {
        let (name, first) = (flat.cells[instance.placed].name.clone(), flat.nodes.len());
        flat.line = flat.cells[instance.placed].line;
        for pin in &mut instance.pins {
            if pin.direction == Direction::Input {
                pin.buffer = Some(buffer(flat, &name, pin, radices.get(&net(pin.wire)).copied()));
            } else if unknown.insert(net(pin.wire)) {
                flat.gate(pin.wire, Gate::Unknown, &[]).is_optional = false;
            }
        }
        flat.cells[instance.placed].nodes = first..flat.nodes.len();
    }
    flat.black_boxes = boxes;
}

/// Of several such pins on a net that has no driver, the first is the output.
fn infer_directions(flat: &mut Module, net: impl Fn(Wire) -> Wire, notes: &mut Notes) {
    let sources = flat.ports.iter().filter(|port| match port.direction {
        Direction::Both => supply_level(&port.name).is_some(),
        direction => direction == Direction::Input,
    });
    let pins = flat.black_boxes.iter().flat_map(|instance| &instance.pins);
    let outputs = pins.filter(|pin| pin.direction == Direction::Output).map(|pin| pin.wire);
    let mut driven: FxHashSet<_> = (flat.driven().chain(outputs))
        .chain(sources.flat_map(|port| port.wires.iter().copied()))
        .chain(flat.supplies.iter().map(|&(wire, _)| wire))
        .map(&net)
        .collect();
    for instance in &mut flat.black_boxes {
        for pin in instance.pins.iter_mut().filter(|pin| pin.direction == Direction::Both) {
            if driven.insert(net(pin.wire)) {
                pin.direction = Direction::Output;
                notes.list(INFERRED, &format!("{}.{}", flat.cells[instance.placed].name, pin.port));
            } else {
                pin.direction = Direction::Input;
                notes.say(INFERRED);
            }
        }
    }
}

fn buffer(flat: &mut Module, instance: &str, pin: &BoxPin, radix: Option<Radix>) -> Wire {
    let info = &mut flat.wires[pin.wire.index()];
    if info.is_helper {
        // A constant on a pin has no other name in the netlist.
        info.name = format!("{instance}/{}", pin.name);
    }
    let name = format!("{instance}.{}", pin.name);
    let buffer = flat.add_wire(WireInfo { name, radix, is_helper: true, is_internal: true });
    flat.gate(buffer, Gate::Buf, &[pin.wire]).output
}
