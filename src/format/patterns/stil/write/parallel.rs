//! STIL (IEEE 1450): each cycle forces the inputs, and the last of a pattern then strobes the
//! outputs.

use std::fmt::Write;

use crate::format::escape::{escaped, title, unused_prefix};
use crate::logic::DONT_CARE;
use crate::{Circuit, Cycles, Patterns, Result, simulate};

/// For 0, 1 and a don't-care, on an input and on an output.
const SYMBOLS: [[char; 3]; 2] = [['0', '1', 'N'], ['L', 'H', 'X']];
const SLOW_PERIOD: u32 = 100;
const AT_SPEED_PERIOD: u32 = 10;

/// STIL has no escapes, so whatever would end a name or an expression is written as in a URL.
fn safe(name: &str) -> String {
    let name = escaped(name, |c| c.is_ascii_graphic() && !"\"'\\".contains(c));
    name.replace("/*", "/%2A").replace("//", "/%2F")
}

/// A waveform table, and the vector that each pattern applies under it.
struct Cycle {
    table: &'static str,
    /// In nanoseconds. Outputs are strobed after nine tenths of it.
    period: u32,
    /// The values of the inputs and of the outputs.
    rows: [Patterns; 2],
}

/// The cycles that each pattern takes.
fn cycles(circuit: &Circuit, patterns: &Patterns, responses: &Patterns) -> Result<Vec<Cycle>> {
    if !circuit.has_two_cycles() {
        let rows = [patterns.clone(), responses.clone()];
        return Ok(vec![Cycle { table: "cycle", period: SLOW_PERIOD, rows }]);
    }
    let (inputs, outputs) = (circuit.input_count(), circuit.output_count());
    let first = Patterns::from_rows(inputs, patterns.rows().map(|row| &row[..inputs]));
    let unobserved =
        Patterns::from_rows(outputs, patterns.rows().map(|_| vec![DONT_CARE; outputs]));
    // Flip-flops are signals here, so the tester itself must give them their next state.
    let captured = simulate(&circuit.first_cycle(), &first, None)?;
    let launch = if circuit.cycles() == Cycles::Two { inputs } else { 0 };
    let launch = launch..launch + circuit.primary_inputs().len();
    let second = patterns.rows().zip(captured.rows()).map(|(pattern, captured)| {
        [&pattern[launch.clone()], &captured[circuit.next_state_output(0)..]].concat()
    });
    let second = Patterns::from_rows(inputs, second);
    Ok(vec![
        Cycle { table: "slow", period: SLOW_PERIOD, rows: [first, unobserved] },
        Cycle { table: "at_speed", period: AT_SPEED_PERIOD, rows: [second, responses.clone()] },
    ])
}

pub(super) fn write(
    circuit: &Circuit,
    patterns: &Patterns,
    responses: &Patterns,
) -> Result<String> {
    let inputs: Vec<_> = circuit.input_names().map(safe).collect();
    let output = |name| match circuit.find_net(name) {
        Some(net) if circuit.is_input(net) => safe(name) + "%out",
        _ => safe(name),
    };
    let outputs: Vec<_> = circuit.output_names().map(output).collect();
    let [mut signals, mut groups, mut tables, mut vectors] = [const { String::new() }; 4];
    // A group cannot be empty.
    let sides = [("_pi", "In", inputs), ("_po", "Out", outputs)].map(|(stem, direction, names)| {
        (!names.is_empty()).then(|| {
            let group = unused_prefix(stem, circuit.input_names().chain(circuit.output_names()));
            names.iter().for_each(|name| _ = writeln!(signals, "  \"{name}\" {direction};"));
            _ = writeln!(groups, "  \"{group}\" = '\"{}\"';", names.join("\"\n    + \""));
            group
        })
    });
    let sides = || sides.iter().enumerate().filter_map(|(side, it)| Some((side, it.as_ref()?)));
    let cycles = cycles(circuit, patterns, responses)?;
    for Cycle { table, period, .. } in &cycles {
        let strobe = format!("LHX {{ '0ns' X; '{}ns' L/H/X; }}", period * 9 / 10);
        let waveforms = ["01N { '0ns' D/U/N; }", &strobe];
        _ = writeln!(tables, "  WaveformTable \"{table}\" {{\n    Period '{period}ns';");
        tables += "    Waveforms {\n";
        for (side, group) in sides() {
            _ = writeln!(tables, "      \"{group}\" {{ {} }}", waveforms[side]);
        }
        tables += "    }\n  }\n";
    }
    let mut current = cycles[0].table;
    _ = writeln!(vectors, "  W \"{current}\";");
    for pattern in 0..patterns.len() {
        for Cycle { table, rows, .. } in &cycles {
            if std::mem::replace(&mut current, table) != *table {
                _ = writeln!(vectors, "  W \"{table}\";");
            }
            vectors += "  V {";
            for (side, group) in sides() {
                let symbol = |&value: &u8| SYMBOLS[side][usize::from(value.min(2))];
                let row: String = rows[side].row(pattern).iter().map(symbol).collect();
                _ = write!(vectors, " \"{group}\" = {row};");
            }
            vectors += " }\n";
        }
    }
    let title = safe(title(circuit));
    Ok(format!(
        r#"STIL 1.0;

Header {{
  Title "{title}";
}}

Signals {{
{signals}}}

SignalGroups {{
{groups}}}

Timing {{
{tables}}}

PatternBurst "burst" {{
  PatList {{ "tests"; }}
}}

PatternExec {{
  PatternBurst "burst";
}}

Pattern "tests" {{
{vectors}}}
"#
    ))
}
