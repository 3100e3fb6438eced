//! One level of a hierarchical netlist.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ModuleId;
use crate::logic::{Gate, Radix};

/// How much of a net's name its helpers repeat.
const STEM_CHARS: usize = 64;

/// A wire of one module. Wires that are joined become one net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::format) struct Wire(u32);

impl Wire {
    pub(in crate::format) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub(in crate::format) struct WireInfo {
    pub(in crate::format) name: String,
    pub(in crate::format) radix: Option<Radix>,
    /// The reader made this wire up, so any name from the file is better.
    pub(super) is_helper: bool,
}

impl WireInfo {
    pub(super) fn renamed(&self, name: String) -> Self {
        Self { name, ..*self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::format) enum Direction {
    Input,
    Output,
    Both,
}

#[derive(Clone)]
pub(in crate::format) struct Port {
    pub(in crate::format) name: String,
    pub(in crate::format) direction: Direction,
    /// From the left, which is the most significant.
    pub(in crate::format) wires: Vec<Wire>,
    pub(in crate::format) line: usize,
}

#[derive(Clone)]
pub(in crate::format) struct Node {
    pub(in crate::format) gate: Gate,
    pub(in crate::format) output: Wire,
    pub(in crate::format) inputs: SmallVec<[Wire; 4]>,
    pub(in crate::format) line: usize,
    /// The gate is left out if nothing reads it.
    pub(in crate::format) is_optional: bool,
}

#[derive(Clone)]
pub(super) struct FlipFlop {
    pub(super) state: Wire,
    pub(super) data: Wire,
    pub(super) line: usize,
}

/// A ternary net that the file spells as two bits, as MRCS does.
#[derive(Clone, Copy)]
pub(in crate::format) struct Trit {
    pub(in crate::format) net: Wire,
    /// The high bit first.
    pub(in crate::format) bits: [Wire; 2],
    pub(in crate::format) role: Role,
    pub(in crate::format) line: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::format) enum Role {
    /// A gate drives the net.
    Driven,
    /// A gate reads the net.
    Read,
    /// The file only names the net.
    Declared,
}

#[derive(Clone)]
pub(in crate::format) struct Instance {
    pub(in crate::format) name: String,
    pub(in crate::format) module: ModuleId,
    /// A wire of the instantiated module, and the wire outside that it is tied to.
    pub(in crate::format) connections: Vec<(Wire, Wire)>,
    pub(in crate::format) line: usize,
}

#[derive(Clone, Default)]
pub(in crate::format) struct Module {
    pub(in crate::format) name: String,
    pub(in crate::format) wires: Vec<WireInfo>,
    pub(in crate::format) ports: Vec<Port>,
    pub(in crate::format) nodes: Vec<Node>,
    pub(in crate::format) instances: Vec<Instance>,
    pub(in crate::format) trits: Vec<Trit>,
    /// Clocks, and asynchronous sets and resets: full scan has no use for them.
    pub(in crate::format) controls: Vec<Wire>,
    /// The source line of what is added next.
    pub(in crate::format) line: usize,
    pub(super) flip_flops: Vec<FlipFlop>,
    pub(super) joins: Vec<(Wire, Wire)>,
    pub(super) inverses: FxHashMap<Wire, Wire>,
    /// What the next helpers are named after, and how many have been.
    stem: (String, usize),
}

impl Module {
    pub(in crate::format) fn new(name: &str, line: usize) -> Self {
        Self { name: name.to_owned(), line, ..Self::default() }
    }

    pub(super) fn add_wire(&mut self, info: WireInfo) -> Wire {
        self.wires.push(info);
        Wire(self.wires.len() as u32 - 1)
    }

    pub(in crate::format) fn wire(&mut self, name: impl Into<String>) -> Wire {
        self.add_wire(WireInfo { name: name.into(), radix: None, is_helper: false })
    }

    pub(in crate::format) fn name_of(&self, wire: Wire) -> &str {
        &self.wires[wire.index()].name
    }

    pub(in crate::format) fn set_radix(&mut self, wire: Wire, radix: Radix) {
        self.wires[wire.index()].radix = Some(radix);
    }

    /// Has the next helpers named `NET$1`, `NET$2` and so on, after the net that they serve.
    pub(in crate::format) fn name_helpers_after(&mut self, wire: Wire) {
        self.stem = (self.name_of(wire).chars().take(STEM_CHARS).collect(), 0);
    }

    pub(in crate::format) fn name_helpers(&mut self, stem: &str) {
        self.stem = (stem.chars().take(STEM_CHARS).collect(), 0);
    }

    pub(in crate::format) fn helper(&mut self) -> Wire {
        self.stem.1 += 1;
        let name = format!("{}${}", self.stem.0, self.stem.1);
        self.add_wire(WireInfo { name, radix: None, is_helper: true })
    }

    pub(in crate::format) fn port(&mut self, name: &str, direction: Direction, wires: Vec<Wire>) {
        self.ports.push(Port { name: name.to_owned(), direction, wires, line: self.line });
    }

    /// Adds a gate. Tools write constants that nothing reads, so those are optional.
    pub(in crate::format) fn gate(
        &mut self,
        output: Wire,
        gate: Gate,
        inputs: &[Wire],
    ) -> &mut Node {
        let (line, is_optional) = (self.line, inputs.is_empty());
        self.nodes.push(Node { gate, output, inputs: inputs.into(), line, is_optional });
        self.nodes.last_mut().expect("one was just added")
    }

    /// Adds a gate that drives a new helper.
    pub(in crate::format) fn helper_gate(&mut self, gate: Gate, inputs: &[Wire]) -> Wire {
        let output = self.helper();
        self.gate(output, gate, inputs);
        output
    }

    pub(in crate::format) fn flip_flop(&mut self, state: Wire, data: Wire) {
        self.flip_flops.push(FlipFlop { state, data, line: self.line });
    }

    /// The wires that gates and flip-flops drive.
    pub(in crate::format) fn driven(&self) -> impl Iterator<Item = Wire> {
        let states = self.flip_flops.iter().map(|flip_flop| flip_flop.state);
        self.nodes.iter().map(|node| node.output).chain(states)
    }

    pub(in crate::format) fn join(&mut self, a: Wire, b: Wire) {
        self.joins.push((a, b));
    }

    /// For each wire, the one that stands for its net: the first that the file named, if any.
    pub(in crate::format) fn nets(&self) -> Vec<Wire> {
        fn find(parents: &mut [Wire], mut wire: Wire) -> Wire {
            while parents[wire.index()] != wire {
                parents[wire.index()] = parents[parents[wire.index()].index()];
                wire = parents[wire.index()];
            }
            wire
        }
        let wires = (0..self.wires.len() as u32).map(Wire);
        let mut parents: Vec<_> = wires.clone().collect();
        for &(a, b) in &self.joins {
            let mut roots = [find(&mut parents, a), find(&mut parents, b)];
            roots.sort_by_key(|&root| (self.wires[root.index()].is_helper, root));
            parents[roots[1].index()] = roots[0];
        }
        wires.map(|wire| find(&mut parents, wire)).collect()
    }
}
