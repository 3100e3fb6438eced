//! Writes `.mvl`, one statement for each gate, so that every line keeps its name.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use super::TEST_INPUT;
use crate::Circuit;
use crate::circuit::Net;
use crate::format::words::quoted;
use crate::logic::{DONT_CARE, Digits, Function, Gate, Radix, Vectors, digit};

/// A gate that only lifting makes is written as a table if that is no longer than this.
const MOST_ROWS_SPELT_OUT: usize = 4096;
const NAMES_IN_A_STATEMENT: usize = 12;

pub(in crate::format) fn write_mvl(circuit: &Circuit) -> String {
    let digits = circuit.written_digits();
    let labels: Vec<_> = circuit.functions().iter().map(|it| gate_label(it, digits)).collect();
    let declared = if digits == Digits::Balanced { "DIGITS(balanced)\n" } else { "" };
    let name = |net| quoted(circuit.name(net));
    let mut text = header(circuit) + &radices(circuit) + declared + &ports(circuit, name);
    for net in circuit.gates() {
        let (gate, inputs) =
            (&labels[circuit.function_id(net)], list(circuit, circuit.fanins(net)));
        _ = writeln!(text, "{} = {gate}({inputs})", name(net));
    }
    text
}

pub(super) fn header(circuit: &Circuit) -> String {
    let remarks = circuit.comments().iter().flat_map(|comment| comment.lines()).map(str::to_owned);
    let test_inputs = circuit.test_inputs().iter();
    let test_inputs =
        test_inputs.map(|it| test_input_remark(circuit.name(it.net), it.normal_value));
    remarks.chain(test_inputs).map(|remark| format!("# {remark}\n")).collect()
}

pub(in crate::format) fn test_input_remark(name: &str, normal_value: u8) -> String {
    format!("{}{}{}{}", TEST_INPUT[0], quoted(name), TEST_INPUT[1], digit(normal_value))
}

/// The commonest radix as the default, then the nets that differ.
fn radices(circuit: &Circuit) -> String {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    circuit.nets().for_each(|net| groups.entry(circuit.radix(net)).or_default().push(net));
    let commonest = groups.iter().max_by_key(|(_, nets)| nets.len());
    let default = commonest.map_or(Radix::BINARY, |(&radix, _)| radix);
    groups.remove(&default);
    let mut text = format!("RADIX({default})\n");
    for (radix, nets) in groups {
        for nets in nets.chunks(NAMES_IN_A_STATEMENT) {
            _ = writeln!(text, "RADIX({radix}, {})", list(circuit, nets));
        }
    }
    text
}

/// The inputs, the outputs and the flip-flops.
pub(super) fn ports<N: Display>(circuit: &Circuit, name: impl Fn(Net) -> N) -> String {
    let mut text = String::new();
    for net in circuit.primary_inputs() {
        _ = writeln!(text, "INPUT({})", name(net));
    }
    for output in circuit.outputs() {
        _ = match output.flip_flop {
            None => writeln!(text, "OUTPUT({})", name(circuit.output_net(output))),
            Some(state) => writeln!(text, "{} = DFF({})", name(state), name(output.net)),
        };
    }
    text
}

fn list(circuit: &Circuit, nets: &[Net]) -> String {
    nets.iter().map(|&net| quoted(circuit.name(net))).collect::<Vec<_>>().join(", ")
}

/// What stands before the inputs of a gate in `.mvl`.
pub(in crate::format) fn gate_label(function: &Function, digits: Digits) -> String {
    let is_short = Radix::vector_count(function.inputs()).is_some_and(|n| n <= MOST_ROWS_SPELT_OUT);
    match function.gate() {
        Gate::Table(rows) => table(rows, function, digits),
        Gate::GfNot | Gate::GfNand | Gate::GfOr | Gate::GfNor | Gate::GfXnor if is_short => {
            table(&rows_of(function), function, digits)
        }
        _ => function.label(digits),
    }
}

fn rows_of(function: &Function) -> Vec<u8> {
    Vectors::over(function.inputs()).map(|vector| function.eval(&vector)).collect()
}

/// The digits are grouped by the last input.
fn table(rows: &[u8], function: &Function, digits: Digits) -> String {
    let shown = |&value: &u8| match (value, digits) {
        (DONT_CARE, Digits::Plain) => '-',
        _ => digits.on(function.output()).symbol(value),
    };
    let group = function.inputs().last().map_or(1, |radix| radix.count());
    let groups: Vec<String> =
        rows.chunks(group).map(|rows| rows.iter().map(shown).collect()).collect();
    format!("TABLE[{}]", groups.join(" "))
}
