//! The defects that the user's tables give to cells and gates.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::ids::Line;
use crate::logic::FaultTable;

/// By the stem of the first output of a cell or gate.
pub(crate) type Defects = BTreeMap<Line, DefectSite>;

/// One instance of a cell, or one gate.
#[derive(Clone, Debug)]
pub(crate) struct DefectSite {
    pub(crate) inputs: Vec<Line>,
    pub(crate) outputs: Vec<Line>,
    /// Instances that are connected alike share these.
    pub(crate) defects: Arc<[NamedDefect]>,
}

/// Its terminals are the inputs in the first cycle if it takes two, the inputs, and the outputs.
#[derive(Clone, Debug)]
pub(crate) struct NamedDefect {
    pub(crate) name: Arc<str>,
    pub(crate) takes_two_cycles: bool,
    pub(crate) table: Arc<FaultTable>,
}

impl DefectSite {
    pub(crate) fn defect(&self, name: &str) -> Option<&NamedDefect> {
        self.defects.iter().find(|defect| *defect.name == *name)
    }
}
