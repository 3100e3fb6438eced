//! The parts that a module is made of.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::circuit::clocking::Clocking;
use crate::circuit::interface::{Path, Step};
use crate::library::Direction;
use crate::logic::{Gate, Radix};

/// A wire of one module. Wires that are joined become one net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Wire(pub(super) u32);

impl Wire {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub(crate) struct WireInfo {
    pub(crate) name: String,
    pub(crate) radix: Option<Radix>,
    /// The reader made this wire up, so any name from the file is better.
    pub(super) is_helper: bool,
    /// It lies inside a library cell, and so has no faults.
    pub(super) is_internal: bool,
}

impl WireInfo {
    pub(super) fn named(name: String) -> Self {
        Self { name, radix: None, is_helper: false, is_internal: false }
    }

    pub(super) fn renamed(&self, name: String) -> Self {
        Self { name, ..*self }
    }
}

#[derive(Clone)]
pub(crate) struct Port {
    pub(crate) name: String,
    pub(crate) direction: Direction,
    /// From the left, which is the most significant.
    pub(crate) wires: Vec<Wire>,
    pub(crate) line: usize,
}

#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) gate: Gate,
    pub(crate) output: Wire,
    pub(crate) inputs: SmallVec<[Wire; 4]>,
    pub(crate) line: usize,
    /// The gate is left out if nothing reads it.
    pub(crate) is_optional: bool,
    /// In a flat module, an index into its scopes.
    pub(super) scope: Option<u32>,
}

#[derive(Clone)]
pub(crate) struct FlipFlop {
    pub(crate) state: Wire,
    pub(super) data: Wire,
    pub(super) line: usize,
    pub(super) scope: Option<u32>,
    /// Not used for a state inside a cell, whose function says it.
    pub(crate) clocking: Clocking<Wire>,
    /// For a state inside a cell: the wire on the pin that shows it, whose name it takes.
    pub(super) output: Option<Wire>,
    /// For one that an `always` block makes.
    pub(crate) variable: Option<Box<Variable>>,
}

/// What a testbench needs to know of a variable that an `always` block stores.
#[derive(Clone)]
pub(crate) struct Variable {
    /// From the left.
    pub(crate) bits: Vec<Path>,
    pub(crate) clock: Edge,
    pub(crate) resets: Vec<Edge>,
}

/// A signal in the event list of an `always` block.
#[derive(Clone)]
pub(crate) struct Edge {
    pub(crate) wire: Wire,
    pub(crate) path: Path,
    pub(crate) is_rising: bool,
}

impl Variable {
    pub(crate) fn edges(&self) -> impl Iterator<Item = &Edge> {
        std::iter::once(&self.clock).chain(&self.resets)
    }

    /// The same variable as it is seen from outside `instance`.
    pub(crate) fn within(&self, instance: &[Step], outer: impl Fn(&Wire) -> Wire) -> Self {
        let path = |inner: &Path| [instance, inner].concat();
        let edge = |edge: &Edge| Edge { wire: outer(&edge.wire), path: path(&edge.path), ..*edge };
        Self {
            bits: self.bits.iter().map(path).collect(),
            clock: edge(&self.clock),
            resets: self.resets.iter().map(edge).collect(),
        }
    }
}

/// A name by which a testbench can reach a wire in the source.
#[derive(Clone)]
pub(super) struct Probe {
    pub(super) wire: Wire,
    pub(super) path: Path,
    /// All fanouts of the wire follow this name when it is forced.
    pub(super) is_driver: bool,
}

/// An instance of a black box in a flat module.
#[derive(Clone)]
pub(crate) struct BoxInstance {
    /// An index into the module's cells.
    pub(super) placed: usize,
    /// The signal pins that are connected, each port from the left.
    pub(crate) pins: Vec<BoxPin>,
}

#[derive(Clone)]
pub(crate) struct BoxPin {
    pub(crate) name: Arc<str>,
    pub(crate) port: Arc<str>,
    pub(crate) wire: Wire,
    pub(crate) direction: Direction,
    /// What reads an input, once the box has its gates.
    pub(crate) buffer: Option<Wire>,
}

/// A ternary net that the file spells as two bits, as MRCS does.
#[derive(Clone, Copy)]
pub(crate) struct Trit {
    pub(crate) net: Wire,
    /// The high bit first.
    pub(crate) bits: [Wire; 2],
    pub(crate) role: Role,
    pub(crate) line: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// A gate drives the net.
    Driven,
    /// A gate reads the net.
    Read,
    /// The file only names the net.
    Declared,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ModuleId(pub(super) usize);

#[derive(Clone)]
pub(crate) struct Instance {
    pub(crate) name: String,
    pub(crate) label: Label,
    pub(crate) module: ModuleId,
    /// A wire of the instantiated module, and the wire outside that it is tied to.
    pub(crate) connections: Vec<(Wire, Wire)>,
    pub(crate) line: usize,
}

/// Where the name of an instance comes from.
#[derive(Clone, Copy)]
pub(crate) enum Label {
    Given,
    /// The name ends in this index into an array of instances.
    Element(i64),
    /// The file gives none.
    Numbered,
}

impl Instance {
    /// Its part of a hierarchical name, which is empty if it has no name in the file.
    pub(super) fn step(&self) -> Step {
        let (name, index) = match self.label {
            Label::Given => (self.name.as_str(), None),
            Label::Element(index) => {
                (self.name.rsplit_once('[').map_or("", |(array, _)| array), Some(index))
            }
            Label::Numbered => ("", None),
        };
        Step { name: name.to_owned(), index }
    }
}
