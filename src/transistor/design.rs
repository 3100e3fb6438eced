//! A netlist of transistors as a circuit, with a gate for each output of each stage.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::illegal;
use crate::circuit::{Line, NetlistBuilder, SwitchLevel, TransistorSite};
use crate::logic::{DONT_CARE, Function, Gate, Radix, Vectors};
use crate::notes::Notes;
use crate::switch::{Cell, Netlist, Node, PlacedStage, partition};
use crate::words::counted;
use crate::{Circuit, Error, Result};

/// What all stages that are wired alike share.
struct Derived {
    cell: Arc<Cell>,
    /// For each output, its gate, and its table with don't-cares if it has unsure rows.
    gates: Vec<(Gate, Option<Arc<Function>>)>,
}

pub(crate) fn circuit_of(netlist: &Netlist, notes: &mut Notes) -> Result<Circuit> {
    let (stages, idle): (Vec<_>, Vec<_>) =
        partition(netlist)?.into_iter().partition(|it| !it.outputs.is_empty());
    for &at in idle.iter().flat_map(|stage| &stage.transistors) {
        let topic = "these transistors drive nothing, so they are left out and have no faults";
        notes.list(topic, &netlist.transistors[at].name);
    }
    let mut derived = FxHashMap::default();
    for placed in &stages {
        if !derived.contains_key(&placed.stage) {
            derived.insert(&placed.stage, derive(netlist, placed)?);
        }
    }
    let stages: Vec<_> = stages.iter().map(|placed| (placed, &derived[&placed.stage])).collect();
    let is_unsure = |(_, it): &&(_, &Derived)| it.gates.iter().any(|gate| gate.1.is_some());
    let remark = match stages.iter().filter(is_unsure).count() {
        0 => None,
        count => Some(format!(
            "in the tables of {}, a {} stands in where the transistors give no sure level",
            counted(count, "stage"),
            stand_in(netlist.radix)
        )),
    };
    let mut circuit = build(netlist, &stages, remark.as_deref())?;
    circuit.switch_level = Arc::new(switch_level(netlist, &stages, &circuit));
    illegal::review(&mut circuit, notes)?;
    Ok(circuit)
}

/// What a table has in an unsure row, outside of testing.
fn stand_in(radix: Radix) -> u8 {
    radix.top() / 2
}

fn derive(netlist: &Netlist, placed: &PlacedStage) -> Result<Derived> {
    let (cell, radix) = (Cell::of_stage(&placed.stage), netlist.radix);
    let gate = |(output, &node): (usize, &Node)| {
        let rows = cell.rows(output);
        if rows.iter().all(|&row| row == DONT_CARE) {
            let name = &netlist.nodes[node];
            return Err(Error::new(format!("`{name}` has no sure level under any vector"))
                .with_help("check the supplies, the thresholds and the radix")
                .at_line(netlist.transistors[placed.transistors[0]].line));
        }
        if !rows.contains(&DONT_CARE) {
            return Ok((plainest(rows, cell.input_radices(), radix), None));
        }
        let filled = rows.iter().map(|&row| if row == DONT_CARE { stand_in(radix) } else { row });
        let filled = Gate::Table(filled.collect());
        let unsure = Function::new(Gate::Table(rows.into()), cell.input_radices(), radix)?;
        Ok((filled, Some(Arc::new(unsure))))
    };
    let gates = placed.outputs.iter().enumerate().map(gate).collect::<Result<_>>()?;
    Ok(Derived { cell: Arc::new(cell), gates })
}

/// The gate with these rows, by its name if it has one.
fn plainest(rows: Vec<u8>, inputs: Vec<Radix>, radix: Radix) -> Gate {
    let has_rows = |gate: &Gate| {
        Function::new(gate.clone(), inputs.clone(), radix).is_ok_and(|function| {
            Vectors::over(&inputs).map(|row| function.eval(&row)).eq(rows.iter().copied())
        })
    };
    let named =
        [Gate::Const(rows[0]), Gate::Not, Gate::Buf, Gate::Nti, Gate::Pti, Gate::Nmin, Gate::Nmax];
    named.into_iter().find(has_rows).unwrap_or_else(|| Gate::Table(rows.into()))
}

fn build(
    netlist: &Netlist,
    stages: &[(&PlacedStage, &Derived)],
    remark: Option<&str>,
) -> Result<Circuit> {
    let name = |&node: &Node| netlist.nodes[node].as_str();
    let mut builder = NetlistBuilder::default();
    builder.title(&netlist.name);
    remark.into_iter().for_each(|remark| builder.comment(remark));
    builder.default_radix(netlist.radix)?;
    netlist.inputs.iter().try_for_each(|node| builder.input(name(node)))?;
    netlist.outputs.iter().for_each(|node| builder.output(name(node)));
    for (node, level) in netlist.rails.iter().filter(|(node, _)| netlist.outputs.contains(node)) {
        builder.gate(name(node), Gate::Const(*level), &[] as &[&str])?;
    }
    for (placed, derived) in stages {
        builder.at_line(netlist.transistors[placed.transistors[0]].line);
        let inputs: Vec<_> = placed.inputs.iter().map(name).collect();
        for (node, (gate, _)) in placed.outputs.iter().zip(&derived.gates) {
            builder.gate(name(node), gate.clone(), &inputs)?;
        }
    }
    builder.build()
}

fn switch_level(
    netlist: &Netlist,
    stages: &[(&PlacedStage, &Derived)],
    circuit: &Circuit,
) -> SwitchLevel {
    // A transistor outside any instance is named after the top, unless an instance is too.
    let top = format!("{}.", netlist.name);
    let is_free = !netlist.transistors.iter().any(|it| it.name.starts_with(&top));
    let name = |&at: &usize| match &netlist.transistors[at].name {
        own if is_free && !own.contains('.') => format!("{top}{own}"),
        own => own.clone(),
    };
    let net = |&node: &Node| circuit.find_net(&netlist.nodes[node]).expect("it has been built");
    let (mut sites, mut unsure) = (BTreeMap::new(), BTreeMap::new());
    for (placed, derived) in stages {
        let gates: Vec<_> = placed.outputs.iter().map(net).collect();
        let tables = gates.iter().zip(&derived.gates);
        unsure.extend(tables.filter_map(|(&gate, (_, table))| Some((gate, table.clone()?))));
        let site = TransistorSite {
            cell: Arc::clone(&derived.cell),
            inputs: circuit.pin_lines(gates[0]).to_vec(),
            outputs: gates.iter().copied().map(Line::stem).collect(),
            prefix: String::new(),
            names: placed.transistors.iter().map(name).collect(),
        };
        sites.insert(site.outputs[0], site);
    }
    let mut switch_level = SwitchLevel::default();
    (switch_level.sites, switch_level.unsure) = (sites, unsure);
    switch_level
}
