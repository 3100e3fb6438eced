//! The expanded circuit, with its voltages not yet turned into levels.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::Polarity;
use super::statement::is_one_of;
use crate::library::supply_level;
use crate::switch::Node;
use crate::{Error, Result};

/// HSPICE takes these for node 0, and ngspice does not.
const GROUND_ALIASES: [&str; 2] = ["gnd!", "ground"];

pub(super) fn is_ground_name(name: &str) -> bool {
    is_one_of(name, &["0", "gnd"]) || is_one_of(name, &GROUND_ALIASES)
}

pub(super) fn is_supply_name(name: &str) -> bool {
    is_ground_name(name) || supply_level(name).is_some()
}

pub(super) struct Fet {
    pub(super) name: String,
    pub(super) line: usize,
    pub(super) model: String,
    pub(super) gate: Node,
    pub(super) channel: [Node; 2],
    pub(super) bulk: Option<Node>,
    pub(super) polarity: Polarity,
    pub(super) is_nanotube: bool,
    /// How far the gate must be from the rail. An error matters only where it is needed.
    pub(super) threshold: Option<Result<f64>>,
}

pub(super) struct VoltageSource {
    pub(super) name: String,
    pub(super) line: usize,
    /// The positive one, and the negative one.
    pub(super) nodes: [Node; 2],
    /// None if it changes with time.
    pub(super) volts: Option<Result<f64>>,
    pub(super) is_in_subcircuit: bool,
    /// `.dc` steps it through other voltages.
    pub(super) is_swept: bool,
}

/// The terminals of transistors that a node is on.
#[derive(Clone, Copy, Default)]
pub(super) struct Terminals {
    pub(super) gate: bool,
    pub(super) channel: bool,
    pub(super) bulk: bool,
    /// Whether it is on a channel of each polarity.
    polarities: [bool; 2],
}

impl Terminals {
    pub(super) fn joins_both_polarities(self) -> bool {
        self.polarities == [true; 2]
    }
}

#[derive(Default)]
pub(super) struct Flat {
    pub(super) name: String,
    /// As each was first spelt.
    pub(super) nodes: Vec<String>,
    pub(super) terminals: Vec<Terminals>,
    by_name: FxHashMap<String, Node>,
    /// None for the top level of a file.
    pub(super) ports: Option<Vec<Node>>,
    /// The nodes that a deck can drive: the ports or the nodes of the top level, and global ones.
    pub(super) outer: FxHashSet<Node>,
    /// The supplies that subcircuits use as if they were global.
    pub(super) implied_globals: Vec<Node>,
    /// The names of ground that not every simulator knows as such, in lower case.
    pub(super) ground_aliases: BTreeSet<String>,
    /// The ports that have a stated direction, each with whether it is an output.
    pub(super) directions: Vec<(Node, bool)>,
    pub(super) fets: Vec<Fet>,
    pub(super) sources: Vec<VoltageSource>,
    /// The models of transistors that no file defines.
    pub(super) undefined_models: Vec<String>,
}

fn key(name: &str) -> String {
    if is_ground_name(name) { "0".to_owned() } else { name.to_lowercase() }
}

impl Flat {
    /// The node of this full name, which is added if it is new.
    pub(super) fn node(&mut self, name: &str) -> Node {
        if is_one_of(name, &GROUND_ALIASES) {
            self.ground_aliases.insert(name.to_lowercase());
        }
        *self.by_name.entry(key(name)).or_insert_with(|| {
            self.nodes.push(name.to_owned());
            self.terminals.push(Terminals::default());
            self.nodes.len() - 1
        })
    }

    pub(super) fn find(&self, name: &str) -> Option<Node> {
        self.by_name.get(&key(name)).copied()
    }

    pub(super) fn named(&self, name: &str) -> Result<Node> {
        self.find(name).ok_or_else(|| {
            Error::new(format!("`{}` has no node `{name}`", self.name)).suggesting(
                name,
                self.nodes.iter().map(String::as_str),
                "name it as the netlist does",
            )
        })
    }

    pub(super) fn add(&mut self, fet: Fet) {
        self.terminals[fet.gate].gate = true;
        for node in fet.channel {
            self.terminals[node].channel = true;
            self.terminals[node].polarities[fet.polarity as usize] = true;
        }
        fet.bulk.iter().for_each(|&node| self.terminals[node].bulk = true);
        self.fets.push(fet);
    }

    /// Whether the level of the node has any effect.
    pub(super) fn is_switched(&self, node: Node) -> bool {
        self.terminals[node].gate || self.terminals[node].channel
    }

    pub(super) fn names(&self, nodes: &[Node]) -> Vec<&str> {
        nodes.iter().map(|&node| self.nodes[node].as_str()).collect()
    }
}
