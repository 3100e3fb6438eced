//! What faults do, for the page's script: a map is a table of one terminal.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::fault::{Behaviour, ValueMap};
use crate::logic::{FaultRow, FaultTable, Radix};

/// Each distinct table once.
#[derive(Default)]
pub(super) struct Tables {
    pub(super) listed: Vec<Value>,
    indices: FxHashMap<Arc<FaultTable>, usize>,
}

impl Tables {
    pub(super) fn index(&mut self, behaviour: &Behaviour) -> usize {
        let table = match behaviour {
            Behaviour::Map(map) => Arc::new(of_map(map)),
            Behaviour::Table(guarded) => Arc::clone(&guarded.table),
        };
        *self.indices.entry(table).or_insert_with_key(|table| {
            let rows = table.rows.iter().map(|FaultRow { when, then }| {
                json!([Value::from_iter(when.iter().map(|values| values.0)), then])
            });
            let rows = Value::from_iter(rows);
            self.listed
                .push(json!({ "earlier": table.earlier, "written": table.written, "rows": rows }));
            self.listed.len() - 1
        })
    }
}

fn of_map(map: &ValueMap) -> FaultTable {
    let radix = Radix::new(map.values().len()).expect("it was made for a radix");
    let image = |row: &[u8]| Some(vec![Some(map.apply(row[0]))]);
    FaultTable { written: 1, ..FaultTable::from_fn(&[radix], &[], image) }
}
