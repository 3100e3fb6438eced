//! Whether a list belongs to a circuit.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::behaviours::Behaviours;
use super::{Effect, FaultId, FaultKind, FaultList};
use crate::logic::FaultTable;
use crate::{Circuit, Error, Result};

impl FaultList {
    /// Refuses a list that was made for another circuit, or before lifting.
    pub(crate) fn require_for(&self, circuit: &Circuit) -> Result<()> {
        if self.owner == circuit.fingerprint() && self.has_defects_of(circuit) {
            return Ok(());
        }
        Err(Error::mismatch("the fault list was made for another circuit")
            .with_help("list the faults again, after any lifting"))
    }

    /// Circuits of the same gates can differ in their transistors and their defect tables.
    fn has_defects_of(&self, circuit: &Circuit) -> bool {
        let is_defect = |kind: &FaultKind| {
            matches!(kind, FaultKind::Defect { .. } | FaultKind::Transistor { .. })
        };
        if !self.kinds.iter().any(|(kind, _)| is_defect(kind)) {
            return true;
        }
        let (behaviours, mut compared) = (Behaviours::new(circuit), FxHashSet::default());
        self.ids().filter(|&id| is_defect(self.kind(id))).all(|id| {
            let (Effect::Table(own, terminals), Some(table)) =
                (self.get(id).effect, self.table_in(circuit, id))
            else {
                return false;
            };
            let is_new = compared.insert([&own.table, table].map(Arc::as_ptr));
            *behaviours.terminals(self.line(id), self.kind(id)) == *terminals
                && (!is_new || own.table == *table)
        })
    }

    fn table_in<'a>(&self, circuit: &'a Circuit, id: FaultId) -> Option<&'a Arc<FaultTable>> {
        match *self.kind(id) {
            FaultKind::Defect { ref name, .. } => {
                Some(&circuit.defects.get(&self.line(id))?.defect(name)?.table)
            }
            FaultKind::Transistor { defect, index } => {
                let (site, index) =
                    (circuit.switch_level.sites.get(&self.line(id))?, index as usize);
                (index < site.names.len()).then(|| site.cell.table(index, defect))
            }
            _ => None,
        }
    }
}
