//! What the files define, before anything is expanded.

use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parameters::Expressions;
use super::statement::Statement;
use crate::Error;

/// An index in [`Definitions::scopes`].
pub(super) type ScopeId = usize;

/// The scope of what stands in no subcircuit.
pub(super) const TOP_LEVEL: ScopeId = 0;

/// A subcircuit, or the top level. The keys of its maps are in lower case.
#[derive(Default)]
pub(super) struct Scope {
    pub(super) name: String,
    pub(super) line: usize,
    /// The scope that it is defined in.
    pub(super) parent: Option<ScopeId>,
    /// It is defined in the file that the user named, and not in an included one.
    pub(super) is_in_main_file: bool,
    pub(super) ports: Vec<String>,
    /// The ports that `*.PININFO` gives a direction, each with whether it is an output.
    pub(super) directions: Vec<(String, bool)>,
    pub(super) parameters: Expressions,
    pub(super) devices: Vec<Rc<Statement>>,
    pub(super) subcircuits: FxHashMap<String, ScopeId>,
    pub(super) models: FxHashMap<String, ModelCard>,
    /// Why it cannot be used. Model libraries are full of subcircuits that never are.
    pub(super) refusal: Option<Error>,
}

/// What matters of a `.model` statement.
pub(super) struct ModelCard {
    /// Such as `nmos`, in lower case.
    pub(super) kind: String,
    pub(super) threshold: Option<String>,
    /// It is binned by size, and the bins differ in their thresholds.
    pub(super) has_other_thresholds: bool,
}

/// What a statement is to a deck that tests the circuit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Definition,
    /// A device on the top level.
    Device,
    /// A source on the top level, an analysis, or anything else that the deck has its own of.
    Bench,
}

/// The files as they are written, for a deck to include or to copy.
pub(super) enum Entry {
    Statement(Rc<Statement>, Role),
    /// Without a path, only a copy can be had.
    File {
        path: Option<PathBuf>,
        section: Option<String>,
        entries: Vec<Entry>,
    },
}

pub(super) struct Definitions {
    pub(super) scopes: Vec<Scope>,
    /// In lower case.
    pub(super) globals: FxHashSet<String>,
    /// The words of `.dc` statements, in lower case.
    pub(super) swept: FxHashSet<String>,
    pub(super) missing_files: Vec<String>,
    pub(super) entries: Vec<Entry>,
}

impl Definitions {
    /// `scope`, and then those that it is defined in.
    pub(super) fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(&self.scopes[scope]), |it| Some(&self.scopes[it.parent?]))
    }

    pub(super) fn subcircuit(&self, name: &str, scope: ScopeId) -> Option<ScopeId> {
        let key = name.to_lowercase();
        self.outwards(scope).find_map(|scope| scope.subcircuits.get(&key).copied())
    }

    pub(super) fn model(&self, name: &str, scope: ScopeId) -> Option<&ModelCard> {
        let key = name.to_lowercase();
        self.outwards(scope).find_map(|scope| scope.models.get(&key))
    }
}
