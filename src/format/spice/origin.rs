//! Keeps what a deck needs to put the circuit to the test.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::definitions::{Definitions, Entry, Role, ScopeId, TOP_LEVEL};
use super::flat::{Flat, is_ground_name};
use super::supplies::Supplies;
use crate::circuit::{SpicePart, SpiceSource};
use crate::switch::{Netlist, Node};
use crate::{Error, Result};

pub(super) fn of(
    definitions: &Definitions,
    top: ScopeId,
    flat: &Flat,
    netlist: &Netlist,
    supplies: &Supplies,
    files: Vec<PathBuf>,
) -> SpiceSource {
    let owned = |nodes: &[Node]| flat.names(nodes).into_iter().map(str::to_owned).collect();
    let inner = flat.sources.iter().filter(|source| source.is_in_subcircuit);
    let self_driven: FxHashSet<_> = inner.map(|source| source.nodes[0]).collect();
    let needs_source =
        |node: &Node| !is_ground_name(&flat.nodes[*node]) && !self_driven.contains(node);
    let driven: Vec<_> = supplies.volts.keys().copied().filter(needs_source).collect();
    let share =
        |node: &Node| (supplies.volts[node] - supplies.low) / (supplies.high - supplies.low);
    let hidden = netlist.outputs.iter().copied().filter(|node| !flat.outer.contains(node));
    let mut parts = Vec::new();
    add_parts(&definitions.entries, top == TOP_LEVEL, &mut parts);
    let is_free = |node: &Node| flat.outer.contains(node) && !self_driven.contains(node);
    let out_of_reach = driven.iter().chain(&netlist.inputs).find(|node| !is_free(node));
    SpiceSource {
        radix: netlist.radix,
        obstacle: require_reach(definitions, top, out_of_reach.map(|&it| &*flat.nodes[it])).err(),
        files: files.iter().filter_map(|path| path.canonicalize().ok()).collect(),
        parts,
        subcircuit: flat.ports.as_deref().map(|ports| (flat.name.clone(), owned(ports))),
        globals: owned(&flat.implied_globals),
        ground_aliases: flat.ground_aliases.iter().cloned().collect(),
        inner_outputs: owned(&hidden.collect::<Vec<_>>()),
        supplies: driven.iter().map(|node| (flat.nodes[*node].clone(), share(node))).collect(),
        volts: [supplies.low, supplies.high],
        is_supply_assumed: supplies.is_assumed,
        undefined_models: flat.undefined_models.clone(),
    }
}

fn require_reach(
    definitions: &Definitions,
    top: ScopeId,
    out_of_reach: Option<&str>,
) -> Result<()> {
    let scope = &definitions.scopes[top];
    if let Some(parent) = scope.parent.filter(|&parent| parent != TOP_LEVEL) {
        let (name, parent) = (&scope.name, &definitions.scopes[parent].name);
        return Err(Error::new(format!(
            "a deck cannot use `{name}`, which is defined inside `{parent}`"
        ))
        .with_help("give a file that defines it on the top level"));
    }
    out_of_reach.map_or(Ok(()), |node| {
        Err(Error::new(format!("a deck cannot drive `{node}`, which a subcircuit keeps to itself"))
            .with_help("make it a port, with no source inside"))
    })
}

fn is_wanted(role: Role, wants_devices: bool) -> bool {
    role == Role::Definition || role == Role::Device && wants_devices
}

/// Whether a deck can take these entries as they are.
fn are_wanted(entries: &[Entry], wants_devices: bool) -> bool {
    entries.iter().all(|entry| match entry {
        Entry::Statement(_, role) => is_wanted(*role, wants_devices),
        Entry::File { path, entries, .. } => path.is_some() && are_wanted(entries, wants_devices),
    })
}

/// A file is included if all of it is wanted. Of any other, what is wanted is copied.
fn add_parts(entries: &[Entry], wants_devices: bool, parts: &mut Vec<SpicePart>) {
    for entry in entries {
        match entry {
            Entry::Statement(statement, role) if is_wanted(*role, wants_devices) => {
                parts.push(SpicePart::Statement(statement.text.clone()));
            }
            Entry::Statement(..) => {}
            Entry::File { path: Some(path), section, entries }
                if are_wanted(entries, wants_devices) =>
            {
                parts.push(SpicePart::File { path: path.clone(), section: section.clone() });
            }
            Entry::File { entries, .. } => add_parts(entries, wants_devices, parts),
        }
    }
}
