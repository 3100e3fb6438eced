//! Gives each instance of a library cell the transistors of its SPICE subcircuit.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::circuit::{CellInstance, Line, SwitchLevel, TransistorSite};
use crate::logic::{DONT_CARE, Digits, Gate, Vectors};
use crate::switch::{Cell, Netlist};
use crate::words::setting;
use crate::{Circuit, Result};

/// A cell with the names of its transistors, or why it has none.
type Analysis = std::result::Result<(Arc<Cell>, Arc<[String]>), String>;

/// The pins on one side of an instance, by name.
type Pins<'a> = Vec<(&'a str, Option<Line>)>;

/// `netlist_of` is asked once for each cell with each set of inputs and connected outputs.
pub(crate) fn attach(
    circuit: &mut Circuit,
    mut netlist_of: impl FnMut(&str, &[&str], &[&str]) -> Option<Result<Netlist>>,
) {
    let (mut found, mut known) = (SwitchLevel::default(), FxHashMap::default());
    for instance in circuit.origin.cells.all_instances() {
        let [inputs, mut outputs] = [false, true].map(|is_output| pins(instance, is_output));
        outputs.retain(|(_, line)| line.is_some());
        if outputs.is_empty() {
            // It is of the clock or reset network.
            continue;
        }
        let analysed = lines(circuit, instance, [&inputs, &outputs]).and_then(|lines| {
            let names = [&inputs, &outputs].map(|pins| Vec::from_iter(pins.iter().map(|it| it.0)));
            let analysis =
                known.entry((&instance.cell, names)).or_insert_with_key(|(cell, names)| {
                    let netlist = netlist_of(cell, &names[0], &names[1]);
                    analyse(circuit, netlist, &lines, names)
                });
            Ok((analysis.clone()?, lines))
        });
        match analysed {
            Ok(((cell, names), [inputs, outputs])) => {
                let (line, prefix) = (outputs[0], format!("{}.", instance.name));
                found.sites.insert(line, TransistorSite { cell, inputs, outputs, prefix, names });
            }
            Err(reason) => _ = found.left_out.insert((reason, instance.cell.to_string())),
        }
    }
    circuit.switch_level = Arc::new(found);
}

fn pins(instance: &CellInstance, is_output: bool) -> Pins<'_> {
    let own = instance.pins.iter().filter(|pin| pin.is_output == is_output);
    let mut pins: Vec<_> = own.map(|pin| (&*pin.name, pin.line)).collect();
    pins.sort_unstable();
    pins
}

/// Those of the inputs and of the outputs, or why no table over them can describe the instance.
fn lines(
    circuit: &Circuit,
    instance: &CellInstance,
    pins: [&Pins; 2],
) -> std::result::Result<[Vec<Line>; 2], String> {
    if instance.has_state {
        return Err("only combinational cells are analysed".to_owned());
    }
    let [Some(inputs), Some(outputs)] =
        pins.map(|pins| pins.iter().map(|pin| pin.1).collect::<Option<Vec<_>>>())
    else {
        return Err("an instance has an input on the clock or reset network".to_owned());
    };
    let is_wire = |(at, &line): (usize, &Line)| {
        let net = circuit.line_net(line);
        let mut others = inputs.iter().chain(&outputs[..at]);
        circuit.is_input(net) || others.any(|&other| circuit.line_net(other) == net)
    };
    if outputs.iter().enumerate().any(is_wire) {
        return Err("an output is a mere wire without the cell's Liberty".to_owned());
    }
    Ok([inputs, outputs])
}

fn analyse(
    circuit: &Circuit,
    netlist: Option<Result<Netlist>>,
    [inputs, outputs]: &[Vec<Line>; 2],
    [input_names, output_names]: &[Vec<&str>; 2],
) -> Analysis {
    let netlist = netlist.ok_or("the SPICE has no such subcircuit")?;
    let netlist = netlist.map_err(|error| error.message().to_owned())?;
    if inputs.iter().chain(outputs).any(|&line| circuit.line_radix(line) != netlist.radix) {
        return Err(format!("not all pins have radix {}", netlist.radix));
    }
    let cell = Cell::of_netlist(&netlist).map_err(|error| error.message().to_owned())?;
    let radices = cell.input_radices();
    for (output, (&line, name)) in outputs.iter().zip(output_names).enumerate() {
        for (vector, level) in Vectors::over(&radices).zip(cell.rows(output)) {
            // Two pins of this instance may be one line.
            let value = |line: &Line| vector[inputs.iter().position(|it| it == line).unwrap_or(0)];
            let is_possible = inputs.iter().map(value).eq(vector.iter().copied());
            if is_possible && evaluate(circuit, line, inputs, &vector) != Some(level) {
                let settings = input_names
                    .iter()
                    .zip(vector)
                    .map(|(name, it)| setting(name, it, Digits::Plain));
                let at = Vec::from_iter(settings).join(" ");
                let problem =
                    if level == DONT_CARE { "unsure" } else { "unlike the library's logic" };
                return Err(format!("the transistors leave `{name}` {problem} at {at}"));
            }
        }
    }
    Ok((Arc::new(cell), netlist.transistors.into_iter().map(|it| it.name).collect()))
}

/// The value of a line in a cell whose `inputs` carry `vector`. None if they do not decide it.
fn evaluate(circuit: &Circuit, line: Line, inputs: &[Line], vector: &[u8]) -> Option<u8> {
    let net = circuit.line_net(line);
    let given = |line| inputs.iter().position(|&input| input == line).map(|at| vector[at]);
    given(line).or(given(Line::stem(net))).or_else(|| {
        let is_gate = !matches!(circuit.gate(net), Gate::Input | Gate::Unknown);
        let pins = circuit.pin_lines(net).iter().map(|&it| evaluate(circuit, it, inputs, vector));
        let pins: Vec<_> = pins.collect::<Option<_>>().filter(|_| is_gate)?;
        Some(circuit.function(net).eval(&pins))
    })
}
