//! What a circuit keeps of its SPICE netlist, so that a deck can drive that.

use std::path::PathBuf;

use crate::Error;
use crate::logic::Radix;

#[derive(Clone, Debug)]
pub(crate) enum SpicePart {
    /// A file to include, or a section of one.
    File { path: PathBuf, section: Option<String> },
    /// A statement of a file that cannot be included, such as one with sources of its own.
    Statement(String),
}

#[derive(Clone, Debug)]
pub(crate) struct SpiceSource {
    pub(crate) radix: Radix,
    /// Why no deck can drive it.
    pub(crate) obstacle: Option<Error>,
    /// All that were read, as canonical paths.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) parts: Vec<SpicePart>,
    /// Its name and ports, unless the circuit is the top level of its file.
    pub(crate) subcircuit: Option<(String, Vec<String>)>,
    /// The nodes that must be global, though the netlist does not say so.
    pub(crate) globals: Vec<String>,
    /// The other names of node 0, which must be tied to it.
    pub(crate) ground_aliases: Vec<String>,
    /// The outputs that lie inside a subcircuit.
    pub(crate) inner_outputs: Vec<String>,
    /// The nodes that need a source, each with its share of the way from the low voltage up.
    pub(crate) supplies: Vec<(String, f64)>,
    /// The voltages of the lowest level and of the top one.
    pub(crate) volts: [f64; 2],
    pub(crate) is_supply_assumed: bool,
    pub(crate) undefined_models: Vec<String>,
}
