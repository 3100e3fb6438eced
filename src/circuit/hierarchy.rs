//! What flattening leaves of a hierarchy: the instance that each gate is in, and a net's other names.

use rustc_hash::FxHashMap;

use super::ids::Net;

/// An instance of a module of the design, not of a library cell.
#[derive(Clone, Debug)]
pub(crate) struct ModuleInstance {
    /// With those of the instances around it, as in `add.digit0`.
    pub(crate) name: String,
    /// The index of the one around it, which is lower than its own.
    pub(crate) parent: Option<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Hierarchy {
    pub(crate) instances: Vec<ModuleInstance>,
    /// By net: the innermost instance that has its gate or flip-flop. Empty if there are none.
    pub(crate) owners: Vec<Option<u32>>,
    pub(crate) aliases: FxHashMap<String, Net>,
}
