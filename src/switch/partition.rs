//! Splits a netlist into its stages, and puts those in the order of the signal.

use rustc_hash::FxHashMap;

use super::netlist::{Netlist, Node};
use super::stage::{Stage, Switch};
use crate::logic::{MAX_TABLE_ROWS, ValueSet};
use crate::words::some_of;
use crate::{Error, Result};

/// An error names so many nodes of a loop, and counts the others.
const NODES_SHOWN: usize = 8;

/// A stage, and where it lies in its netlist.
pub(crate) struct PlacedStage {
    pub(crate) stage: Stage,
    pub(crate) inputs: Vec<Node>,
    /// Empty if the stage drives nothing.
    pub(crate) outputs: Vec<Node>,
    /// One for each switch.
    pub(crate) transistors: Vec<usize>,
}

/// Each stage follows those that drive its inputs.
pub(crate) fn partition(netlist: &Netlist) -> Result<Vec<PlacedStage>> {
    let mut roles = vec![Role::Undriven; netlist.nodes.len()];
    netlist.inputs.iter().for_each(|&node| roles[node] = Role::Input);
    netlist.rails.iter().for_each(|&(node, level)| roles[node] = Role::Rail(level));
    let groups = netlist.channel_groups(|node| roles[node] != Role::Undriven);
    let members = || (0..).zip(&groups).flat_map(|(at, it)| it.iter().map(move |&own| (at, own)));
    for (group, transistor) in members() {
        for node in netlist.transistors[transistor].channel {
            if roles[node] == Role::Undriven {
                roles[node] = Role::Own(group);
            }
        }
    }
    let mut is_read = vec![false; roles.len()];
    for (group, transistor) in members() {
        let transistor = &netlist.transistors[transistor];
        if roles[transistor.gate] == Role::Undriven {
            let (node, name) = (&netlist.nodes[transistor.gate], &transistor.name);
            return Err(Error::new(format!("nothing drives `{node}`, the gate of `{name}`"))
                .with_help("check its spelling, or name it as an input or a supply")
                .at_line(transistor.line));
        }
        is_read[transistor.gate] |= roles[transistor.gate] != Role::Own(group);
    }
    for &node in &netlist.outputs {
        if roles[node] == Role::Undriven {
            return Err(Error::new(format!("nothing drives the output `{}`", netlist.nodes[node]))
                .with_help("check its spelling, and the order of the ports"));
        }
        is_read[node] = true;
    }
    let place =
        |(group, members)| Placer { netlist, roles: &roles, group }.place(members, &is_read);
    let stages = groups.into_iter().enumerate().map(place).collect::<Result<_>>()?;
    in_signal_order(netlist, &roles, stages)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Undriven,
    Input,
    Rail(u8),
    /// It lies on the channels of this group.
    Own(usize),
}

struct Placer<'a> {
    netlist: &'a Netlist,
    roles: &'a [Role],
    group: usize,
}

impl Placer<'_> {
    fn place(&self, members: Vec<usize>, is_read: &[bool]) -> Result<PlacedStage> {
        let transistors = || members.iter().map(|&at| &self.netlist.transistors[at]);
        let (mut nodes, mut numbers) = (Vec::new(), FxHashMap::default());
        for node in transistors().flat_map(|it| [it.gate, it.channel[0], it.channel[1]]) {
            nodes.extend(numbers.insert(node, 0).is_none().then_some(node));
        }
        let is_own = |node: Node| self.roles[node] == Role::Own(self.group);
        let rail_level = |&node: &Node| {
            if let Role::Rail(level) = self.roles[node] { Some(level) } else { None }
        };
        nodes.sort_by_key(|node| (is_own(*node), rail_level(node).is_some()));
        numbers.extend(nodes.iter().copied().zip(0..));
        let input_count = nodes.partition_point(|it| !is_own(*it) && rail_level(it).is_none());

        let own = || nodes.iter().copied().filter(|&node| is_own(node));
        let mut outputs: Vec<_> = own().filter(|&node| is_read[node]).collect();
        if outputs.is_empty() {
            outputs.extend(self.unread_output(&members));
        }
        let mut neighbours = vec![Vec::new(); nodes.len()];
        let (mut switches, mut controls) = (Vec::new(), Vec::new());
        for transistor in transistors() {
            let (gate, [a, b]) = (transistor.gate, transistor.channel.map(|node| numbers[&node]));
            neighbours[a].push((switches.len(), b));
            neighbours[b].push((switches.len(), a));
            let is_divider =
                is_own(gate) && (transistor.channel.contains(&gate) || outputs == [gate]);
            controls.extend((is_own(gate) && !is_divider).then_some(numbers[&gate]));
            let conducts_at = if is_divider { ValueSet::EMPTY } else { transistor.conducts_at };
            switches.push(Switch { gate: numbers[&gate], conducts_at, is_divider });
        }
        controls.sort_unstable();
        controls.dedup();
        self.require_few_rows(&members, input_count + controls.len())?;
        let stage = Stage {
            radix: self.netlist.radix,
            input_count,
            rail_levels: nodes.iter().filter_map(rail_level).collect(),
            switches,
            neighbours,
            outputs: outputs.iter().map(|node| numbers[node]).collect(),
            controls,
        };
        Ok(PlacedStage {
            stage,
            inputs: nodes[..input_count].into(),
            outputs,
            transistors: members,
        })
    }

    /// Where nothing reads a stage, its output is the node at which its P and N devices meet.
    fn unread_output(&self, members: &[usize]) -> Option<Node> {
        let ends = |is_p: bool| {
            let transistors = members.iter().map(|&at| &self.netlist.transistors[at]);
            let alike = transistors.filter(move |it| it.conducts_at.contains(0) == is_p);
            alike.flat_map(|it| it.channel).filter(|&it| self.roles[it] == Role::Own(self.group))
        };
        let is_gate = |node| members.iter().any(|&at| self.netlist.transistors[at].gate == node);
        ends(true).filter(|&node| ends(false).any(|it| it == node)).max_by_key(|&it| is_gate(it))
    }

    /// Its table has to fit with an unsure level as one more value of each input.
    fn require_few_rows(&self, members: &[usize], inputs: usize) -> Result<()> {
        let most = MAX_TABLE_ROWS.ilog(self.netlist.radix.count() + 1) as usize;
        if inputs <= most {
            return Ok(());
        }
        let first = &self.netlist.transistors[members[0]];
        Err(Error::new(format!(
            "the stage of `{}` has {inputs} inputs, and the limit at this radix is {most}",
            first.name
        ))
        .with_help("check that each supply is known as one, since stages end only at those")
        .at_line(first.line))
    }
}

fn in_signal_order(
    netlist: &Netlist,
    roles: &[Role],
    stages: Vec<PlacedStage>,
) -> Result<Vec<PlacedStage>> {
    let driver = |&node: &Node| if let Role::Own(at) = roles[node] { Some(at) } else { None };
    let (mut readers, mut awaited) = (vec![Vec::new(); stages.len()], vec![0; stages.len()]);
    for (at, stage) in stages.iter().enumerate() {
        for driver in stage.inputs.iter().filter_map(driver) {
            readers[driver].push(at);
            awaited[at] += 1;
        }
    }
    let (mut order, mut done) =
        (Vec::from_iter((0..stages.len()).filter(|&at| awaited[at] == 0)), 0);
    while let Some(&at) = order.get(done) {
        for &reader in &readers[at] {
            awaited[reader] -= 1;
            order.extend((awaited[reader] == 0).then_some(reader));
        }
        done += 1;
    }
    let Some(mut at) = awaited.iter().position(|&count| count > 0) else {
        let mut stages: Vec<_> = stages.into_iter().map(Some).collect();
        return Ok(order.into_iter().filter_map(|at| stages[at].take()).collect());
    };
    // A stage that still waits has a driver that does, so going back must close a loop.
    let (mut names, mut places) = (Vec::new(), FxHashMap::default());
    while *places.entry(at).or_insert(names.len()) == names.len() {
        let mut drivers = stages[at].inputs.iter().filter_map(|it| Some((*it, driver(it)?)));
        let (node, next) = drivers.find(|&(_, it)| awaited[it] > 0).expect("it waits for one");
        names.push(format!("`{}`", netlist.nodes[node]));
        at = next;
    }
    let nodes = some_of(&names[places[&at]..], NODES_SHOWN, ", ");
    Err(Error::new(format!("stages form a loop through {nodes}, as in a latch"))
        .with_help("only combinational transistor circuits are read; test the logic around it")
        .at_line(netlist.transistors[stages[at].transistors[0]].line))
}
