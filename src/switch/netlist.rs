//! Transistors and the nodes between them, with all voltages turned into levels.

use crate::logic::{Radix, ValueSet};

/// An index in [`Netlist::nodes`].
pub(crate) type Node = usize;

/// A flat netlist of transistors.
#[derive(Clone, Debug)]
pub(crate) struct Netlist {
    /// That of its subcircuit, or `top` if it has none.
    pub(crate) name: String,
    pub(crate) radix: Radix,
    /// The name of each node. They all differ.
    pub(crate) nodes: Vec<String>,
    /// The nodes that a supply holds, each with its level.
    pub(crate) rails: Vec<(Node, u8)>,
    pub(crate) inputs: Vec<Node>,
    pub(crate) outputs: Vec<Node>,
    pub(crate) transistors: Vec<Transistor>,
}

#[derive(Clone, Debug)]
pub(crate) struct Transistor {
    /// The instances that it lies in, each followed by a dot, and then its own name.
    pub(crate) name: String,
    pub(crate) gate: Node,
    /// Drain and source, which the model does not tell apart.
    pub(crate) channel: [Node; 2],
    /// The levels of the gate at which it conducts.
    pub(crate) conducts_at: ValueSet,
    /// Where it is defined, for errors.
    pub(crate) line: usize,
}

impl Netlist {
    /// The transistors in groups that channels connect, each group ascending. A group ends at the
    /// nodes that `is_source` names.
    pub(crate) fn channel_groups(&self, is_source: impl Fn(Node) -> bool) -> Vec<Vec<usize>> {
        let mut on_node = vec![Vec::new(); self.nodes.len()];
        for (at, transistor) in self.transistors.iter().enumerate() {
            let ends = transistor.channel.into_iter().filter(|&node| !is_source(node));
            ends.for_each(|node| on_node[node].push(at));
        }
        let (mut groups, mut is_taken) = (Vec::new(), vec![false; self.transistors.len()]);
        for first in 0..self.transistors.len() {
            let (mut group, mut pending) = (Vec::new(), vec![first]);
            while let Some(at) = pending.pop() {
                if !std::mem::replace(&mut is_taken[at], true) {
                    group.push(at);
                    for node in self.transistors[at].channel {
                        pending.append(&mut on_node[node]);
                    }
                }
            }
            group.sort_unstable();
            groups.extend(Some(group).filter(|group| !group.is_empty()));
        }
        groups
    }
}
