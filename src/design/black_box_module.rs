//! The module of a black box, which has ports and nothing else.

use super::leaf::{Leaf, LeafKind};
use super::module::Module;
use crate::library::{DeclaredPin, Direction, Outline, Pin, supply_level};
use crate::{Error, Result, bus};

/// A port for each of `pins`, as wide as `widths` says or else as declared. A pin whose direction
/// nothing declares is bidirectional.
pub(super) fn of(name: &str, outline: &Outline, pins: &[Pin], widths: &[usize]) -> Result<Module> {
    let mut module = Module::new(name, 0);
    for (at, pin) in pins.iter().enumerate() {
        let undeclared = [DeclaredPin::new(pin.name, Direction::Both)];
        let declared = match outline.pins(pin.name).filter(|pins| !pins.is_empty()) {
            Some(declared) => declared,
            None if outline.ports.is_empty() || supply_level(pin.name).is_some() => &undeclared,
            None => return Err(unknown_pin(name, pin.name, outline)),
        };
        let names = match widths.get(at).copied().filter(|&width| width != declared.len()) {
            None => declared.iter().map(|pin| pin.name.clone()).collect(),
            Some(0 | 1) => vec![pin.name.to_owned()],
            Some(width) => bus::members(pin.name, width as u32 - 1, 0),
        };
        let DeclaredPin { direction, supply, radix, .. } = declared[0];
        let wires: Vec<_> = names.into_iter().map(|name| module.wire(name)).collect();
        for &wire in &wires {
            module.wires[wire.index()].radix = radix;
            module.supplies.extend(supply.map(|level| (wire, level)));
        }
        let direction = match declared.iter().all(|pin| pin.direction == direction) {
            true if direction != Direction::Both => direction,
            _ => pin.direction.unwrap_or(Direction::Both),
        };
        module.port(pin.name, direction, wires);
    }
    Ok(module)
}

fn unknown_pin(cell: &str, pin: &str, outline: &Outline) -> Error {
    Error::new(format!("cell `{cell}` has no pin `{pin}`")).suggesting(
        pin,
        outline.ports.iter().map(|port| port.name.as_str()),
        "check that the netlist was made for this library",
    )
}

/// Makes a leaf of a module, and marks the ports that are named as supplies.
pub(super) fn leaf(module: &mut Module) -> Leaf {
    for port in module.ports.iter().filter(|port| port.direction != Direction::Output) {
        if let (Some(level), &[wire]) = (supply_level(&port.name), &port.wires[..]) {
            module.supplies.push((wire, level));
        }
    }
    Leaf::new(&module.name, &module.wires, &module.ports, LeafKind::BlackBox)
}
