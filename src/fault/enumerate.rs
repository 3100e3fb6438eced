//! Every fault of a model.

use std::collections::BTreeSet;

use super::builder::ListBuilder;
use super::rows::{has_few_rows, has_table, note_on_large, wrong_rows};
use super::{FaultKind, FaultList, FaultModel};
use crate::circuit::{CellInstance, Circuit, NamedDefect};
use crate::logic::{Digits, Radix};
use crate::words::some_of;
use crate::{ApiName, Error, Result};

/// A note names so many kinds of cell, and counts the others.
const CELLS_SHOWN: usize = 12;

const MOST_FAULTS: usize = u32::MAX as usize / 4;

impl FaultList {
    /// Every fault of `model`, line by line. The [notes](Self::notes) name any gate that has too
    /// many rows for `row` faults.
    pub fn new(circuit: &Circuit, model: &FaultModel) -> Result<Self> {
        let (mut builder, mut large) = (ListBuilder::new(circuit), Vec::new());
        let mut by_radix: [Option<Vec<u32>>; Radix::MAX + 1] = [const { None }; _];
        let mut by_function: Vec<Option<Vec<u32>>> = vec![None; circuit.functions().len()];
        let is_wanted = |defect: &&NamedDefect| match defect.takes_two_cycles {
            true => model.has_dynamic_defects,
            false => model.has_static_defects,
        };
        for line in circuit.lines().filter(|&line| circuit.is_fault_site(line)) {
            let (net, radix) = (circuit.line_net(line), circuit.line_radix(line));
            let own = by_radix[radix.count()].get_or_insert_with(|| {
                model.kinds(radix).into_iter().map(|kind| builder.intern(line, kind)).collect()
            });
            own.iter().for_each(|&kind| builder.push(line, kind));
            let function = circuit.function(net);
            if model.has_rows && !circuit.is_branch(line) && has_table(function) {
                if has_few_rows(function) {
                    let rows = by_function[circuit.function_id(net)].get_or_insert_with(|| {
                        wrong_rows(function).map(|kind| builder.intern(line, kind)).collect()
                    });
                    rows.iter().for_each(|&kind| builder.push(line, kind));
                } else {
                    large.push(net);
                }
            }
            let defects = circuit.defects.get(&line).into_iter().flat_map(|site| &*site.defects);
            for defect in defects.filter(is_wanted) {
                let kind = builder.intern(line, FaultKind::of_defect(defect));
                builder.push(line, kind);
            }
            for &defect in &model.transistor_defects {
                let site = circuit.switch_level.sites.get(&line);
                for index in 0..site.map_or(0, |site| site.names.len() as u32) {
                    let kind = builder.intern(line, FaultKind::Transistor { defect, index });
                    builder.push(line, kind);
                }
            }
            if builder.len() > MOST_FAULTS {
                return Err(Error::limit("the circuit has more than a thousand million faults")
                    .with_help(format!("choose fewer kinds with {}", ApiName::FaultModel)));
            }
        }
        let mut list = builder.finish();
        list.notes.extend(note_on_large(circuit, &large));
        list.notes.extend(model.has_defects().then(|| note_on_cells(circuit)).flatten());
        if !model.transistor_defects.is_empty() {
            list.notes.extend(notes_on_transistors(circuit)?);
        }
        require_all_used(circuit, &list, model).map(|()| list)
    }
}

/// Coverage says nothing of a cell that has no table, so those are named.
fn note_on_cells(circuit: &Circuit) -> Option<String> {
    let lacks_table = |instance: &&CellInstance| {
        let outputs = instance.pins.iter().filter(|pin| pin.is_output).filter_map(|pin| pin.line);
        outputs.clone().next().is_some()
            && !outputs.into_iter().any(|it| circuit.defects.contains_key(&it))
    };
    let instances = circuit.origin.cells.all_instances().filter(lacks_table);
    let cells = Vec::from_iter(BTreeSet::from_iter(instances.map(|instance| &*instance.cell)));
    (!cells.is_empty())
        .then(|| format!("no defect table covers {}", some_of(&cells, CELLS_SHOWN, ", ")))
}

/// Names the cells that have no transistor faults, and refuses a circuit in which none has.
fn notes_on_transistors(circuit: &Circuit) -> Result<Vec<String>> {
    let left_out = Vec::from_iter(&circuit.switch_level.left_out);
    let note = |alike: &[&(String, String)]| {
        let cells: Vec<_> = alike.iter().map(|(_, cell)| cell.as_str()).collect();
        format!("no transistor faults in {}: {}", some_of(&cells, CELLS_SHOWN, ", "), alike[0].0)
    };
    let notes: Vec<_> = left_out.chunk_by(|a, b| a.0 == b.0).map(note).collect();
    if circuit.transistor_count() > 0 {
        return Ok(notes);
    }
    let help = notes.into_iter().next().unwrap_or_else(|| {
        let (cells, lift) = (ApiName::Libraries, ApiName::Lift);
        format!("read its SPICE netlist, or give the SPICE of its cells with {cells} and no {lift}")
    });
    Err(Error::unsupported(
        "`short` and `open` are faults of transistors, and the circuit has none",
    )
    .with_help(help))
}

/// Refuses a model that asks for something of which the circuit has nothing.
fn require_all_used(circuit: &Circuit, list: &FaultList, model: &FaultModel) -> Result<()> {
    let used = || list.kinds().iter().map(|(kind, _)| kind);
    if let Some(kind) = model.named_kinds().iter().find(|&kind| used().all(|used| used != kind)) {
        return Err(Error::new(format!("`{kind}` is out of range for every line"))
            .with_help("a fault uses only a line's own values, and changes at least one"));
    }
    let is_missed = |_: &&FaultKind| !circuit.nets_by_radix().contains_key(&3);
    if let Some(kind) = model.ternary_kinds().first().filter(is_missed) {
        let name = kind.name_in_digits(Digits::Balanced);
        return Err(Error::new(format!(
            "`{name}` is a fault of ternary lines, and there are none"
        ))
        .with_help("on other lines, use sa0, sa1 and so on"));
    }
    if model.has_defects() && !used().any(|kind| matches!(kind, FaultKind::Defect { .. })) {
        return Err(Error::new("no cell or gate has a defect of the sort that is asked for")
            .with_help(format!(
                "give tables with {}; a static defect takes one cycle, and a dynamic one two",
                ApiName::DefectTables
            )));
    }
    Ok(())
}
