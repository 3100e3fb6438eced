//! Defects that change several outputs of a cell at once.
//!
//! The outputs may hide each other, so their changes cannot be taken one by one. Instead each wrong
//! response gets a *trigger*: a constant 0 which, at 1, forces that response through a multiplexer
//! behind each output. The defect is then a change on a trigger, guarded by the cell's inputs.

use std::collections::BTreeMap;

use crate::circuit::{Assembly, Circuit, Line, Net};
use crate::fault::{Behaviour, Effect, FaultList};
use crate::logic::{DONT_CARE, FaultRow, FaultTable, Gate, Outcome, Radix, ValueSet};

/// The circuit with triggers, by line what each has become, and the faults on it. None if no
/// fault needs one.
pub(super) fn add_triggers(
    old: &Circuit,
    faults: &FaultList,
    needs_triggers: fn(&FaultTable) -> bool,
) -> Option<(Circuit, Vec<Line>, FaultList)> {
    let joint = |(_, behaviour): &(_, Behaviour)| {
        behaviour.table().filter(|table| needs_triggers(table)).map(|table| on_triggers(table))
    };
    let by_kind: Vec<_> = faults.kinds().iter().map(joint).collect();
    if by_kind.iter().all(Option::is_none) {
        return None;
    }
    let mut assembly = Assembly::new(old);
    let mut image = assembly.copy_inputs();
    let mut triggers = BTreeMap::new();
    let mut forced: Vec<Vec<(Net, u8)>> = vec![Vec::new(); old.net_count()];
    for id in faults.ids() {
        let (fault, responses) = (faults.get(id), by_kind[faults.kind_id(id)].iter());
        for response in responses.flat_map(|(_, responses)| responses) {
            triggers.entry((fault.lines().to_vec(), response)).or_insert_with(|| {
                let trigger = assembly.gate(Gate::Const(0), &[], Radix::BINARY);
                for (&line, value) in fault.lines().iter().zip(response) {
                    forced[old.line_net(line).index()].extend(value.map(|value| (trigger, value)));
                }
                trigger
            });
        }
    }
    for gate in old.gates() {
        let (mut net, radix) = (assembly.copy(gate, &mut image), old.radix(gate));
        for &(trigger, value) in &forced[gate.index()] {
            let source = if value == DONT_CARE { Gate::Unknown } else { Gate::Const(value) };
            let source = assembly.gate(source, &[], radix);
            net = assembly.gate(Gate::Mux, &[trigger, net, source], radix);
        }
        image.nets.push(net);
    }
    assembly.copy_outputs(&mut image);
    let new = assembly.finish();
    let lines = image.lines(old, &new);

    let moved = faults.moved_to(&new, &lines, &lines).rewritten(|id, moved| {
        let (behaviour, responses) = by_kind[faults.kind_id(id)].as_ref()?;
        let Effect::Table(_, terminals) = moved.effect else { return None };
        let outputs = faults.get(id).lines().to_vec();
        let own = responses.iter().map(|it| Line::stem(triggers[&(outputs.clone(), it)]));
        Some((behaviour.clone(), terminals.iter().copied().chain(own).collect()))
    });
    Some((new, lines, moved))
}

/// The table that writes a trigger instead of the outputs, and the response of each trigger.
fn on_triggers(table: &FaultTable) -> (Behaviour, Vec<Outcome>) {
    let mut responses: Vec<_> = table.rows.iter().map(|row| row.then.clone()).collect();
    responses.sort_unstable();
    responses.dedup();
    let count = responses.len();
    let row = |FaultRow { when, then }: &FaultRow| FaultRow {
        when: [when.clone(), vec![ValueSet::all(Radix::BINARY); count]].concat(),
        then: responses.iter().map(|response| (response == then).then_some(1)).collect(),
    };
    let radices = [table.radices.clone(), vec![Radix::BINARY; count]].concat();
    let rows = table.rows.iter().map(row).collect();
    (Behaviour::of_table(FaultTable { radices, earlier: 0, written: count, rows }), responses)
}
