//! Hierarchical netlists: what the readers of BLIF, PLA, EDIF and Verilog have in common.
//!
//! A reader describes each [`Module`] in single wires, and adds it to the [`Design`] before any
//! module that instantiates it. The top module is flattened, and then becomes a circuit.

mod cover;
mod finish;
mod logic;
mod module;

pub(super) use logic::Bit;
pub(super) use module::{Direction, Instance, Module, Node, Port, Role, Trit, Wire};
use rustc_hash::FxHashMap;

use super::cells::{Library, Pin};
use super::limits::{Budget, require_depth};
use super::notes::Notes;
use crate::{Circuit, Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ModuleId(usize);

pub(super) struct Design<'a> {
    pub(super) notes: &'a mut Notes,
    pub(super) library: &'a Library,
    /// What the reader may still expand, inside all modules together.
    pub(super) budget: Budget,
    names: Budget,
    modules: Vec<Entry>,
    /// The library cells in use, by their name and the names of their pins.
    cells: FxHashMap<Vec<String>, ModuleId>,
    /// The modules being read, outermost first.
    open: Vec<String>,
}

struct Entry {
    module: Module,
    port_ids: FxHashMap<String, usize>,
    extent: Extent,
}

/// An upper bound on what a module flattens to.
#[derive(Clone, Copy, Default)]
struct Extent {
    depth: usize,
    wires: usize,
    pins: usize,
    name_bytes: usize,
}

impl<'a> Design<'a> {
    pub(super) fn new(library: &'a Library, notes: &'a mut Notes) -> Self {
        let (modules, cells, open) = Default::default();
        Self { notes, library, budget: Budget::NETLIST, names: Budget::NAMES, modules, cells, open }
    }

    /// Marks the start of reading a module on behalf of the one that is open; [`Self::close`] ends it.
    pub(super) fn open(&mut self, name: &str) -> Result<()> {
        let earlier = self.open.iter().position(|open| open == name);
        self.open.push(name.to_owned());
        if let Some(earlier) = earlier {
            let chain = self.open[earlier..].join(" -> ");
            return Err(Error::new(format!("`{name}` contains itself: {chain}"))
                .with_help("a hierarchy cannot be recursive"));
        }
        require_depth(self.open.len())
    }

    pub(super) fn close(&mut self) {
        self.open.pop();
    }

    /// Accounts for a bus, each of whose wires repeats its name.
    pub(super) fn spend_on_bus(&mut self, name: &str, width: usize) -> Result<()> {
        self.names.spend(name.len().saturating_mul(width))?;
        self.budget.spend(width)
    }

    pub(super) fn add(&mut self, module: Module) -> Result<ModuleId> {
        let extent = self.extent(&module)?;
        let port_ids = module.ports.iter().map(|port| port.name.clone()).zip(0..).collect();
        self.modules.push(Entry { module, port_ids, extent });
        Ok(ModuleId(self.modules.len() - 1))
    }

    pub(super) fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id.0].module
    }

    /// The place of a port among those of its module.
    pub(super) fn port_id(&self, id: ModuleId, name: &str) -> Result<usize> {
        let Entry { module, port_ids, .. } = &self.modules[id.0];
        port_ids.get(name).copied().ok_or_else(|| {
            Error::new(format!("`{}` has no port `{name}`", module.name)).suggesting(
                name,
                module.ports.iter().map(|port| port.name.as_str()),
                "check the instance against the definition",
            )
        })
    }

    /// A library cell, as a module with one port of one wire for each of `pins`, in their order.
    pub(super) fn cell(&mut self, name: &str, pins: &[Pin]) -> Result<ModuleId> {
        let key = std::iter::once(name).chain(pins.iter().map(|pin| pin.name));
        let key: Vec<_> = key.map(str::to_owned).collect();
        if let Some(&id) = self.cells.get(&key) {
            return Ok(id);
        }
        let id = self.add(self.library.module(name, pins)?)?;
        self.cells.insert(key, id);
        Ok(id)
    }

    fn extent(&self, module: &Module) -> Result<Extent> {
        let mut extent = Extent {
            depth: 1,
            wires: module.wires.len(),
            pins: module.nodes.iter().map(|node| node.inputs.len().max(1)).sum(),
            name_bytes: module.wires.iter().map(|wire| wire.name.len()).sum(),
        };
        extent.pins += module.joins.len() + module.flip_flops.len() + module.controls.len();
        for instance in &module.instances {
            let inner = self.modules[instance.module.0].extent;
            let prefixes = (instance.name.len() + 1).saturating_mul(inner.wires + 1);
            extent.depth = extent.depth.max(inner.depth + 1);
            extent.wires += inner.wires;
            extent.pins += inner.pins + 1;
            extent.name_bytes =
                (extent.name_bytes.saturating_add(inner.name_bytes)).saturating_add(prefixes);
        }
        let (mut netlist, mut names) = (Budget::NETLIST, Budget::NAMES);
        let checked = require_depth(extent.depth)
            .and(netlist.spend(extent.wires + extent.pins))
            .and(names.spend(extent.name_bytes));
        checked.map(|()| extent).map_err(|error| error.at_line(module.line))
    }

    /// The same module with the contents of each instance in its place, named `INSTANCE.NET`.
    pub(super) fn flatten(&self, mut module: Module) -> Result<Module> {
        self.extent(&module)?;
        for instance in std::mem::take(&mut module.instances) {
            self.inline(&mut module, &instance)?;
        }
        Ok(module)
    }

    /// The outer wires of `instance` are wires of `flat`.
    fn inline(&self, flat: &mut Module, instance: &Instance) -> Result<()> {
        let inner = self.module(instance.module);
        let path = |name: &str| format!("{}.{name}", instance.name);
        // A library cell has no lines of its own.
        let line = |own: usize| if own == 0 { instance.line } else { own };
        let mut connected = vec![None; inner.wires.len()];
        for &(port, outer) in &instance.connections {
            let (info, outer_info) = (&inner.wires[port.index()], &mut flat.wires[outer.index()]);
            if let Some(radix) = info.radix
                && *outer_info.radix.get_or_insert(radix) != radix
            {
                let (net, port, cell) = (&outer_info.name, &info.name, &inner.name);
                let message =
                    format!("radix mismatch: port `{port}` of `{cell}` has radix {radix}");
                return Err(Error::new(format!("{message}, but `{net}` does not"))
                    .with_help("declare the same values on both sides")
                    .at_line(instance.line));
            }
            if let Some(other) = connected[port.index()].replace(outer) {
                flat.join(other, outer);
            }
        }
        let wires = connected.into_iter().zip(&inner.wires).map(|(outer, info)| {
            outer.unwrap_or_else(|| flat.add_wire(info.renamed(path(&info.name))))
        });
        let wires: Vec<Wire> = wires.collect();
        let outer = |wire: &Wire| wires[wire.index()];
        flat.nodes.extend(inner.nodes.iter().map(|node| Node {
            gate: node.gate.clone(),
            output: outer(&node.output),
            inputs: node.inputs.iter().map(outer).collect(),
            line: line(node.line),
            is_optional: node.is_optional,
        }));
        for flip_flop in &inner.flip_flops {
            flat.line = line(flip_flop.line);
            flat.flip_flop(outer(&flip_flop.state), outer(&flip_flop.data));
        }
        flat.trits.extend(inner.trits.iter().map(|trit| Trit {
            net: outer(&trit.net),
            bits: trit.bits.each_ref().map(outer),
            line: line(trit.line),
            ..*trit
        }));
        flat.controls.extend(inner.controls.iter().map(outer));
        flat.joins.extend(inner.joins.iter().map(|(a, b)| (outer(a), outer(b))));
        for child in &inner.instances {
            let connections = child.connections.iter().map(|(port, wire)| (*port, outer(wire)));
            let (name, connections) = (path(&child.name), connections.collect());
            self.inline(flat, &Instance { name, connections, ..*child })?;
        }
        Ok(())
    }

    /// The circuit whose top module is `top`.
    pub(super) fn finish(&mut self, top: Module) -> Result<Circuit> {
        self.flatten(top)?.into_circuit(self.library.radix(), self.notes)
    }
}

/// The error for a `--top` that names none of `known`.
pub(super) fn unknown_top<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    Error::new(format!("the file defines no `{name}`")).suggesting(
        name,
        known,
        "give --top the name of one of its modules",
    )
}
