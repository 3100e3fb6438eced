//! The signals that stand for a circuit's columns, or for the wires of its pins.

use rustc_hash::FxHashSet;

use crate::Circuit;
use crate::circuit::scan::{PinRole, Scan};
use crate::format::escape::escaped;

/// What follows the name of an output that is also an input.
pub(super) const OUTPUT_SUFFIX: &str = "%out";

/// STIL has no escapes, so whatever would end a name or an expression is written as in a URL.
pub(super) fn safe(name: &str) -> String {
    let name = escaped(name, |c| c.is_ascii_graphic() && !"\"'\\".contains(c));
    name.replace("/*", "/%2A").replace("//", "/%2F")
}

/// Those of the inputs, and those of the outputs.
pub(super) fn of_columns(circuit: &Circuit) -> [Vec<String>; 2] {
    let output = |name| match circuit.find_net(name) {
        Some(net) if circuit.is_input(net) => safe(name) + OUTPUT_SUFFIX,
        _ => safe(name),
    };
    [circuit.input_names().map(safe).collect(), circuit.output_names().map(output).collect()]
}

/// By pin, those of its wires from the left.
pub(super) fn of_pins(scan: &Scan) -> Vec<Vec<String>> {
    let is_output = |role| matches!(role, PinRole::Output(_));
    let inputs = scan.pins.iter().filter(|pin| !is_output(pin.role));
    let inputs: FxHashSet<_> = inputs.flat_map(|pin| &pin.bits).collect();
    let wire = |role, name: &String| match is_output(role) && inputs.contains(name) {
        true => safe(name) + OUTPUT_SUFFIX,
        false => safe(name),
    };
    scan.pins.iter().map(|pin| pin.bits.iter().map(|name| wire(pin.role, name)).collect()).collect()
}
