//! A list as it is on a circuit that is derived from its own.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Behaviour, Effect, Fault, FaultId, FaultList};
use crate::circuit::{Circuit, Line};
use crate::logic::FaultTable;

impl FaultList {
    /// The same faults in the same order, on the lines of a circuit that is derived from theirs.
    /// `lines` gives those, and `earlier` the ones that are read in the first of two cycles.
    pub(crate) fn moved_to(&self, circuit: &Circuit, earlier: &[Line], lines: &[Line]) -> Self {
        let mut moved = Self { kinds: self.kinds.clone(), ..Self::empty(circuit.fingerprint()) };
        let (mut widened, mut terminals) = (vec![None; self.kinds.len()], Vec::new());
        for (id, &(line, kind)) in self.ids().zip(&self.faults) {
            let line = lines[line.index()];
            match self.get(id).effect {
                Effect::Map(map) if map.values().len() == circuit.line_radix(line).count() => {
                    moved.faults.push((line, kind));
                }
                Effect::Map(map) => {
                    let kind = *widened[kind as usize].get_or_insert_with(|| {
                        moved.add_kind(self.kind(id), Behaviour::Map(map.with_unknown_value()))
                    });
                    moved.faults.push((line, kind));
                }
                Effect::Table(guarded, old) => {
                    let (first, last) = old.split_at(guarded.table.earlier);
                    terminals.clear();
                    terminals.extend(first.iter().map(|line| earlier[line.index()]));
                    terminals.extend(last.iter().map(|line| lines[line.index()]));
                    moved.push(line, kind, &terminals);
                }
            }
        }
        moved
    }

    /// The same faults with each table as `rewrite` gives it, over its terminals and then `added`.
    /// Faults that share a table still do.
    pub(crate) fn with_tables(
        &self,
        rewrite: impl Fn(&FaultTable) -> FaultTable,
        added: &[Line],
    ) -> Self {
        let mut known = FxHashMap::default();
        self.rewritten(|_, fault| {
            let Effect::Table(guarded, terminals) = fault.effect else { return None };
            let behaviour = (known.entry(Arc::as_ptr(&guarded.table)))
                .or_insert_with(|| Behaviour::of_table(rewrite(&guarded.table)));
            Some((behaviour.clone(), [terminals, added].concat()))
        })
    }

    /// The same faults in the same order, with the table and terminals that `rewrite` gives for some.
    pub(crate) fn rewritten(
        &self,
        mut rewrite: impl FnMut(FaultId, Fault) -> Option<(Behaviour, Vec<Line>)>,
    ) -> Self {
        let mut list = Self { kinds: self.kinds.clone(), ..Self::empty(self.owner) };
        let mut added = FxHashMap::default();
        for (id, &(line, kind)) in self.ids().zip(&self.faults) {
            match (rewrite(id, self.get(id)), self.get(id).effect) {
                (Some((behaviour, terminals)), _) => {
                    let key = (kind, behaviour.table().map(Arc::as_ptr));
                    let kind = *added
                        .entry(key)
                        .or_insert_with(|| list.add_kind(self.kind(id), behaviour));
                    list.push(line, kind, &terminals);
                }
                (None, Effect::Table(_, terminals)) => list.push(line, kind, terminals),
                (None, Effect::Map(_)) => list.faults.push((line, kind)),
            }
        }
        list
    }
}
