//! What each defect of a cell does, as a table over the cell's pins.
//!
//! The terminals of a short are the inputs and the outputs. An open has them for each of two
//! cycles. Its table is never spelt out, as that would take the square of the rows: the first cycle
//! only decides which level is held, so its vectors are grouped by that.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::cell::{Cell, Defective, Levels};
use super::stage::Defect;
use crate::logic::{DONT_CARE, FaultRow, FaultTable, Outcome, Radix, ValueSet, Vectors};

impl Cell {
    /// Defects with the same rows share a table, by which collapsing knows them.
    pub(crate) fn table(&self, transistor: usize, defect: Defect) -> &Arc<FaultTable> {
        let tables = &self.tables[defect as usize];
        if tables.get().is_none() {
            // Not under the lock, which a thread of the pool could otherwise wait on for itself.
            let table = |transistor| match defect {
                Defect::Short => self.short_table(transistor),
                Defect::Open => self.open_table(transistor),
            };
            let all: Vec<_> = (0..self.places.len()).into_par_iter().map(table).collect();
            let mut distinct = FxHashSet::default();
            let share = |table| {
                let table = Arc::new(table);
                distinct.insert(Arc::clone(&table));
                distinct.get(&table).cloned().unwrap_or(table)
            };
            _ = tables.set(all.into_iter().map(share).collect());
        }
        &tables.get().expect("they have been made")[transistor]
    }

    /// The rows in which a short makes a strong path between the rails that the good cell lacks.
    /// They leave the outputs unknown.
    pub(crate) fn contention_table(&self, transistor: usize) -> FaultTable {
        let short = Defective { transistor, defect: Defect::Short, held: &[] };
        self.table_of(|_, vector| {
            let has_path = |defective| self.respond(vector, defective).has_contention;
            (has_path(Some(short)) && !has_path(None))
                .then(|| vec![Some(DONT_CARE); self.output_radices().len()])
        })
    }

    fn short_table(&self, transistor: usize) -> FaultTable {
        let short = Defective { transistor, defect: Defect::Short, held: &[] };
        self.table_of(|row, vector| self.outcome(row, &self.respond(vector, Some(short)).nodes))
    }

    fn open_table(&self, transistor: usize) -> FaultTable {
        let respond = |vector: &[u8], held: &[u8]| {
            self.respond(vector, Some(Defective { transistor, defect: Defect::Open, held })).nodes
        };
        let (radices, outputs) = (self.input_radices(), self.stage_outputs(transistor));
        // With no level to keep. A level can change only those rows in which the stage is unsure.
        let alone: Vec<_> = Vectors::over(&radices).map(|vector| respond(&vector, &[])).collect();
        let may_hold = |row: usize| outputs.iter().any(|&node| alone[row][node] == DONT_CARE);
        let mut rows_by_held = BTreeMap::<Levels, Vec<bool>>::new();
        for (row, (good, own)) in self.good.iter().zip(&alone).enumerate() {
            let held = |&node: &usize| if own[node] == good[node] { own[node] } else { DONT_CARE };
            if self.is_sure(row) {
                let rows = rows_by_held.entry(outputs.iter().map(held).collect());
                rows.or_insert_with(|| vec![false; alone.len()])[row] = true;
            }
        }

        let mut table =
            self.table_of(|row, _| self.outcome(row, &alone[row]).filter(|_| !may_hold(row)));
        let any: Vec<_> = table.radices.iter().copied().map(ValueSet::all).collect();
        table.rows.iter_mut().for_each(|row| row.when = [&any[..], &row.when].concat());
        for (held, is_member) in &rows_by_held {
            let second = self.table_of(|row, vector| {
                may_hold(row).then(|| self.outcome(row, &respond(vector, held))).flatten()
            });
            let first = if second.rows.is_empty() { Vec::new() } else { self.cubes(is_member) };
            for first in first {
                table.rows.extend(second.rows.iter().map(|FaultRow { when, then }| FaultRow {
                    when: [&first[..], when].concat(),
                    then: then.clone(),
                }));
            }
        }
        FaultTable { earlier: any.len(), radices: table.radices.repeat(2), ..table }
    }

    /// Some rows as disjoint cubes over the inputs and outputs. Mostly the outputs alone tell them.
    fn cubes(&self, is_member: &[bool]) -> Vec<Vec<ValueSet>> {
        let response = |row: usize| self.outputs_among(&self.good[row]);
        let Some(wanted) = is_member.iter().position(|&it| it).map(response) else {
            return Vec::new();
        };
        if is_member.iter().enumerate().all(|(row, &it)| it == (response(row) == wanted)) {
            let any = self.input_radices().into_iter().map(ValueSet::all);
            return vec![any.chain(wanted.into_iter().map(ValueSet::only)).collect()];
        }
        let table = self.table_of(|row, _| is_member[row].then(Vec::new));
        table.rows.into_iter().map(|row| row.when).collect()
    }

    /// No legal pattern applies any other row.
    fn is_sure(&self, row: usize) -> bool {
        !self.outputs_among(&self.good[row]).contains(&DONT_CARE)
    }

    /// Asks for the outcome of each sure row, given by its index and its vector.
    fn table_of(&self, outcome: impl Fn(usize, &[u8]) -> Option<Outcome>) -> FaultTable {
        let radices = self.input_radices();
        FaultTable::from_fn(&radices, &self.output_radices(), |vector| {
            let row = Radix::row_index(&radices, vector);
            self.is_sure(row).then(|| outcome(row, vector)).flatten()
        })
    }

    /// How these `nodes` differ at the outputs from the good ones, if they do.
    fn outcome(&self, row: usize, nodes: &[u8]) -> Option<Outcome> {
        let [good, own] = [&self.good[row], nodes].map(|nodes| self.outputs_among(nodes));
        let change = |(good, own): (&u8, &u8)| (good != own).then_some(*own);
        (good != own).then(|| good.iter().zip(&own).map(change).collect())
    }
}
