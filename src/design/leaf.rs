//! The cells at the bottom of a hierarchy, and their instances once it is flat.

use std::ops::Range;
use std::sync::Arc;

use super::parts::{Port, Wire, WireInfo};
use crate::Error;
use crate::circuit::interface::Path;
use crate::library::{Cell, Role};

/// A cell that the netlist uses without defining. Wire `i` of its module is pin `i`.
pub(super) struct Leaf {
    pub(super) name: Arc<str>,
    pub(super) pins: Vec<Arc<str>>,
    /// Each port with its pins, from the left.
    pub(super) ports: Vec<(Arc<str>, Vec<usize>)>,
    pub(super) kind: LeafKind,
}

pub(super) enum LeafKind {
    /// By Liberty or a Verilog model. It gets its gates where it is placed, since those depend on
    /// which pins are connected.
    Defined(Arc<Cell>),
    /// By name or by a cell file. Its module holds its gates.
    Gates {
        /// The function that its name was taken to mean.
        guess: Option<String>,
        /// What its flip-flops are in terms of its pins, if it has any and is binary.
        storage: Option<Arc<Cell>>,
        /// That of each pin.
        roles: Vec<Role>,
    },
    /// Its outputs are unknown and its inputs unobserved. It may be a module of the file too.
    BlackBox,
    /// A filler or the like.
    Physical(&'static str),
    /// The error's message follows the cell's name.
    Unusable(Error),
}

impl Leaf {
    pub(super) fn new(name: &str, wires: &[WireInfo], ports: &[Port], kind: LeafKind) -> Self {
        let pins = wires.iter().map(|wire| wire.name.as_str().into()).collect();
        let port =
            |it: &Port| (it.name.as_str().into(), it.wires.iter().map(|it| it.index()).collect());
        Self { name: name.into(), pins, ports: ports.iter().map(port).collect(), kind }
    }

    /// The functions of its pins, where they are known.
    pub(super) fn cell(&self) -> Option<&Cell> {
        match &self.kind {
            LeafKind::Defined(cell) | LeafKind::Gates { storage: Some(cell), .. } => Some(cell),
            _ => None,
        }
    }
}

/// An instance of a leaf in a flat module.
#[derive(Clone)]
pub(super) struct Placed {
    pub(super) name: String,
    pub(super) leaf: Arc<Leaf>,
    pub(super) line: usize,
    /// What it added to the module.
    pub(super) nodes: Range<usize>,
    pub(super) flip_flops: Range<usize>,
    /// The wire on each pin.
    pub(super) wires: Vec<Option<Wire>>,
    /// What reads each input pin. Only where the leaf is [`LeafKind::Defined`].
    pub(super) loads: Vec<Option<Load>>,
    /// Only where it has flip-flops.
    pub(super) path: Path,
}

/// The one thing inside a cell that reads an input pin.
#[derive(Clone, Copy)]
pub(super) enum Load {
    Gate {
        output: Wire,
        pin: u32,
    },
    /// An index into the module's flip-flops.
    FlipFlop(usize),
}
