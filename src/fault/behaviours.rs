//! What a kind of fault does on a given line of a circuit.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Behaviour, FaultKind, Wiring};
use crate::circuit::{Circuit, Line, NamedDefect};
use crate::logic::{FaultRow, FaultTable, Function, Gate, Radix, ValueSet};
use crate::switch::Defect;

pub(super) struct Behaviours<'a> {
    circuit: &'a Circuit,
    /// Each bridge is a kind of its own, but they have few tables.
    bridges: FxHashMap<(Wiring, Radix), Behaviour>,
}

impl<'a> Behaviours<'a> {
    pub(super) fn new(circuit: &'a Circuit) -> Self {
        Self { circuit, bridges: FxHashMap::default() }
    }

    /// A number that is the same for the lines on which the kind behaves alike.
    pub(super) fn context(&self, line: Line, kind: &FaultKind) -> usize {
        match kind {
            FaultKind::Row { .. } | FaultKind::Function(_) => {
                self.circuit.function_id(self.circuit.line_net(line))
            }
            FaultKind::Defect { name, .. } => Arc::as_ptr(&self.defect(line, name).table).addr(),
            FaultKind::Transistor { .. } => {
                Arc::as_ptr(&self.circuit.switch_level.sites[&line].cell).addr()
            }
            _ => self.circuit.line_radix(line).count(),
        }
    }

    pub(super) fn of(&mut self, line: Line, kind: &FaultKind) -> Behaviour {
        let function = self.circuit.function(self.circuit.line_net(line));
        let radix = function.output();
        match *kind {
            FaultKind::Row { ref inputs, value } => {
                let when = inputs.iter().copied().chain([function.eval(inputs)]);
                let radices = [function.inputs(), &[radix]].concat();
                Behaviour::of_table(single_row(radices, 0, when, value))
            }
            FaultKind::Function(ref gate) => {
                Behaviour::of_table(replacement(function, gate).expect("the kind fits its line"))
            }
            FaultKind::Slow { from, to } => {
                Behaviour::of_table(single_row(vec![radix; 2], 1, [from, to], from))
            }
            FaultKind::Bridge { wiring, .. } => {
                let known = self.bridges.entry((wiring, radix));
                known.or_insert_with(|| Behaviour::of_table(bridge(wiring, radix))).clone()
            }
            FaultKind::Defect { ref name, .. } => {
                Behaviour::of_table(Arc::clone(&self.defect(line, name).table))
            }
            FaultKind::Transistor { defect, index } => {
                let cell = &self.circuit.switch_level.sites[&line].cell;
                Behaviour::of_table(Arc::clone(cell.table(index as usize, defect)))
            }
            _ => Behaviour::Map(kind.map(radix).expect("every other kind is a map")),
        }
    }

    /// The lines that the table of a kind is over. None for a map.
    pub(super) fn terminals(&self, line: Line, kind: &FaultKind) -> SmallVec<[Line; 8]> {
        match *kind {
            FaultKind::Row { .. } | FaultKind::Function(_) => {
                let pins = self.circuit.pin_lines(self.circuit.line_net(line));
                pins.iter().copied().chain([line]).collect()
            }
            FaultKind::Slow { .. } => smallvec![line, line],
            FaultKind::Bridge { other, .. } => smallvec![other, line],
            FaultKind::Defect { takes_two_cycles, .. } => {
                let site = &self.circuit.defects[&line];
                let earlier = if takes_two_cycles { &site.inputs[..] } else { &[] };
                earlier.iter().chain(&site.inputs).chain(&site.outputs).copied().collect()
            }
            FaultKind::Transistor { defect, .. } => {
                let site = &self.circuit.switch_level.sites[&line];
                let cycles = if defect == Defect::Open { 2 } else { 1 };
                (0..cycles).flat_map(|_| site.inputs.iter().chain(&site.outputs)).copied().collect()
            }
            _ => SmallVec::new(),
        }
    }

    fn defect(&self, line: Line, name: &str) -> &'a NamedDefect {
        self.circuit.defects[&line].defect(name).expect("the kind fits its line")
    }
}

fn single_row(
    radices: Vec<Radix>,
    earlier: usize,
    when: impl IntoIterator<Item = u8>,
    value: u8,
) -> FaultTable {
    let when = when.into_iter().map(ValueSet::only).collect();
    FaultTable {
        radices,
        earlier,
        written: 1,
        rows: vec![FaultRow { when, then: vec![Some(value)] }],
    }
}

/// The rows in which `gate` differs from `function`. An error if it cannot stand in its place.
pub(super) fn replacement(function: &Function, gate: &Gate) -> crate::Result<FaultTable> {
    let other = Function::new(gate.clone(), function.inputs().to_vec(), function.output())?;
    Ok(FaultTable::from_fn(function.inputs(), &[function.output()], |row| {
        Some(other.eval(row)).filter(|&value| value != function.eval(row)).map(|it| vec![Some(it)])
    }))
}

/// Under one vector only one of two wired nets yields.
fn bridge(wiring: Wiring, radix: Radix) -> FaultTable {
    if wiring == Wiring::Dominated {
        return FaultTable::from_fn(&[radix], &[radix], |row| Some(vec![Some(row[0])]));
    }
    let rows = radix.values().flat_map(|winner| {
        let loses = |&other: &u8| other != winner && (other > winner) == (wiring == Wiring::Min);
        let (own, losers) = (ValueSet::only(winner), radix.values().filter(loses).collect());
        [
            FaultRow { when: vec![own, losers], then: vec![None, Some(winner)] },
            FaultRow { when: vec![losers, own], then: vec![Some(winner), None] },
        ]
    });
    let rows = rows.filter(|row| !row.when.contains(&ValueSet::EMPTY)).collect();
    FaultTable { radices: vec![radix; 2], earlier: 0, written: 2, rows }
}
