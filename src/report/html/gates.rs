//! What the page's script knows of gates and flip-flops: what they compute, and how they are drawn.

use serde_json::{Value, json};

use crate::circuit::clocking::Trigger;
use crate::circuit::schematic::Storage;
use crate::circuit::{Circuit, Line, Net};
use crate::logic::{Fold, Function, Gate, Shape};

/// A symbol has room for so many lines of a table, each of so many digits.
const FACE_LINES: usize = 5;
const FACE_DIGITS: usize = 9;

pub(super) fn function(function: &Function, is_binary: bool) -> Value {
    let radix = function.output();
    let (shape, rows, finish) = match function.shape() {
        Shape::Input => ("input", Vec::new(), &[][..]),
        _ if *function.gate() == Gate::Unknown => ("unknown", Vec::new(), &[][..]),
        Shape::Mux => ("mux", Vec::new(), &[][..]),
        Shape::Table(rows) => ("table", rows.to_vec(), &[][..]),
        Shape::Fold(Fold { operator, finish }) => {
            let row = |a| radix.values().map(move |b| operator.apply(a, b, radix));
            ("fold", radix.values().flat_map(row).collect(), &finish[..])
        }
    };
    json!({
        "label": function.gate().display_name(is_binary),
        "parameters": parameters(function),
        "faceLines": face_lines(function),
        "radix": radix.count(),
        "shape": shape,
        "rows": rows,
        "finish": finish,
    })
}

/// Each with the radix of which it is a value, or 0 if it is an amount.
fn parameters(function: &Function) -> Vec<(u8, usize)> {
    let output = function.output().count();
    match function.plain_gate() {
        Gate::Const(value) => vec![(value, output)],
        Gate::Cycle(amount) => vec![(amount, 0)],
        Gate::Literal { low, high, value } => {
            let window = [low, high].map(|end| (end, function.inputs()[0].count()));
            window.into_iter().chain(value.map(|value| (value, output))).collect()
        }
        _ => Vec::new(),
    }
}

/// The lines in which a `TABLE` shows its rows, one for each value of the first of several inputs.
/// It is 0 for one that is too large, and for any other gate.
pub(super) fn face_lines(function: &Function) -> usize {
    let (Gate::Table(rows), [first, others @ ..]) = (function.gate(), function.inputs()) else {
        return 0;
    };
    let lines = if others.is_empty() { 1 } else { first.count() };
    if lines <= FACE_LINES && rows.len() <= lines * FACE_DIGITS { lines } else { 0 }
}

/// A lifted circuit has no schematic, and so only flip-flops, whose cell the pin `Q` may give.
pub(super) fn flip_flop(circuit: &Circuit, index: usize) -> Value {
    let Some(schematic) = &circuit.origin.schematic else {
        let state = Net((circuit.primary_inputs().len() + index) as u32);
        let cell = circuit.origin.cells.driver(Line::stem(state)).map(|(it, _)| &*it.cell);
        return json!({ "cell": cell, "isLatch": false });
    };
    let (cell, is_latch) = match &schematic.storage[index] {
        Storage::Plain(register) => {
            (None, matches!(register.clocking.trigger, Trigger::Level(..) | Trigger::Feedback))
        }
        &Storage::InCell(instance, state) => {
            let instance = &schematic.instances[instance];
            let is_latch = instance.function.as_ref().is_some_and(|it| it.storage[state].is_latch);
            (Some(&*instance.cell), is_latch)
        }
    };
    json!({ "cell": cell, "isLatch": is_latch })
}
