//! Library cells, which a netlist uses without defining: the user's own, and generic gates.

mod file;
mod flip_flop;
mod generic;

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::design::{Direction, Module, Wire};
use super::source::Source;
use crate::logic::Radix;
use crate::{Circuit, Error, Result};

/// What libraries call the output of a gate, where a netlist gives no directions.
const OUTPUT_PINS: [&str; 9] = ["Y", "Z", "ZN", "O", "OUT", "Q", "X", "F", "OUTPUT"];

#[derive(Clone, Copy)]
pub(super) struct Pin<'a> {
    pub(super) name: &'a str,
    pub(super) direction: Option<Direction>,
}

impl<'a> Pin<'a> {
    pub(super) fn named(name: &'a str) -> Self {
        Self { name, direction: None }
    }

    fn is_one_of(&self, names: &[&str]) -> bool {
        names.iter().any(|name| name.eq_ignore_ascii_case(self.name))
    }

    fn is_output(&self) -> bool {
        match self.direction {
            Some(Direction::Input) => false,
            Some(Direction::Output) => true,
            _ => self.is_one_of(&OUTPUT_PINS),
        }
    }
}

/// The cells of a user's file. Any other cell is recognised by its name, or refused.
#[derive(Default)]
pub(super) struct Library {
    radix: Option<Radix>,
    /// By name in upper case.
    cells: FxHashMap<String, Definition>,
}

#[derive(Clone)]
enum Definition {
    /// The name of a generic cell.
    Generic(String),
    Netlist(Box<Circuit>),
}

impl Library {
    pub(super) fn read(path: &Path) -> Result<Self> {
        Source::read(path)?.parse(Self::parse)
    }

    /// The radix of the nets that are given none.
    pub(super) fn radix(&self) -> Option<Radix> {
        self.radix
    }

    /// Whether the user's file defines this cell, which then replaces any other definition.
    pub(super) fn defines(&self, name: &str) -> bool {
        self.definition(name).is_some()
    }

    fn definition(&self, name: &str) -> Option<&Definition> {
        self.cells.get(&name.to_uppercase())
    }

    fn generic_name<'a>(&'a self, name: &'a str) -> &'a str {
        match self.definition(name) {
            Some(Definition::Generic(generic)) => generic,
            _ => name,
        }
    }

    pub(super) fn is_flip_flop(name: &str) -> bool {
        flip_flop::is_named(&generic::normalized(name))
    }

    /// The names of `count` pins that are connected by position: outputs first, but for the clock
    /// of a flip-flop as ISCAS-89 has it.
    pub(super) fn pins_by_position(&self, name: &str, count: usize) -> Vec<String> {
        let known: Vec<&str> = match self.definition(name) {
            Some(Definition::Netlist(cell)) => {
                let outputs = cell.outputs().iter().filter(|output| output.flip_flop.is_none());
                let inputs = cell.primary_inputs().map(|net| cell.name(net));
                outputs.map(|output| output.name.as_str()).chain(inputs).collect()
            }
            _ if count == 3 && self.generic_name(name).eq_ignore_ascii_case("dff") => {
                vec!["CK", "Q", "D"]
            }
            _ => vec!["Y"],
        };
        let pin = |at: usize| known.get(at).map_or_else(|| format!("I{at}"), |&pin| pin.to_owned());
        (0..count).map(pin).collect()
    }

    /// The cell as a module with one port of one wire for each of `pins`.
    pub(super) fn module(&self, name: &str, pins: &[Pin]) -> Result<Module> {
        let mut module = Module::new(name, 0);
        let wires: Vec<_> = pins.iter().map(|pin| module.wire(pin.name)).collect();
        let pins: Vec<_> = pins.iter().copied().zip(wires).collect();
        let built = match self.definition(name) {
            Some(Definition::Netlist(cell)) => copy(cell, &mut module, &pins),
            _ => generic::build(self.generic_name(name), &mut module, &pins),
        };
        built.map_err(|error| {
            Error::new(format!("cell `{name}` {}", error.message())).with_help(format!(
                "define it in the netlist, or as CELL({name}) in a file for --cells"
            ))
        })?;
        let nets = module.nets();
        let driven: FxHashSet<_> = module.driven().map(|wire| nets[wire.index()]).collect();
        for (pin, wire) in pins {
            let is_driven = driven.contains(&nets[wire.index()]);
            let direction = if is_driven { Direction::Output } else { Direction::Input };
            module.port(pin.name, direction, vec![wire]);
        }
        Ok(module)
    }
}

/// Fills `module` with the gates of a cell from the user's file.
fn copy(cell: &Circuit, module: &mut Module, pins: &[(Pin, Wire)]) -> Result<()> {
    let mut wires = vec![None; cell.net_count()];
    for &(pin, wire) in pins {
        let outputs = cell.outputs().iter().filter(|output| output.flip_flop.is_none());
        let mut ports = cell.primary_inputs().chain(outputs.map(|output| output.net));
        let net = ports.find(|&net| pin.is_one_of(&[cell.name(net)]));
        let net = net.ok_or_else(|| Error::new(format!("has no pin `{}`", pin.name)))?;
        wires[net.index()] = Some(wire);
    }
    let wire = |net: crate::circuit::Net| {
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
        let unread = cell.primary_inputs().filter(|&net| cell.readers(net).is_empty());
        module.controls.extend(unread.map(|net| wires[net.index()]));
    }
    Ok(())
}
