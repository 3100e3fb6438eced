//! Tells the inputs from the outputs, which SPICE does not declare.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flat::Flat;
use super::supplies::Supplies;
use crate::switch::{Netlist, Node};
use crate::words::some_of;
use crate::{ApiName, Error, Result};

#[derive(Clone, Default)]
pub(super) struct Ports {
    pub(super) inputs: Vec<Node>,
    pub(super) outputs: Vec<Node>,
}

/// Transistors that channels connect, up to the supplies and the known inputs.
struct Group {
    /// Ascending.
    nodes: Vec<Node>,
    /// A supply or an input is on one of its channels.
    is_driven: bool,
    /// Its nodes that drive the gates of other groups.
    read: Vec<Node>,
}

/// Completes the ports that are `given`.
pub(super) fn infer(
    flat: &Flat,
    netlist: &Netlist,
    supplies: &Supplies,
    given: &Ports,
) -> Result<Ports> {
    let mut ports = given.clone();
    let mut is_settled: FxHashSet<_> = supplies.volts.keys().copied().collect();
    for &node in given.inputs.iter().chain(&given.outputs) {
        if !is_settled.insert(node) {
            return Err(Error::new(format!("`{}` is named twice", flat.nodes[node]))
                .with_help("a node is a supply, an input or an output"));
        }
    }
    let outer: Vec<_> = (0..flat.nodes.len()).filter(|node| flat.outer.contains(node)).collect();
    // A port that leads nowhere keeps its place as an input.
    let is_port = |node: &Node| flat.ports.as_ref().is_some_and(|ports| ports.contains(node));
    let is_read_only = |node: &Node| {
        !flat.terminals[*node].channel && (flat.terminals[*node].gate || is_port(node))
    };
    let stated = flat.directions.iter().copied();
    let evident =
        supplies.stimuli.iter().copied().chain(outer.iter().copied().filter(is_read_only));
    for (node, is_output) in stated.chain(evident.map(|node| (node, false))) {
        match is_output {
            _ if !is_settled.insert(node) => {}
            false => ports.inputs.push(node),
            true => ports.outputs.extend(given.outputs.is_empty().then_some(node)),
        }
    }

    let sources: FxHashSet<_> = supplies.volts.keys().chain(&ports.inputs).copied().collect();
    let mut doubtful = Vec::new();
    for group in groups(netlist, &sources) {
        let is_open = |node: &Node| flat.outer.contains(node) && !is_settled.contains(node);
        let open: Vec<_> = group.nodes.iter().copied().filter(is_open).collect();
        let has_output = group.nodes.iter().any(|node| !is_open(node) && is_settled.contains(node));
        let verdict = match flat.ports {
            Some(_) => of_ports(&group, &open, has_output, given),
            None if has_output || !given.outputs.is_empty() => Some(Ports::default()),
            None => of_top_level(flat, &group, &open),
        };
        let Some(found) = verdict else {
            doubtful.extend(open);
            continue;
        };
        ports.inputs.extend(found.inputs);
        ports.outputs.extend(found.outputs.into_iter().filter(|_| given.outputs.is_empty()));
    }
    require_certain(flat, &doubtful, &ports)?;
    if flat.ports.is_some() {
        // The ports are the first nodes.
        ports.inputs.sort_unstable();
        ports.outputs.sort_unstable();
    } else if given.outputs.is_empty() {
        ports.outputs.sort_unstable();
    }
    Ok(ports)
}

fn groups(netlist: &Netlist, sources: &FxHashSet<Node>) -> Vec<Group> {
    let members = netlist.channel_groups(|node| sources.contains(&node));
    let group = |members: &Vec<usize>| {
        let ends = members.iter().flat_map(|&at| netlist.transistors[at].channel);
        let (driving, mut nodes): (Vec<_>, Vec<_>) = ends.partition(|it| sources.contains(it));
        nodes.sort_unstable();
        nodes.dedup();
        Group { nodes, is_driven: !driving.is_empty(), read: Vec::new() }
    };
    let mut groups: Vec<_> = members.iter().map(group).collect();
    let holders = groups.iter().enumerate();
    let mut holders: FxHashMap<_, _> =
        holders.flat_map(|(at, group)| group.nodes.iter().map(move |&node| (node, at))).collect();
    for (reader, members) in members.iter().enumerate() {
        // A transistor with both ends on supplies is a mere load.
        if groups[reader].nodes.is_empty() {
            continue;
        }
        for gate in members.iter().map(|&at| netlist.transistors[at].gate) {
            if let Some(&holder) = holders.get(&gate).filter(|&&holder| holder != reader) {
                groups[holder].read.push(gate);
                holders.remove(&gate);
            }
        }
    }
    groups
}

/// The directions of the `open` ports of a subcircuit that are in one group, if they are certain.
fn of_ports(group: &Group, open: &[Node], has_output: bool, given: &Ports) -> Option<Ports> {
    let inputs = || Ports { inputs: open.to_vec(), outputs: Vec::new() };
    let outputs = || Ports { inputs: Vec::new(), outputs: open.to_vec() };
    let has_other_use = has_output || group.read.iter().any(|node| !open.contains(node));
    match (open.len(), given.inputs.is_empty(), given.outputs.is_empty()) {
        (0, ..) => Some(Ports::default()),
        (1, ..) if !group.is_driven => Some(inputs()),
        (1, ..) if !has_other_use => Some(outputs()),
        // Whoever names the ports of one direction leaves the other to the rest.
        (_, false, _) => Some(outputs()),
        (_, true, false) => Some(inputs()),
        (_, true, true) => None,
    }
}

/// On the top level, an output is the node of a group that nothing reads at which N and P meet.
fn of_top_level(flat: &Flat, group: &Group, open: &[Node]) -> Option<Ports> {
    if open.is_empty() || !group.read.is_empty() {
        return Some(Ports::default());
    }
    let joins_both = |&node: &Node| flat.terminals[node].joins_both_polarities();
    let outputs: Vec<_> =
        open.iter().copied().filter(|it| open.len() == 1 || joins_both(it)).collect();
    (outputs.len() == 1 && group.is_driven).then_some(Ports { inputs: Vec::new(), outputs })
}

fn require_certain(flat: &Flat, doubtful: &[Node], ports: &Ports) -> Result<()> {
    let (inputs, outputs) = (ApiName::SpiceInputs, ApiName::SpiceOutputs);
    if !doubtful.is_empty() {
        let names = some_of(&flat.names(doubtful), 12, ", ");
        return Err(Error::new(format!("the directions of these nodes are not certain: {names}"))
            .with_help(format!(
                "name the inputs with {inputs}, the outputs with {outputs}, and any supply with {}",
                ApiName::Supply
            )));
    }
    if ports.outputs.is_empty() {
        return Err(Error::new(format!("`{}` has no output", flat.name))
            .with_help(format!("name the outputs with {outputs}")));
    }
    Ok(())
}
