//! Writes `.mvl` and `.bench`, one statement for each gate, so that every line keeps its name.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::TEST_INPUT;
use crate::circuit::Net;
use crate::format::require_binary;
use crate::format::words::quoted;
use crate::logic::{DONT_CARE, Function, Gate, Radix, Shape, Vectors, digit};
use crate::{Circuit, Result};

/// A gate that only lifting makes is written as a table if that is no longer than this.
const MOST_ROWS_SPELT_OUT: usize = 4096;
const NAMES_IN_A_STATEMENT: usize = 12;

pub(in crate::format) fn write_mvl(circuit: &Circuit) -> String {
    let keywords: Vec<_> = circuit.functions().iter().map(gate_label).collect();
    header(circuit) + &radices(circuit) + &netlist(circuit, &keywords)
}

pub(in crate::format) fn write_bench(circuit: &Circuit) -> Result<String> {
    require_binary(circuit, ".bench", "write .mvl or .mv, or binary-encoded Verilog (.v)")?;
    circuit.require_specified()?;
    let keywords: Vec<_> = circuit.functions().iter().map(bench_gate).collect();
    Ok(header(circuit) + &netlist(circuit, &keywords))
}

fn header(circuit: &Circuit) -> String {
    let remarks = circuit.comments().iter().flat_map(|comment| comment.lines()).map(str::to_owned);
    let test_inputs = circuit.test_inputs().iter().map(|input| {
        let (name, value) = (quoted(circuit.name(input.net)), digit(input.normal_value));
        format!("{}{name}{}{value}", TEST_INPUT[0], TEST_INPUT[1])
    });
    remarks.chain(test_inputs).map(|remark| format!("# {remark}\n")).collect()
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

/// `keywords` holds what stands before the inputs, for each distinct function.
fn netlist(circuit: &Circuit, keywords: &[String]) -> String {
    let name = |net| quoted(circuit.name(net));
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
    for net in circuit.gates() {
        _ = match keywords[circuit.function_id(net)].as_str() {
            supply @ ("vdd" | "gnd") => writeln!(text, "{} = {supply}", name(net)),
            gate => {
                writeln!(text, "{} = {gate}({})", name(net), list(circuit, circuit.fanins(net)))
            }
        };
    }
    text
}

fn list(circuit: &Circuit, nets: &[Net]) -> String {
    nets.iter().map(|&net| quoted(circuit.name(net))).collect::<Vec<_>>().join(", ")
}

/// What stands before the inputs of a gate in `.mvl`.
pub(in crate::format) fn gate_label(function: &Function) -> String {
    let is_short = Radix::vector_count(function.inputs()).is_some_and(|n| n <= MOST_ROWS_SPELT_OUT);
    let gate = function.gate();
    let parameters = match *gate {
        Gate::High => vec![function.output().top()],
        Gate::Const(value) | Gate::Cycle(value) => vec![value],
        Gate::Literal { low, high, value } => [low, high].into_iter().chain(value).collect(),
        Gate::Table(ref rows) => return table(rows, function),
        Gate::GfNot | Gate::GfNand | Gate::GfOr | Gate::GfNor | Gate::GfXnor if is_short => {
            return table(&rows_of(function), function);
        }
        _ => return gate.keyword().to_owned(),
    };
    let digits: Vec<_> = parameters.into_iter().map(|value| digit(value).to_string()).collect();
    format!("{}[{}]", gate.keyword(), digits.join(","))
}

fn rows_of(function: &Function) -> Vec<u8> {
    Vectors::over(function.inputs()).map(|vector| function.eval(&vector)).collect()
}

/// The digits are grouped by the last input.
fn table(rows: &[u8], function: &Function) -> String {
    let shown = |&value: &u8| if value == DONT_CARE { '-' } else { digit(value) };
    let group = function.inputs().last().map_or(1, |radix| radix.count());
    let groups: Vec<String> =
        rows.chunks(group).map(|rows| rows.iter().map(shown).collect()).collect();
    format!("TABLE[{}]", groups.join(" "))
}

fn bench_gate(function: &Function) -> String {
    match (function.shape(), function.inputs()) {
        (Shape::Input, _) => String::new(),
        (_, []) => ["gnd", "vdd"][usize::from(function.eval(&[]))].to_owned(),
        _ => classic_keyword(function).map_or_else(|| look_up_table(function), str::to_owned),
    }
}

/// The keyword of `.bench` for what a binary gate computes, if it has one.
pub(in crate::format) fn classic_keyword(function: &Function) -> Option<&'static str> {
    let (Shape::Fold(fold), Radix::BINARY) = (function.shape(), function.output()) else {
        return None;
    };
    let apply = |a, b| fold.operator.apply(a, b, Radix::BINARY);
    let keywords = match (apply(0, 1), apply(1, 1)) {
        _ if matches!(function.gate(), Gate::Buf | Gate::Not) => ["BUFF", "NOT"],
        (0, _) => ["AND", "NAND"],
        (_, 1) => ["OR", "NOR"],
        _ => ["XOR", "XNOR"],
    };
    Some(keywords[usize::from(fold.finish[0])])
}

fn look_up_table(function: &Function) -> String {
    let bits: Vec<_> = Vectors::over(function.inputs())
        .map(|mut vector| {
            vector.reverse();
            function.eval(&vector)
        })
        .collect();
    let nibble = |bits: &[u8]| digit(bits.iter().rev().fold(0, |nibble, bit| nibble << 1 | bit));
    format!("LUT 0x{} ", bits.chunks(4).rev().map(nibble).collect::<String>())
}
