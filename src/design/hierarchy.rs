//! The modules of a design, and how one is flattened.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::black_box;
use super::leaf::{Leaf, LeafKind, Placed};
use super::module::Module;
use super::parts::{BoxInstance, Instance, ModuleId, Node, Port, Probe, Trit, Wire};
use super::place::place;
use crate::circuit::ModuleInstance;
use crate::circuit::interface::Path;
use crate::limits::{Budget, require_depth};
use crate::{Error, Result};

/// Each module follows those that it instantiates.
#[derive(Default)]
pub(super) struct Hierarchy(Vec<Entry>);

struct Entry {
    module: Module,
    leaf: Option<Arc<Leaf>>,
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

/// An instance on the way down, with its name and the wires outside it in the flat module.
struct Level<'a> {
    instance: &'a Instance,
    parent: Option<&'a Level<'a>>,
    name: String,
    connections: Vec<(Wire, Wire)>,
}

impl Level<'_> {
    fn path(&self) -> Path {
        let mut path = self.parent.map_or_else(Path::new, Level::path);
        path.push(self.instance.step());
        path
    }
}

impl Hierarchy {
    pub(super) fn add(&mut self, module: Module, leaf: Option<Leaf>) -> Result<ModuleId> {
        let extent = self.extent(&module)?;
        let port_ids = module.ports.iter().map(|port| port.name.clone()).zip(0..).collect();
        self.0.push(Entry { module, leaf: leaf.map(Arc::new), port_ids, extent });
        Ok(ModuleId(self.0.len() - 1))
    }

    pub(super) fn module(&self, id: ModuleId) -> &Module {
        &self.0[id.0].module
    }

    pub(super) fn modules(&self) -> impl Iterator<Item = &Module> {
        self.0.iter().map(|entry| &entry.module)
    }

    pub(super) fn leaf(&self, id: ModuleId) -> Option<&Leaf> {
        self.0[id.0].leaf.as_deref()
    }

    pub(super) fn port_id(&self, id: ModuleId, name: &str) -> Option<usize> {
        self.0[id.0].port_ids.get(name).copied()
    }

    fn extent(&self, module: &Module) -> Result<Extent> {
        let mut extent = Extent {
            depth: 1,
            wires: module.wires.len(),
            pins: module.nodes.iter().map(|node| node.inputs.len().max(1)).sum(),
            name_bytes: module.wires.iter().map(|wire| wire.name.len()).sum(),
        };
        extent.pins += module.joins.len() + module.flip_flops.len() + module.controls.len();
        extent.pins += module.probes.len();
        for instance in &module.instances {
            let inner = self.0[instance.module.0].extent;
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

    /// The same module with each instance replaced by its contents, named `INSTANCE.NET`.
    pub(super) fn flatten(&self, mut module: Module) -> Result<Module> {
        self.extent(&module)?;
        module.was_hierarchical |= !module.instances.is_empty();
        for mut instance in std::mem::take(&mut module.instances) {
            let (name, connections) =
                (instance.name.clone(), std::mem::take(&mut instance.connections));
            self.inline(
                &mut module,
                &Level { instance: &instance, parent: None, name, connections },
            )?;
        }
        Ok(module)
    }

    fn inline(&self, flat: &mut Module, level: &Level) -> Result<()> {
        let Entry { module: inner, leaf, .. } = &self.0[level.instance.module.0];
        let connected = connect(flat, inner, level)?;
        let Some(leaf) = leaf else {
            add_port_names(flat, inner, &level.name, &connected);
            let parent = flat.scope.replace(flat.scopes.len() as u32);
            flat.scopes.push(ModuleInstance { name: level.name.clone(), parent });
            self.copy(flat, inner, level, &connected)?;
            flat.scope = parent;
            return Ok(());
        };
        let (nodes, flip_flops, mut loads) = (flat.nodes.len(), flat.flip_flops.len(), Vec::new());
        flat.line = level.instance.line;
        if let LeafKind::Gates { .. } = leaf.kind {
            self.copy(flat, inner, level, &connected)?;
        } else {
            let outer = |&(wire, level): &(Wire, bool)| Some((connected[wire.index()]?, level));
            flat.supplies.extend(inner.supplies.iter().filter_map(outer));
        }
        if let LeafKind::Defined(cell) = &leaf.kind {
            loads = place(flat, &level.name, cell, &connected);
        }
        if let LeafKind::BlackBox = leaf.kind {
            let pins = black_box::pins(inner, leaf, &connected);
            flat.black_boxes.push(BoxInstance { placed: flat.cells.len(), pins });
        }
        let flip_flops = flip_flops..flat.flip_flops.len();
        flat.cells.push(Placed {
            name: level.name.clone(),
            leaf: Arc::clone(leaf),
            line: level.instance.line,
            nodes: nodes..flat.nodes.len(),
            path: if flip_flops.is_empty() { Path::new() } else { level.path() },
            flip_flops,
            wires: connected,
            loads,
        });
        Ok(())
    }

    /// Adds the contents of `inner`, whose wires are `connected` to those of `flat` or else new.
    fn copy(
        &self,
        flat: &mut Module,
        inner: &Module,
        level: &Level,
        connected: &[Option<Wire>],
    ) -> Result<()> {
        let name = |own: &str| format!("{}.{own}", level.name);
        // A library cell has no lines of its own.
        let line = |own: usize| if own == 0 { level.instance.line } else { own };
        let wires = connected.iter().zip(&inner.wires).map(|(outer, info)| {
            outer.unwrap_or_else(|| flat.add_wire(info.renamed(name(&info.name))))
        });
        let wires: Vec<Wire> = wires.collect();
        let outer = |wire: &Wire| wires[wire.index()];
        flat.nodes.extend(inner.nodes.iter().map(|node| Node {
            gate: node.gate.clone(),
            output: outer(&node.output),
            inputs: node.inputs.iter().map(outer).collect(),
            line: line(node.line),
            is_optional: node.is_optional,
            scope: flat.scope,
        }));
        for flip_flop in &inner.flip_flops {
            flat.line = line(flip_flop.line);
            let copy = flat.flip_flop(outer(&flip_flop.state), outer(&flip_flop.data));
            copy.clocking = flip_flop.clocking.map(|wire| outer(&wire));
            copy.variable =
                flip_flop.variable.as_ref().map(|own| own.within(&level.path(), outer).into());
        }
        flat.trits.extend(inner.trits.iter().map(|trit| Trit {
            net: outer(&trit.net),
            bits: trit.bits.each_ref().map(outer),
            line: line(trit.line),
            ..*trit
        }));
        flat.probes.extend(inner.probes.iter().map(|probe| Probe {
            wire: outer(&probe.wire),
            path: [level.path(), probe.path.clone()].concat(),
            ..*probe
        }));
        flat.parameterised = flat.parameterised.take().or(inner.parameterised.clone());
        flat.controls.extend(inner.controls.iter().map(outer));
        flat.resets.extend(inner.resets.iter().map(|(wire, level)| (outer(wire), *level)));
        flat.supplies.extend(inner.supplies.iter().map(|(wire, level)| (outer(wire), *level)));
        flat.joins.extend(inner.joins.iter().map(|(a, b)| (outer(a), outer(b))));
        for instance in &inner.instances {
            let connections = instance.connections.iter().map(|(port, wire)| (*port, outer(wire)));
            let (name, connections) = (name(&instance.name), connections.collect());
            self.inline(flat, &Level { instance, parent: Some(level), name, connections })?;
        }
        Ok(())
    }
}

/// For each wire of `inner`, the wire of `flat` that it is connected to.
fn connect(flat: &mut Module, inner: &Module, level: &Level) -> Result<Vec<Option<Wire>>> {
    let mut connected = vec![None; inner.wires.len()];
    for &(port, outer) in &level.connections {
        let (info, outer_info) = (&inner.wires[port.index()], &mut flat.wires[outer.index()]);
        if let Some(radix) = info.radix
            && *outer_info.radix.get_or_insert(radix) != radix
        {
            let (net, port, cell) = (&outer_info.name, &info.name, &inner.name);
            let message = format!("radix mismatch: port `{port}` of `{cell}` has radix {radix}");
            return Err(Error::new(format!("{message}, but `{net}` does not"))
                .with_help("declare the same values on both sides")
                .at_line(level.instance.line));
        }
        if let Some(other) = connected[port.index()].replace(outer) {
            flat.join(other, outer);
        }
    }
    Ok(connected)
}

/// Records what an instance calls the wires and the buses on its ports.
fn add_port_names(flat: &mut Module, inner: &Module, instance: &str, connected: &[Option<Wire>]) {
    let name = |own: &str| format!("{instance}.{own}");
    let wires = connected.iter().zip(&inner.wires);
    flat.aliases.extend(wires.filter_map(|(outer, info)| outer.map(|it| (name(&info.name), it))));
    let members = |port: &Port| port.wires.iter().map(|&it| name(inner.name_of(it))).collect();
    let buses = inner.ports.iter().filter(|port| port.wires.len() > 1);
    flat.inner_buses.extend(buses.map(|port| (name(&port.name), members(port))));
}
