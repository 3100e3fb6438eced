//! Gives the defects of each table to the cells and gates that it is of.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parse::{Defect, Section, Subject};
use crate::circuit::{CellInstance, DefectSite, Defects, Line, NamedDefect};
use crate::logic::{DONT_CARE, FaultTable, Gate, Radix, ValueSet, digit};
use crate::{Circuit, Error, Result};

/// The most combinations of values on the terminals of one defect.
const MOST_ROWS: usize = 1 << 20;

/// The lines of one cell or gate. An output that is not connected has none.
struct Pins {
    inputs: Vec<Line>,
    outputs: Vec<Option<Line>>,
}

/// The defects that the circuit has with those of `sections`, and remarks.
pub(super) fn bind(circuit: &Circuit, sections: &[Section]) -> Result<(Defects, Vec<String>)> {
    let (mut defects, mut notes) = (circuit.defects.clone(), Vec::new());
    for section in sections {
        let at_section = |error: Error| error.at_line(section.line);
        let found = match &section.subject {
            Subject::Cell { name, inputs, outputs } => {
                instances(circuit, name, [inputs, outputs], &mut notes)
            }
            Subject::Gate { gate, radix } => gates(circuit, gate, *radix, section.input_count()),
        };
        let mut known = FxHashMap::default();
        for Pins { inputs, outputs } in found.map_err(at_section)? {
            let radix = |&line: &Line| circuit.line_radix(line);
            let radices = (
                Vec::from_iter(inputs.iter().map(radix)),
                Vec::from_iter(outputs.iter().map(|line| line.as_ref().map(radix))),
            );
            let own =
                known.entry(radices).or_insert_with_key(|(ins, outs)| tables(section, ins, outs));
            let outputs: Vec<_> = outputs.into_iter().flatten().collect();
            let (line, site) = (outputs[0], DefectSite { inputs, outputs, defects: own.clone()? });
            if defects.insert(line, site).is_some() {
                let message =
                    format!("`{}` has defects from another table", circuit.line_name(line));
                return Err(at_section(Error::new(message).with_help("list them all in one")));
            }
        }
    }
    if defects.len() == circuit.defects.len() {
        let used: BTreeSet<_> = circuit.origin.cells.all_instances().map(|it| &*it.cell).collect();
        let help = match used.first() {
            Some(cell) => format!("name cells as the netlist does, such as `{cell}`"),
            None => "the circuit has no library cells, so name its gates, as in `gate: MIN`".into(),
        };
        return Err(
            Error::new("no table is of a cell or gate that the circuit has").with_help(help)
        );
    }
    Ok((defects, notes))
}

fn gates(circuit: &Circuit, gate: &Gate, radix: Option<Radix>, inputs: usize) -> Result<Vec<Pins>> {
    let nets: Vec<_> = (circuit.gates())
        .filter(|&net| circuit.fanins(net).len() == inputs && circuit.gate(net) == gate)
        .filter(|&net| radix.is_none_or(|radix| radix == circuit.radix(net)))
        .filter(|&net| circuit.is_fault_site(Line::stem(net)))
        .collect();
    if nets.iter().any(|&net| circuit.radix(net) != circuit.radix(nets[0])) {
        return Err(Error::new(format!("the circuit has {gate} gates of several radices"))
            .with_help("say which this table is of, as in `radix: 3`"));
    }
    let pins = |net| Pins {
        inputs: circuit.pin_lines(net).to_vec(),
        outputs: vec![Some(Line::stem(net))],
    };
    Ok(nets.into_iter().map(pins).collect())
}

/// Instances in the clock and reset networks have no lines, and so no defects.
fn instances(
    circuit: &Circuit,
    cell: &str,
    [inputs, outputs]: [&[String]; 2],
    notes: &mut Vec<String>,
) -> Result<Vec<Pins>> {
    let all = circuit.origin.cells.all_instances().filter(|instance| *instance.cell == *cell);
    let has_lines =
        |it: &&CellInstance| it.pins.iter().any(|pin| pin.is_output && pin.line.is_some());
    let all: Vec<_> = all.filter(has_lines).collect();
    if all.iter().any(|instance| instance.has_state) {
        return Err(Error::new(format!(
            "`{cell}` holds state, so rows over its pins cannot describe it"
        ))
        .with_help("defect tables are for combinational cells"));
    }
    let line = |instance: &CellInstance, name: &str, is_output| {
        instance.pins.iter().find(|pin| *pin.name == *name && pin.is_output == is_output)?.line
    };
    let lacks = |instance: &CellInstance, side: &str, name: &str| {
        let names: Vec<_> = instance.pins.iter().map(|pin| &*pin.name).collect();
        Error::new(format!("`{}` has no {side} `{name}` in use", instance.name))
            .with_help(format!("this {cell} has the pins {}", names.join(", ")))
    };
    let is_unused =
        |name: &&String| all.iter().all(|instance| line(instance, name, true).is_none());
    let unused: Vec<_> = outputs.iter().filter(is_unused).collect();
    match all.first() {
        Some(first) if unused.len() == outputs.len() => {
            return Err(lacks(first, "output", unused[0]));
        }
        Some(_) => notes
            .extend(unused.iter().map(|it| format!("no {cell} has its output `{it}` connected"))),
        None => {}
    }
    let mut found = Vec::new();
    for instance in all {
        let outputs: Vec<_> = outputs.iter().map(|name| line(instance, name, true)).collect();
        if outputs.iter().all(Option::is_none) {
            continue;
        }
        let input = |name: &String| {
            line(instance, name, false).ok_or_else(|| lacks(instance, "input", name))
        };
        let inputs: Vec<_> = inputs.iter().map(input).collect::<Result<_>>()?;
        let mut taken: FxHashSet<_> = inputs.iter().map(|&line| circuit.line_net(line)).collect();
        let mut nets = outputs.iter().flatten().map(|&line| circuit.line_net(line));
        if nets.any(|net| !taken.insert(net) || circuit.is_input(net)) {
            return Err(Error::new(format!("an output of `{}` is a mere wire", instance.name))
                .with_help("a defect can only change an output that has a gate of its own"));
        }
        found.push(Pins { inputs, outputs });
    }
    Ok(found)
}

/// Defects with the same rows share a table, by which collapsing knows them.
fn tables(
    section: &Section,
    inputs: &[Radix],
    outputs: &[Option<Radix>],
) -> Result<Arc<[NamedDefect]>> {
    let mut distinct = FxHashSet::<Arc<FaultTable>>::default();
    let named = |defect: &Defect| {
        let table = Arc::new(table(defect, inputs, outputs)?);
        distinct.insert(Arc::clone(&table));
        let (name, takes_two_cycles) = (defect.name.as_str().into(), table.earlier > 0);
        Ok(NamedDefect {
            name,
            takes_two_cycles,
            table: distinct.get(&table).cloned().unwrap_or(table),
        })
    };
    section.defects.iter().map(named).collect()
}

fn table(defect: &Defect, inputs: &[Radix], outputs: &[Option<Radix>]) -> Result<FaultTable> {
    let read = inputs.repeat(defect.rows[0].cycles.len());
    let written: Vec<_> = outputs.iter().flatten().copied().collect();
    if Radix::vector_count(&[&read[..], &written].concat()).is_none_or(|rows| rows > MOST_ROWS) {
        return Err(Error::new(format!(
            "the pins of `{}` have more than {MOST_ROWS} combinations",
            defect.name
        ))
        .with_help("leave out the inputs that no defect depends on")
        .at_line(defect.line));
    }
    let mut by_vector = vec![None; Radix::vector_count(&read).unwrap_or_default()];
    for row in &defect.rows {
        let asked = row.cycles.concat();
        let given = row
            .response
            .iter()
            .zip(outputs)
            .filter_map(|(value, radix)| Some((value, radix.as_ref()?)));
        let mut digits = asked.iter().zip(&read).chain(given);
        if let Some((&value, radix)) =
            digits.find(|&(&it, radix)| it != DONT_CARE && it > radix.top())
        {
            return Err(Error::new(format!(
                "`{}` is out of range for a pin of radix {radix}",
                digit(value)
            ))
            .with_help("check the order of the pins")
            .at_line(row.line));
        }
        let set = |(&value, &radix)| {
            if value == DONT_CARE { ValueSet::all(radix) } else { ValueSet::only(value) }
        };
        ValueSet::each_vector(&Vec::from_iter(asked.iter().zip(&read).map(set)), |vector| {
            let earlier = by_vector[Radix::row_index(&read, vector)].get_or_insert(row);
            if earlier.response == row.response {
                return Ok(());
            }
            Err(Error::new(
                "this row gives another response than an earlier one to the same inputs",
            )
            .with_help(format!("that one is on line {}; keep one of the two", earlier.line))
            .at_line(row.line))
        })?;
    }
    let table = FaultTable::from_fn(&read, &written, |vector| {
        let response = by_vector[Radix::row_index(&read, vector)]?.response.iter().zip(outputs);
        Some(response.filter(|(_, radix)| radix.is_some()).map(|(&value, _)| Some(value)).collect())
    });
    Ok(FaultTable { earlier: read.len() - inputs.len(), ..table })
}
