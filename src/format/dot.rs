//! Draws a circuit for Graphviz: one node for each input, gate and output.

use std::fmt::Write;

use super::escape::title;
use super::mvl::gate_label;
use crate::Circuit;

/// Longer tables are drawn without their digits.
const LABEL_CHARS: usize = 40;

/// `name` inside a quoted label, where Graphviz acts on backslashes and HTML entities.
fn text(name: &str) -> String {
    let shown = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '&' => "&amp;".to_owned(),
        c if c.is_control() => c.escape_default().to_string().replace('\\', "\\\\"),
        c => c.to_string(),
    };
    name.chars().map(shown).collect()
}

pub(super) fn write(circuit: &Circuit) -> String {
    let is_mixed = circuit.nets_by_radix().len() > 1;
    let labels: Vec<_> = (circuit.functions().iter())
        .map(|function| match gate_label(function, circuit.digits()) {
            label if label.len() <= LABEL_CHARS => label,
            _ => function.gate().keyword().to_owned(),
        })
        .collect();
    let mut dot =
        format!("digraph \"{}\" {{\n  rankdir=LR;\n  node [shape=box];\n", text(title(circuit)));
    for net in circuit.nets() {
        let (id, mut name) = (net.index(), text(circuit.name(net)));
        if is_mixed {
            _ = write!(name, "\\nradix {}", circuit.radix(net));
        }
        _ = match circuit.is_input(net) {
            true => writeln!(dot, "  n{id} [shape=ellipse, label=\"{name}\"];"),
            false => {
                writeln!(dot, "  n{id} [label=\"{}\\n{name}\"];", labels[circuit.function_id(net)])
            }
        };
        let fanins = circuit.fanins(net);
        let has_order = fanins.len() > 1
            && !matches!(circuit.function(net).shape(), crate::logic::Shape::Fold(_));
        for (pin, fanin) in (1..).zip(fanins) {
            let label = if has_order { format!(" [headlabel={pin}]") } else { String::new() };
            _ = writeln!(dot, "  n{} -> n{id}{label};", fanin.index());
        }
    }
    for (id, output) in circuit.outputs().iter().enumerate() {
        _ = writeln!(
            dot,
            "  o{id} [shape=ellipse, peripheries=2, label=\"{}\"];",
            text(&output.name)
        );
        _ = writeln!(dot, "  n{} -> o{id};", output.net.index());
    }
    dot + "}\n"
}
