//! What a circuit keeps of the transistors that it is made of.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::ids::{Line, Net};
use crate::logic::Function;
use crate::switch::Cell;
use crate::{Error, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct SwitchLevel {
    /// By the stem of the first output of a stage or a library cell.
    pub(crate) sites: BTreeMap<Line, TransistorSite>,
    /// The gates that are unsure in some rows, each with its table that has don't-cares there. The
    /// circuit's own table has a value in those rows, so that it can be written in any format.
    pub(crate) unsure: BTreeMap<Net, Arc<Function>>,
    /// Whether some input vector reaches such a row.
    pub(crate) has_illegal_vectors: bool,
    /// The library cells whose transistors are not known, each after the reason.
    pub(crate) left_out: BTreeSet<(String, String)>,
    by_name: OnceLock<FxHashMap<String, (Line, u32)>>,
}

#[derive(Clone, Debug)]
pub(crate) struct TransistorSite {
    pub(crate) cell: Arc<Cell>,
    pub(crate) inputs: Vec<Line>,
    pub(crate) outputs: Vec<Line>,
    /// What stands before each of the `names`, which the instances of a library cell share.
    pub(crate) prefix: String,
    pub(crate) names: Arc<[String]>,
}

impl TransistorSite {
    pub(crate) fn name(&self, transistor: u32) -> String {
        format!("{}{}", self.prefix, self.names[transistor as usize])
    }
}

impl SwitchLevel {
    /// The site of the transistor with this name, and its index there.
    pub(crate) fn transistor_named(&self, name: &str) -> Result<(Line, u32)> {
        let by_name = self.by_name.get_or_init(|| {
            let own = |(&line, site): (&Line, &TransistorSite)| {
                Vec::from_iter((0..site.names.len() as u32).map(|at| (site.name(at), (line, at))))
            };
            self.sites.iter().flat_map(own).collect()
        });
        by_name.get(name).copied().ok_or_else(|| {
            Error::unknown_name(format!("the circuit has no transistor `{name}`")).suggesting(
                name,
                BTreeSet::from_iter(by_name.keys().map(String::as_str)),
                "name its instance and then the transistor, as in x1.M2",
            )
        })
    }

    /// The table of a gate, with don't-cares where it is unsure.
    pub(crate) fn function<'a>(&'a self, gate: Net, own: &'a Function) -> &'a Function {
        self.unsure.get(&gate).map_or(own, Arc::as_ref)
    }

    /// `functions` and `ids` are those of the circuit.
    pub(super) fn put_unsure_rows(&self, functions: &mut Vec<Function>, ids: &mut [u32]) {
        let mut added = FxHashMap::default();
        for (net, function) in &self.unsure {
            ids[net.index()] = *added.entry(Arc::as_ptr(function)).or_insert_with(|| {
                functions.push(Function::clone(function));
                functions.len() as u32 - 1
            });
        }
    }
}
