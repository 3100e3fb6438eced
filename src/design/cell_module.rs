//! A module for each cell that the netlist uses without defining.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::characterise::characterise;
use super::leaf::{Leaf, LeafKind};
use super::logic::Bit;
use super::module::Module;
use super::parts::Wire;
use crate::circuit::Net;
use crate::library::{
    Cell, Direction, Formula, Library, Meaning, Named, NamedFlipFlop, Pin, Role, supply_level,
};
use crate::logic::{Gate, Radix};
use crate::{Circuit, Error, Result};

/// The module has a port for each of `pins`, in their order, and `widths` says how wide the netlist
/// declares each. A cell that cannot be used gets one too, so that all such can be named at once.
pub(super) fn of(library: &Library, name: &str, pins: &[Pin], widths: &[usize]) -> (Module, Leaf) {
    let mut module = Module::new(name, 0);
    // In BLIF, Yosys gives a word-level cell a pin for each bit, as in `$and A[0]=p A[1]=q`.
    let is_word_level = name.starts_with('$') && !name.starts_with("$_");
    let is_bus = |&(at, pin): &(usize, &Pin)| {
        widths.get(at).is_some_and(|&width| width > 1) || is_word_level && pin.name.contains('[')
    };
    let bus = pins.iter().enumerate().find(is_bus).map(|(_, pin)| pin.name);
    let kind = library.meaning(name, pins).and_then(|meaning| match meaning {
        Meaning::Defined(cell) => defined(&mut module, cell, pins),
        Meaning::Netlist(_) | Meaning::Named { .. } if bus.is_some() => {
            Err(bus_on_pin(bus.unwrap_or_default()))
        }
        Meaning::Netlist(cell) => gates(&mut module, pins, None, |it| copy(cell, it, pins)),
        Meaning::Named { named, is_guess } => {
            let guess = is_guess.then(|| named.describe(pins));
            gates(&mut module, pins, guess, |module| {
                build(&named, module);
                Ok(())
            })
        }
        Meaning::Physical(kind) => {
            module = shell(name, pins, widths);
            Ok(LeafKind::Physical(kind))
        }
    });
    let mut kind = kind.unwrap_or_else(|error| {
        module = shell(name, pins, widths);
        LeafKind::Unusable(error)
    });
    for port in module.ports.iter().filter(|port| port.direction == Direction::Input) {
        let is_read = module.nodes.iter().any(|node| node.inputs.contains(&port.wires[0]));
        let level = supply_level(&port.name).filter(|_| !is_read);
        module.supplies.extend(level.map(|level| (port.wires[0], level)));
    }
    if let LeafKind::Gates { storage, roles, .. } = &mut kind {
        module.supplies.iter().for_each(|&(pin, level)| roles[pin.index()] = Role::Supply(level));
        let is_binary = |radix: Option<Radix>| radix.is_none_or(|radix| radix == Radix::BINARY);
        if !module.flip_flops.is_empty() && module.wires.iter().all(|wire| is_binary(wire.radix)) {
            *storage = characterise(&module).ok().map(Arc::new);
        }
    }
    let leaf = Leaf::new(name, &module.wires, &module.ports, kind);
    (module, leaf)
}

/// The message follows the cell's name.
pub(super) fn bus_on_pin(pin: &str) -> Error {
    Error::new(format!("has one net on each pin, but `{pin}` is on a bus")).with_help(
        "connect one net, which has the cell's radix; or define the cell as a module. For the \
         word-level cells of Yosys, run `techmap` before writing the netlist",
    )
}

/// A module with nothing but inputs.
fn shell(name: &str, pins: &[Pin], widths: &[usize]) -> Module {
    let mut module = Module::new(name, 0);
    for (at, pin) in pins.iter().enumerate() {
        let wires =
            (0..widths.get(at).map_or(1, |&width| width.max(1))).map(|_| module.wire(pin.name));
        let wires = wires.collect();
        module.port(pin.name, Direction::Input, wires);
    }
    module
}

fn defined(module: &mut Module, cell: Arc<Cell>, pins: &[Pin]) -> Result<LeafKind> {
    let wires: Vec<_> = cell.pins.iter().map(|pin| module.wire(&*pin.name)).collect();
    for &Pin { name, .. } in pins {
        match cell.port(name).filter(|members| !members.is_empty()) {
            Some(members) => {
                let is_output = cell.pins[members[0]].role == Role::Output;
                let direction = if is_output { Direction::Output } else { Direction::Input };
                module.port(name, direction, members.into_iter().map(|pin| wires[pin]).collect());
            }
            // Libraries often leave out the wells, or all supplies.
            None if supply_level(name).is_some() => {
                let wire = module.wire(name);
                module.port(name, Direction::Input, vec![wire]);
            }
            None => {
                let known: Vec<_> = cell.pins.iter().map(|pin| pin.name.as_str()).collect();
                return Err(Error::new(format!("has no pin `{name}`, only {}", known.join(", ")))
                    .with_help("check that the netlist was made for this library"));
            }
        }
    }
    Ok(LeafKind::Defined(cell))
}

/// `fill` adds the gates, between wires that are numbered as the pins.
fn gates(
    module: &mut Module,
    pins: &[Pin],
    guess: Option<String>,
    fill: impl FnOnce(&mut Module) -> Result<()>,
) -> Result<LeafKind> {
    let wires: Vec<_> = pins.iter().map(|pin| module.wire(pin.name)).collect();
    fill(module)?;
    let nets = module.nets();
    let driven: FxHashSet<_> = module.driven().map(|wire| nets[wire.index()]).collect();
    let mut roles = Vec::new();
    for (pin, wire) in pins.iter().zip(wires) {
        let is_driven = driven.contains(&nets[wire.index()]);
        let direction = if is_driven { Direction::Output } else { Direction::Input };
        module.port(pin.name, direction, vec![wire]);
        roles.push(if is_driven { Role::Output } else { Role::Input });
    }
    Ok(LeafKind::Gates { guess, storage: None, roles })
}

fn wire(pin: usize) -> Wire {
    Wire(pin as u32)
}

fn build(named: &Named, module: &mut Module) {
    match named {
        Named::Logic { output, formula } => {
            module.name_helpers_after(wire(*output));
            drive(module, Some(wire(*output)), formula);
        }
        Named::FlipFlop(flip_flop) => build_flip_flop(flip_flop, module),
    }
}

/// The wire that carries `formula`: `output` if there is one, or else a helper.
fn drive(module: &mut Module, output: Option<Wire>, formula: &Formula) -> Wire {
    match *formula {
        Formula::Pin(pin) => wire(pin),
        Formula::Gate(ref gate, ref inputs) => {
            let inputs: Vec<_> = inputs.iter().map(|input| drive(module, None, input)).collect();
            let output = output.unwrap_or_else(|| module.helper());
            module.gate(output, gate.clone(), &inputs).output
        }
        Formula::Multiplexer { select, high, low, is_inverted } => {
            let [select, high, low] = [select, high, low].map(|pin| Bit::Wire(wire(pin)));
            let chosen = module.choose(select, high, low);
            let chosen = if is_inverted { module.not(chosen) } else { chosen };
            output.inspect(|&output| module.assign(output, chosen));
            module.wire_of(chosen)
        }
    }
}

/// An enable or a synchronous reset becomes logic in front of the data input.
fn build_flip_flop(flip_flop: &NamedFlipFlop, module: &mut Module) {
    let state = flip_flop.state.map_or_else(|| module.wire("Q"), wire);
    module.name_helpers_after(state);
    if let Some(complement) = flip_flop.complement {
        module.gate(wire(complement), Gate::Not, &[state]).is_optional = true;
    }
    let mut next = Bit::Wire(wire(flip_flop.data));
    for selection in &flip_flop.selections {
        let other = selection.otherwise.map_or(Bit::Wire(state), Bit::Constant);
        let (high, low) = if selection.passes_at { (next, other) } else { (other, next) };
        next = module.choose(Bit::Wire(wire(selection.pin)), high, low);
    }
    let clocking = flip_flop.clocking().map(wire);
    let resets = flip_flop.resets.iter().map(|reset| (wire(reset.pin), reset.active_at));
    module.controls.extend(flip_flop.clocks.iter().copied().map(wire));
    module.controls.extend(resets.clone().map(|(wire, _)| wire));
    module.resets.extend(resets.filter_map(|(wire, level)| Some((wire, level?))));
    let data = module.wire_of(next);
    module.flip_flop(state, data).clocking = clocking;
}

/// Fills `module` with the gates of a cell from the user's file.
fn copy(cell: &Circuit, module: &mut Module, pins: &[Pin]) -> Result<()> {
    let mut wires = vec![None; cell.net_count()];
    for (at, pin) in pins.iter().enumerate() {
        let outputs = cell.outputs().iter().filter(|output| output.flip_flop.is_none());
        let mut ports = cell.primary_inputs().chain(outputs.map(|output| output.net));
        match ports.find(|&net| pin.is_one_of(&[cell.name(net)])) {
            Some(net) => wires[net.index()] = Some(wire(at)),
            None if supply_level(pin.name).is_some() => {}
            None => {
                return Err(Error::new(format!("has no pin `{}`", pin.name))
                    .with_help("check the instance against the cell file"));
            }
        }
    }
    let wire = |net: Net| {
        let wire = wires[net.index()].unwrap_or_else(|| module.wire(cell.name(net)));
        module.set_radix(wire, cell.radix(net));
        wire
    };
    let wires: Vec<_> = cell.nets().map(wire).collect();
    for net in cell.gates() {
        let inputs: Vec<_> = cell.fanins(net).iter().map(|fanin| wires[fanin.index()]).collect();
        module.gate(wires[net.index()], cell.gate(net).clone(), &inputs).is_optional = true;
    }
    for output in cell.outputs() {
        if let Some(state) = output.flip_flop {
            module.flip_flop(wires[state.index()], wires[output.net.index()]);
        }
    }
    if cell.flip_flop_count() > 0 {
        let unread = cell.primary_inputs().filter(|&net| cell.fanouts(net).is_empty());
        module.controls.extend(unread.map(|net| wires[net.index()]));
    }
    Ok(())
}
