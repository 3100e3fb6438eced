//! The state of elaboration: that of the whole file, and that of the module being read.
//!
//! Each part of the language adds its own methods to [`Scope`], in a file of its own.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::block::Block;
use super::findings::{Findings, UnknownRails, Unknowns};
use super::hierarchy::Modules;
use super::syntax::Body;
use super::value::Value;
use crate::design::{Bit, Design, Module, ModuleId, Wire};
use crate::library::Direction;
use crate::library::udp::Primitive;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Netlist,
    /// Two bits are a trit.
    Mrcs,
    /// A vendor's models of cells.
    Models,
}

pub(super) struct Reader<'a, 'd> {
    pub(super) design: Design<'d>,
    pub(super) modules: Modules<'a>,
    pub(super) dialect: Dialect,
    /// Whether an x is followed along nets and through ports.
    pub(super) tracks_unknowns: bool,
    /// The user-defined primitives read so far, each with the number of its inputs.
    pub(super) primitives: FxHashMap<&'a str, Rc<(Primitive, usize)>>,
    /// By name and line, since models may define a name twice.
    pub(super) bodies: FxHashMap<(&'a str, usize), Rc<Body<'a>>>,
    pub(super) done: FxHashMap<(&'a str, Variant<'a>), (ModuleId, Rc<Boundary>)>,
}

/// What makes the instances of one definition differ.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Variant<'a> {
    /// Empty for the defaults.
    pub(super) settings: Settings<'a>,
    pub(super) unknown_inputs: Unknowns,
}

/// What an instance needs to know of a module's ports, beyond their wires.
#[derive(Default)]
pub(super) struct Boundary {
    /// The indices of the signed ports.
    pub(super) signed_ports: FxHashSet<usize>,
    /// For each wire that may be x, the wire that says when, and whether it is then 0.
    pub(super) rails: FxHashMap<Wire, (Wire, bool)>,
}

/// The module being read.
pub(super) struct Scope<'a, 'd, 'r> {
    pub(super) reader: &'r mut Reader<'a, 'd>,
    pub(super) module: Module,
    pub(super) signals: FxHashMap<&'a str, Signal>,
    pub(super) inputs: FxHashSet<Wire>,
    pub(super) block: Option<Block>,
    pub(super) latches: Vec<Wire>,
    /// Each use of the earlier value of a variable that no clock stores, with its condition.
    pub(super) keeps: Vec<(Wire, Bit)>,
    pub(super) findings: Findings<'a>,
    pub(super) rails: UnknownRails,
}

/// The left and the right index.
pub(super) type Range = (i64, i64);

pub(super) struct Signal {
    pub(super) value: Value,
    pub(super) range: Range,
    pub(super) direction: Option<Direction>,
}

/// Each parameter of one instance with its final value.
pub(super) type Settings<'a> = Vec<(&'a str, Value, Range)>;
