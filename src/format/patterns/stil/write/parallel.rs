//! STIL without chains: each cycle forces the inputs, and the last of a pattern then strobes the
//! outputs.

use std::fmt::Write;

use super::frame::{AT_SPEED_PERIOD, DRIVES, SLOW_PERIOD, SYMBOLS, file, group, strobes};
use crate::format::escape::unused_prefix;
use crate::format::patterns::stil::names;
use crate::logic::DONT_CARE;
use crate::{Circuit, Cycles, Patterns, Result, simulate};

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
    let [inputs, outputs] = names::of_columns(circuit);
    let [mut signals, mut groups, mut tables, mut vectors] = [const { String::new() }; 4];
    // A group cannot be empty.
    let sides = [("_pi", "In", inputs), ("_po", "Out", outputs)].map(|(stem, direction, names)| {
        (!names.is_empty()).then(|| {
            let name = unused_prefix(stem, circuit.input_names().chain(circuit.output_names()));
            names.iter().for_each(|name| _ = writeln!(signals, "  \"{name}\" {direction};"));
            _ = writeln!(groups, "  {};", group(&name, &names));
            name
        })
    });
    let sides = || sides.iter().enumerate().filter_map(|(side, it)| Some((side, it.as_ref()?)));
    let cycles = cycles(circuit, patterns, responses)?;
    for Cycle { table, period, .. } in &cycles {
        let waveforms = [DRIVES, &strobes(period * 9 / 10)];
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
    let definitions = [("Signals", signals), ("SignalGroups", groups), ("Timing", tables)];
    Ok(file(circuit, &definitions, &[], &vectors))
}
