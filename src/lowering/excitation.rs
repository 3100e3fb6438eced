//! Faults that count as detected once a row of their table applies, wherever the effect goes.
//!
//! The only output becomes a constant 0, and each row sets that in place of its own terminals.

use crate::circuit::{Assembly, Circuit, Line};
use crate::fault::FaultList;
use crate::logic::{FaultRow, FaultTable, Gate, Radix, ValueSet};

/// The circuit, by line what each has become, and the faults on it. They must all have tables.
pub(super) fn observe_excitation(
    old: &Circuit,
    faults: &FaultList,
) -> (Circuit, Vec<Line>, FaultList) {
    let mut assembly = Assembly::new(old);
    let mut image = assembly.copy_inputs();
    assembly.copy_gates(&mut image);
    assembly.bury_outputs(&mut image);
    let flag = assembly.gate(Gate::Const(0), &[], Radix::BINARY);
    assembly.output(flag, false);
    let new = assembly.finish();
    let lines = image.lines(old, &new);
    let moved = faults.moved_to(&new, &lines, &lines).with_tables(on_flag, &[Line::stem(flag)]);
    (new, lines, moved)
}

fn on_flag(table: &FaultTable) -> FaultTable {
    let row = |row: &FaultRow| FaultRow {
        when: [&row.when[..], &[ValueSet::all(Radix::BINARY)]].concat(),
        then: vec![Some(1)],
    };
    FaultTable {
        radices: [&table.radices[..], &[Radix::BINARY]].concat(),
        earlier: 0,
        written: 1,
        rows: table.rows.iter().map(row).collect(),
    }
}
