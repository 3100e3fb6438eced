//! Hierarchical netlists: what stands between the formats and the circuit.
//!
//! A reader describes each [`Module`] in single wires, and adds it to the [`Design`] before any
//! module that instantiates it. The top module is flattened, and then becomes a circuit that keeps
//! its cell instances and the way to its ports and flip-flops.

mod black_box;
mod black_box_module;
mod cell_module;
mod characterise;
mod cone;
mod cover;
mod finish;
mod flat;
mod hierarchy;
mod inferred_ports;
mod interface;
mod leaf;
mod logic;
mod module;
mod naming;
mod parts;
mod pins;
mod place;
mod ports;
mod resets;
mod review;
mod satisfy;
mod schematic;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use characterise::characterise;
pub(crate) use finish::{Language, into_circuit};
use hierarchy::Hierarchy;
use leaf::{Leaf, LeafKind};
pub(crate) use logic::Bit;
pub(crate) use module::Module;
pub(crate) use parts::{
    BoxPin, Edge, Instance, Label, ModuleId, Node, Port, Role, Trit, Variable, Wire,
};
use rustc_hash::FxHashMap;

use crate::library::{Library, Pin};
use crate::limits::{Budget, require_depth};
use crate::notes::Notes;
use crate::{ApiName, Circuit, Error, Result};

pub(crate) struct Design<'a> {
    pub(crate) notes: &'a mut Notes,
    pub(crate) library: &'a Library,
    /// What the reader may still expand, inside all modules together.
    pub(crate) budget: Budget,
    names: Budget,
    /// The value for nets that nothing drives. Without one, they are refused.
    pub(crate) tie: Option<u8>,
    hierarchy: Hierarchy,
    /// The library cells in use, by their name and the names of their pins, and by their widths.
    cells: FxHashMap<(Vec<String>, Vec<usize>), ModuleId>,
    /// The modules being read, outermost first.
    open: Vec<String>,
}

impl<'a> Design<'a> {
    pub(crate) fn new(library: &'a Library, notes: &'a mut Notes) -> Self {
        let (hierarchy, cells, open) = Default::default();
        Self {
            notes,
            library,
            budget: Budget::NETLIST,
            names: Budget::NAMES,
            tie: None,
            hierarchy,
            cells,
            open,
        }
    }

    /// Marks the start of reading a module on behalf of the one that is open; [`Self::close`] ends it.
    pub(crate) fn open(&mut self, name: &str) -> Result<()> {
        let earlier = self.open.iter().position(|open| open == name);
        self.open.push(name.to_owned());
        if let Some(earlier) = earlier {
            let chain = self.open[earlier..].join(" -> ");
            return Err(Error::new(format!("`{name}` contains itself: {chain}"))
                .with_help("a hierarchy cannot be recursive"));
        }
        require_depth(self.open.len())
    }

    pub(crate) fn close(&mut self) {
        self.open.pop();
    }

    /// Forgets the modules that an error left open.
    pub(crate) fn close_all(&mut self) {
        self.open.clear();
    }

    /// Accounts for a bus, each of whose wires repeats its name.
    pub(crate) fn spend_on_bus(&mut self, name: &str, width: usize) -> Result<()> {
        self.names.spend(name.len().saturating_mul(width))?;
        self.budget.spend(width)
    }

    /// Of a black box, only the ports count.
    pub(crate) fn add(&mut self, mut module: Module) -> Result<ModuleId> {
        let is_black_box = self.library.is_black_box(&module.name);
        let leaf = is_black_box.then(|| black_box_module::leaf(&mut module));
        self.hierarchy.add(module, leaf)
    }

    pub(crate) fn module(&self, id: ModuleId) -> &Module {
        self.hierarchy.module(id)
    }

    /// The index of a port among those of its module.
    pub(crate) fn port_id(&self, id: ModuleId, name: &str) -> Result<usize> {
        let module = self.module(id);
        self.hierarchy.port_id(id, name).ok_or_else(|| {
            Error::new(format!("`{}` has no port `{name}`", module.name)).suggesting(
                name,
                module.ports.iter().map(|port| port.name.as_str()),
                "check the instance against the definition",
            )
        })
    }

    /// A library cell, as a module with a port for each of `pins`, in their order. `widths` holds
    /// that of each, if the netlist declares them.
    pub(crate) fn cell(&mut self, name: &str, pins: &[Pin], widths: &[usize]) -> Result<ModuleId> {
        let key = std::iter::once(name).chain(pins.iter().map(|pin| pin.name));
        let key = (key.map(str::to_owned).collect(), widths.to_vec());
        if let Some(&id) = self.cells.get(&key) {
            return Ok(id);
        }
        let id = if self.library.is_black_box(name) {
            for (pin, &width) in pins.iter().zip(widths) {
                self.spend_on_bus(pin.name, width)?;
            }
            self.add(black_box_module::of(name, &self.library.outline(name), pins, widths)?)?
        } else {
            let (module, leaf) = cell_module::of(self.library, name, pins, widths);
            self.hierarchy.add(module, Some(leaf))?
        };
        self.cells.insert(key, id);
        Ok(id)
    }

    /// Checks a `pin` whose connection has another width. A name or a cell file gives each pin one
    /// net, and cutting a bus to that would be a guess.
    pub(crate) fn require_declared_widths(&self, id: ModuleId, pin: &str) -> Result<()> {
        let has_no_buses = |leaf: &Leaf| match leaf.kind {
            LeafKind::BlackBox => self.library.defines(&leaf.name),
            _ => matches!(leaf.kind, LeafKind::Gates { .. }),
        };
        match self.hierarchy.leaf(id) {
            Some(leaf) if has_no_buses(leaf) => {
                Err(cell_module::bus_on_pin(pin).about(&format!("cell `{}`", leaf.name)))
            }
            _ => Ok(()),
        }
    }

    /// The same module with each instance replaced by its contents, named `INSTANCE.NET`.
    pub(crate) fn flatten(&self, module: Module) -> Result<Module> {
        let flat = self.hierarchy.flatten(module)?;
        review::require_usable(&flat).map(|()| flat)
    }

    /// Refuses a black box that none of the modules read so far instantiates.
    pub(crate) fn require_black_boxes(&self) -> Result<()> {
        let used = || self.hierarchy.modules().map(|module| module.name.as_str());
        let Some(name) = self.library.black_boxes().find(|&name| used().all(|own| own != name))
        else {
            return Ok(());
        };
        let help = format!(
            "give {} the name of a cell or module, not of an instance, and none that is only \
             inside another black box",
            ApiName::BlackBox
        );
        Err(no_instance(name).suggesting(name, used(), help))
    }

    /// The circuit whose top module is `top`.
    pub(crate) fn finish(&mut self, top: Module, language: Language) -> Result<Circuit> {
        self.require_black_boxes()?;
        into_circuit(self.flatten(top)?, self.library, language, self.tie, self.notes)
    }
}

fn no_instance(black_box: &str) -> Error {
    Error::new(format!("the design has no instance of `{black_box}` to make a black box of"))
}

/// For a file that has no instances at all.
pub(crate) fn no_hierarchy(black_box: &str) -> Error {
    no_instance(black_box).with_help(format!(
        "the file has no instances: leave out {}. In .mvl, `x = UNKNOWN()` makes a net unknown",
        ApiName::BlackBox
    ))
}

/// The error for a top module that is none of `known`.
pub(crate) fn unknown_top<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    Error::unknown_name(format!("the file defines no `{name}`")).suggesting(
        name,
        known,
        format!("give {} the name of one of its modules", ApiName::Top),
    )
}
