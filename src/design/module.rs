//! One level of a hierarchical netlist.

use rustc_hash::FxHashMap;

use super::leaf::Placed;
use super::parts::{BoxInstance, FlipFlop, Instance, Node, Port, Probe, Trit, Wire, WireInfo};
use crate::circuit::ModuleInstance;
use crate::circuit::clocking::{Clocking, Trigger};
use crate::circuit::interface::Path;
use crate::library::Direction;
use crate::logic::{Gate, Radix};

/// How much of a net's name its helpers repeat.
const STEM_CHARS: usize = 64;

#[derive(Clone, Default)]
pub(crate) struct Module {
    pub(crate) name: String,
    pub(crate) wires: Vec<WireInfo>,
    pub(crate) ports: Vec<Port>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) instances: Vec<Instance>,
    pub(crate) trits: Vec<Trit>,
    /// Clocks, and asynchronous sets and resets: full scan has no use for them.
    pub(crate) controls: Vec<Wire>,
    /// Those of the controls that are known to set or reset, each with the level at which it does.
    pub(crate) resets: Vec<(Wire, bool)>,
    /// The source line of what is added next.
    pub(crate) line: usize,
    pub(crate) flip_flops: Vec<FlipFlop>,
    pub(super) probes: Vec<Probe>,
    /// The wires on the supply pins of cells, each with its level.
    pub(super) supplies: Vec<(Wire, bool)>,
    /// Once the module is flat, the instances of cells in it.
    pub(super) cells: Vec<Placed>,
    pub(crate) black_boxes: Vec<BoxInstance>,
    /// A black box whose instance sets parameters.
    pub(crate) parameterised: Option<String>,
    /// It had instances before it was flattened.
    pub(super) was_hierarchical: bool,
    /// Once it is flat: the instances of modules that it had, and their names for connected wires.
    pub(super) scopes: Vec<ModuleInstance>,
    pub(super) aliases: Vec<(String, Wire)>,
    /// Their ports that are buses, each with its members from the left.
    pub(super) inner_buses: Vec<(String, Vec<String>)>,
    /// The instance that what is added next is in.
    pub(super) scope: Option<u32>,
    pub(super) joins: Vec<(Wire, Wire)>,
    pub(super) inverses: FxHashMap<Wire, Wire>,
    /// What the next helpers are named after, and how many have been.
    stem: (String, usize),
    /// Whether [`Self::aside`] is running, and how many helpers it has made.
    pub(super) aside: (bool, usize),
}

impl Module {
    pub(crate) fn new(name: &str, line: usize) -> Self {
        Self { name: name.to_owned(), line, ..Self::default() }
    }

    pub(super) fn add_wire(&mut self, info: WireInfo) -> Wire {
        self.wires.push(info);
        Wire(self.wires.len() as u32 - 1)
    }

    pub(crate) fn wire(&mut self, name: impl Into<String>) -> Wire {
        self.add_wire(WireInfo::named(name.into()))
    }

    pub(crate) fn name_of(&self, wire: Wire) -> &str {
        &self.wires[wire.index()].name
    }

    pub(crate) fn set_radix(&mut self, wire: Wire, radix: Radix) {
        self.wires[wire.index()].radix = Some(radix);
    }

    /// Names the next helpers `NET$1`, `NET$2` and so on, after the net that they serve.
    pub(crate) fn name_helpers_after(&mut self, wire: Wire) {
        self.stem = (self.name_of(wire).chars().take(STEM_CHARS).collect(), 0);
    }

    pub(crate) fn name_helpers(&mut self, stem: &str) {
        self.stem = (stem.chars().take(STEM_CHARS).collect(), 0);
    }

    pub(crate) fn helper(&mut self) -> Wire {
        let (mark, count) = match &mut self.aside {
            (true, count) => ("$x", count),
            (false, _) => ("$", &mut self.stem.1),
        };
        *count += 1;
        let name = format!("{}{mark}{count}", self.stem.0);
        self.add_wire(WireInfo { is_helper: true, ..WireInfo::named(name) })
    }

    /// Builds gates that will most likely be swept away. They are numbered by themselves and share
    /// nothing, so that the names and the order of the others do not depend on them.
    pub(crate) fn aside<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let was_aside = self.set_aside(true);
        let built = build(self);
        self.set_aside(was_aside);
        built
    }

    /// Starts or ends what [`Self::aside`] does, and says whether it was running.
    pub(crate) fn set_aside(&mut self, is_aside: bool) -> bool {
        std::mem::replace(&mut self.aside.0, is_aside)
    }

    pub(crate) fn probe(&mut self, wire: Wire, path: Path, is_driver: bool) {
        self.probes.push(Probe { wire, path, is_driver });
    }

    pub(crate) fn port(&mut self, name: &str, direction: Direction, wires: Vec<Wire>) {
        self.ports.push(Port { name: name.to_owned(), direction, wires, line: self.line });
    }

    /// Adds a gate. Tools write constants that nothing reads, so those are optional.
    pub(crate) fn gate(&mut self, output: Wire, gate: Gate, inputs: &[Wire]) -> &mut Node {
        let (line, is_optional) = (self.line, inputs.is_empty());
        self.nodes.push(Node {
            gate,
            output,
            inputs: inputs.into(),
            line,
            is_optional,
            scope: self.scope,
        });
        self.nodes.last_mut().expect("one was just added")
    }

    /// Adds a gate that drives a new helper.
    pub(crate) fn helper_gate(&mut self, gate: Gate, inputs: &[Wire]) -> Wire {
        let output = self.helper();
        self.gate(output, gate, inputs);
        output
    }

    pub(crate) fn flip_flop(&mut self, state: Wire, data: Wire) -> &mut FlipFlop {
        self.flip_flops.push(FlipFlop {
            state,
            data,
            line: self.line,
            scope: self.scope,
            clocking: Clocking::of(Trigger::Implied),
            output: None,
            variable: None,
        });
        self.flip_flops.last_mut().expect("one was just added")
    }

    /// The wires that gates and flip-flops drive.
    pub(crate) fn driven(&self) -> impl Iterator<Item = Wire> {
        let states = self.flip_flops.iter().map(|flip_flop| flip_flop.state);
        self.nodes.iter().map(|node| node.output).chain(states)
    }

    pub(crate) fn join(&mut self, a: Wire, b: Wire) {
        self.joins.push((a, b));
    }

    /// For each wire, the one that stands for its net: the first that the file named, if any.
    pub(crate) fn nets(&self) -> Vec<Wire> {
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
