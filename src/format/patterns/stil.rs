//! STIL (IEEE 1450): each pattern is one cycle that forces the inputs and then strobes the outputs.

use std::fmt::Write;

use crate::format::escape::{escaped, title, unused_prefix};
use crate::{Circuit, Patterns};

/// STIL has no escapes, so whatever would end a name or an expression is written as in a URL.
fn safe(name: &str) -> String {
    let name = escaped(name, |c| c.is_ascii_graphic() && !"\"'\\".contains(c));
    name.replace("/*", "/%2A").replace("//", "/%2F")
}

pub(super) fn write(circuit: &Circuit, patterns: &Patterns, responses: &Patterns) -> String {
    let inputs: Vec<_> = circuit.input_names().map(safe).collect();
    let output = |name| match circuit.find_net(name) {
        Some(net) if circuit.is_input(net) => safe(name) + "%out",
        _ => safe(name),
    };
    let outputs: Vec<_> = circuit.output_names().map(output).collect();
    let sides = [
        ("_pi", "In", &inputs, "01N { '0ns' D/U/N; }", patterns, ['0', '1', 'N']),
        ("_po", "Out", &outputs, "LHX { '0ns' X; '90ns' L/H/X; }", responses, ['L', 'H', 'X']),
    ];
    let [mut signals, mut groups, mut waveforms] = [const { String::new() }; 3];
    let mut vectors = vec![String::new(); patterns.len()];
    for (stem, direction, names, waveform, rows, symbols) in sides {
        if names.is_empty() {
            continue;
        }
        let group = unused_prefix(stem, circuit.input_names().chain(circuit.output_names()));
        names.iter().for_each(|name| _ = writeln!(signals, "  \"{name}\" {direction};"));
        _ = writeln!(groups, "  \"{group}\" = '\"{}\"';", names.join("\"\n    + \""));
        _ = writeln!(waveforms, "      \"{group}\" {{ {waveform} }}");
        for (vector, row) in vectors.iter_mut().zip(rows.rows()) {
            let row: String = row.iter().map(|&value| symbols[usize::from(value.min(2))]).collect();
            _ = write!(vector, " \"{group}\" = {row};");
        }
    }
    let vectors: String = vectors.iter().map(|vector| format!("  V {{{vector} }}\n")).collect();
    let title = safe(title(circuit));
    format!(
        r#"STIL 1.0;

Header {{
  Title "{title}";
}}

Signals {{
{signals}}}

SignalGroups {{
{groups}}}

Timing {{
  WaveformTable "cycle" {{
    Period '100ns';
    Waveforms {{
{waveforms}    }}
  }}
}}

PatternBurst "burst" {{
  PatList {{ "tests"; }}
}}

PatternExec {{
  PatternBurst "burst";
}}

Pattern "tests" {{
  W "cycle";
{vectors}}}
"#
    )
}
