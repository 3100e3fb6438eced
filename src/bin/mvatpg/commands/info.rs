//! `mvatpg info`.

use std::collections::BTreeMap;

use mvatpg::{Circuit, FaultList, GradeOptions, IllegalVectors, LeftOut, Patterns, Result};
use serde_json::{Value, json};

use crate::args::circuit::CircuitArgs;
use crate::args::faults::FaultArgs;
use crate::args::scan::ScanArgs;
use crate::{Global, Outcome, output};

/// How many inputs, outputs or black boxes the text names; `--json` names all.
const NAMES_SHOWN: usize = 12;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    #[command(flatten)]
    faults: FaultArgs,
    #[command(flatten)]
    scan: ScanArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg info adder.mvl
  mvatpg info c432.bench --radix 4 --faults all --json
  mvatpg info chip.v --cells cells.lib --scan";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let mut circuit = args.circuit.load()?;
    args.scan.apply(&mut circuit)?;
    let faults = args.faults.list(&mut circuit)?;
    output::notes(faults.notes());
    // A table with don't-cares has no one behaviour, so its faults have no classes.
    let no_patterns = Patterns::new(circuit.column_count());
    let graded = mvatpg::grade(&circuit, &faults, &no_patterns, &GradeOptions::default());
    let collapsed = graded.ok().map(|coverage| coverage.collapsed());
    if global.json {
        let mut object = json!({
            "inputs": circuit.input_count(),
            "outputs": circuit.output_count(),
            "flip_flops": circuit.flip_flop_count(),
            "gates": circuit.gate_count(),
            "balanced": circuit.is_balanced(),
            "depth": circuit.depth(),
            "lines": circuit.line_count(),
            "faults": faults.len(),
            "collapsed": collapsed,
            "nets_by_radix": circuit.nets_by_radix(),
            "gates_by_kind": circuit.gates_by_kind(),
            "gates_by_type": circuit.gates_by_type(),
            "cells_by_type": circuit.cells_by_type(),
            "black_boxes": circuit.black_boxes().collect::<BTreeMap<_, _>>(),
            "unknown_nets": circuit.unknown_net_count(),
            "left_out": circuit.left_out(),
            "input_names": circuit.input_names().collect::<Vec<_>>(),
            "output_names": circuit.output_names().collect::<Vec<_>>(),
            "input_radices": circuit.radices_of_inputs(),
            "output_radices": circuit.radices_of_outputs(),
        });
        circuit.scan().into_iter().for_each(|scan| object["scan"] = json!(scan));
        if circuit.transistor_count() > 0 {
            object["transistors"] = json!(circuit.transistor_count());
            object["illegal_vectors"] = illegal_vectors(&circuit);
        }
        output::print_json(&object)?;
    } else {
        let chains = circuit.scan().map_or(String::new(), |scan| format!("\n{scan}"));
        output::print(describe(&circuit, &faults, collapsed) + &chains)?;
    }
    Ok(Outcome::Done)
}

/// A count too large for a number is a string.
fn illegal_vectors(circuit: &Circuit) -> Value {
    let Some(IllegalVectors { count, example, net, .. }) = circuit.illegal_vectors() else {
        return json!({ "count": 0 });
    };
    let count = count.map(|it| it.to_u64().map_or_else(|| json!(it.to_string()), Value::from));
    json!({ "count": count, "example": example, "net": net })
}

fn describe(circuit: &Circuit, faults: &FaultList, collapsed: Option<usize>) -> String {
    let balanced = |radix| if radix == 3 && circuit.is_balanced() { " (balanced)" } else { "" };
    let radices = circuit.nets_by_radix().into_iter();
    let radices = radices.map(|(m, nets)| format!("{nets} of radix {m}{}", balanced(m)));
    let gates = circuit.gates_by_type().into_iter().map(|(kind, gates)| format!("{gates} {kind}"));
    let collapsed = collapsed.map(|classes| format!("{classes} after collapsing"));
    let mixed = |radices| if circuit.nets_by_radix().len() > 1 { radices } else { Vec::new() };
    let rows = [
        (
            "inputs",
            circuit.input_count(),
            some_names(circuit.input_names(), &mixed(circuit.radices_of_inputs())),
        ),
        (
            "outputs",
            circuit.output_count(),
            some_names(circuit.output_names(), &mixed(circuit.radices_of_outputs())),
        ),
        ("flip-flops", circuit.flip_flop_count(), Vec::new()),
        ("gates", circuit.gate_count(), gates.collect()),
        ("depth", circuit.depth(), Vec::new()),
        ("nets", circuit.nets_by_radix().values().sum(), radices.collect()),
        ("lines", circuit.line_count(), Vec::new()),
        ("faults", faults.len(), collapsed.into_iter().collect()),
    ];
    let row = |(label, count, details): (&str, usize, Vec<String>)| {
        let width = 18 - label.len();
        format!("{label} {count:>width$}  {}", details.join(", ")).trim_end().to_owned() + "\n"
    };
    let (cells, left_out) = (circuit.cells_by_type(), circuit.left_out());
    let types = cells.iter().map(|(cell, count)| format!("{count} {}", cell.escape_debug()));
    let networks = format!(
        "gates, {} inputs and {} cell pins of the clock and reset networks",
        left_out.inputs, left_out.pins
    );
    let cells = (!cells.is_empty()).then(|| ("cells", cells.values().sum(), types.collect()));
    let left_out =
        (left_out != LeftOut::default()).then(|| ("left out", left_out.gates, vec![networks]));
    let boxes: Vec<_> = circuit.black_boxes().map(|(it, cell)| format!("{it} ({cell})")).collect();
    let unknowns = [
        ("transistors", circuit.transistor_count(), Vec::new()),
        ("black boxes", boxes.len(), some_names(boxes.iter().map(String::as_str), &[])),
        ("unknown nets", circuit.unknown_net_count(), Vec::new()),
    ];
    let unknowns = unknowns.into_iter().filter(|&(_, count, _)| count > 0);
    rows.into_iter().chain(cells).chain(unknowns).chain(left_out).map(row).collect()
}

/// Each name is followed by its radix, if `radices` has it.
fn some_names<'a>(names: impl ExactSizeIterator<Item = &'a str>, radices: &[usize]) -> Vec<String> {
    let more = (names.len() > NAMES_SHOWN).then(|| "...".to_owned());
    let shown = |(at, name): (usize, &str)| match radices.get(at) {
        Some(radix) => format!("{} ({radix})", name.escape_debug()),
        None => name.escape_debug().to_string(),
    };
    names.take(NAMES_SHOWN).enumerate().map(shown).chain(more).collect()
}
