//! STIL that works from the pins alone, with one vector for each cycle of the scan program.
//!
//! Procedures and groups have the names that testers' converters know from TetraMAX.

use std::fmt::Write;

use super::frame::{AT_SPEED_PERIOD, DRIVES, SLOW_PERIOD, SYMBOLS, file, group, strobes};
use super::structures::scan_structures;
use crate::circuit::scan::{PinRole, Scan};
use crate::format::escape::unused_prefix;
use crate::format::patterns::stil::{names, wires};
use crate::scan::{Capture, CaptureKind, Shift, Step, idle_value, program};
use crate::{Circuit, Patterns};

const PULSE: char = 'P';

/// A waveform table. Each has the slow period, and drives the inputs at its start.
struct Table {
    name: &'static str,
    strobe: u32,
    /// The leading and the trailing edge of each clock.
    pulse: [u32; 2],
}

const SHIFT: Table = Table { name: "_default_WFT_", strobe: 40, pulse: [45, 55] };
const LAUNCH_PULSE: [u32; 2] = [SLOW_PERIOD - 3, SLOW_PERIOD - 1];
const AT_SPEED_PULSE: [u32; 2] = [AT_SPEED_PERIOD - 3, AT_SPEED_PERIOD - 1];

/// The procedure of a capture, and its table.
fn procedure(kind: CaptureKind) -> (&'static str, Table) {
    match kind {
        CaptureKind::Slow => {
            ("multiclock_capture", Table { name: "_multiclock_capture_WFT_", ..SHIFT })
        }
        CaptureKind::Launch => {
            let name = "_allclock_launch_WFT_";
            ("allclock_launch", Table { name, pulse: LAUNCH_PULSE, ..SHIFT })
        }
        CaptureKind::AtSpeed => {
            let (name, pulse) = ("_allclock_capture_WFT_", AT_SPEED_PULSE);
            ("allclock_capture", Table { name, strobe: pulse[0] - 1, pulse })
        }
    }
}

/// A pin, and one of its wires from the left.
type Wire = (usize, usize);

struct Group {
    name: String,
    wires: Vec<Wire>,
}

struct Writer<'a> {
    circuit: &'a Circuit,
    scan: &'a Scan,
    /// By pin and wire.
    names: Vec<Vec<String>>,
    inputs: Group,
    outputs: Group,
    scan_ins: Group,
    scan_outs: Group,
    clocks: Group,
    kinds: &'static [CaptureKind],
}

pub(super) fn write(
    circuit: &Circuit,
    scan: &Scan,
    patterns: &Patterns,
    responses: &Patterns,
) -> String {
    let writer = Writer::new(circuit, scan);
    let mut vectors = format!("  W \"{}\";\n  Macro \"test_setup\";\n", SHIFT.name);
    for (number, step) in program(circuit, scan, patterns, responses).iter().enumerate() {
        match step {
            Step::Shift(shift) => writer.shift(shift, number, &mut vectors),
            Step::Capture(capture) => writer.capture(capture, &mut vectors),
        }
    }
    let definitions = [
        ("Signals", writer.signals()),
        ("SignalGroups", writer.groups()),
        ("Timing", writer.timing()),
        ("ScanStructures", scan_structures(circuit, scan, &writer.names)),
    ];
    let set_up = format!(
        "  \"test_setup\" {{\n{}    V {{ {} }}\n  }}\n",
        writer.opening(&SHIFT),
        writer.ready_to_shift()
    );
    file(
        circuit,
        &definitions,
        &[("Procedures", writer.procedures()), ("MacroDefs", set_up)],
        &vectors,
    )
}

impl<'a> Writer<'a> {
    fn new(circuit: &'a Circuit, scan: &'a Scan) -> Self {
        let names = names::of_pins(scan);
        let group = |stem, pins: Vec<usize>| Group {
            name: unused_prefix(stem, names.iter().flatten().map(String::as_str)),
            wires: pins
                .iter()
                .flat_map(|&pin| (0..names[pin].len()).map(move |at| (pin, at)))
                .collect(),
        };
        let with = |is_wanted: fn(PinRole) -> bool| {
            (0..scan.pins.len()).filter(|&pin| is_wanted(scan.pins[pin].role)).collect()
        };
        let is_driven =
            |role| matches!(role, PinRole::Input(_) | PinRole::Clock { .. } | PinRole::Held { .. });
        Self {
            circuit,
            scan,
            inputs: group("_pi", with(is_driven)),
            outputs: group("_po", with(|role| matches!(role, PinRole::Output(_)))),
            scan_ins: group("_si", scan.chains.iter().map(|chain| chain.input).collect()),
            scan_outs: group("_so", scan.chains.iter().map(|chain| chain.output).collect()),
            clocks: group("_clk", with(|role| matches!(role, PinRole::Clock { .. }))),
            names,
            kinds: match circuit.has_two_cycles() {
                true => &[CaptureKind::Launch, CaptureKind::AtSpeed],
                false => &[CaptureKind::Slow],
            },
        }
    }

    fn signals(&self) -> String {
        let mut text = String::new();
        for (index, (pin, names)) in self.scan.pins.iter().zip(&self.names).enumerate() {
            let kind = match pin.role {
                _ if self.scan_ins.wires.contains(&(index, 0)) => "In { ScanIn; }",
                _ if self.scan_outs.wires.contains(&(index, 0)) => "Out { ScanOut; }",
                PinRole::Output(_) => "Out;",
                PinRole::Supply(_) => "Supply;",
                PinRole::Open => "InOut;",
                PinRole::Input(_) | PinRole::Clock { .. } | PinRole::Held { .. } => "In;",
            };
            names.iter().for_each(|name| _ = writeln!(text, "  \"{name}\" {kind}"));
        }
        text
    }

    fn groups(&self) -> String {
        let groups = [
            (&self.inputs, ";"),
            (&self.outputs, ";"),
            (&self.clocks, ";"),
            (&self.scan_ins, " { ScanIn; }"),
            (&self.scan_outs, " { ScanOut; }"),
        ];
        let definition = |(Group { name, wires }, end): (&Group, _)| {
            let names: Vec<_> = wires.iter().map(|&(pin, at)| &*self.names[pin][at]).collect();
            format!("  {}{end}\n", group(name, &names))
        };
        groups.map(definition).concat()
    }

    fn timing(&self) -> String {
        let mut text = String::new();
        for table in [SHIFT].into_iter().chain(self.kinds.iter().map(|&kind| procedure(kind).1)) {
            let Table { name, strobe, pulse: [leading, trailing] } = table;
            _ = writeln!(text, "  WaveformTable \"{name}\" {{\n    Period '{SLOW_PERIOD}ns';");
            _ = writeln!(text, "    Waveforms {{\n      \"{}\" {{ {DRIVES} }}", self.inputs.name);
            _ = writeln!(text, "      \"{}\" {{ {} }}", self.outputs.name, strobes(strobe));
            for &(pin, at) in self.clocks.wires.iter().filter(|&&it| self.clocked(it) == PULSE) {
                let (rest, away) =
                    if self.idle((pin, at)) == '0' { ('D', 'U') } else { ('U', 'D') };
                let events = format!("'0ns' {rest}; '{leading}ns' {away}; '{trailing}ns' {rest};");
                _ = writeln!(
                    text,
                    "      \"{}\" {{ {PULSE} {{ {events} }} }}",
                    self.names[pin][at]
                );
            }
            text += "    }\n  }\n";
        }
        text
    }

    fn procedures(&self) -> String {
        let all = |Group { name, wires }: &Group| match wires.len() {
            1 => format!("\"{name}\" = #;"),
            count => format!("\"{name}\" = \\r{count} #;"),
        };
        let mut text = format!("  \"load_unload\" {{\n{}", self.opening(&SHIFT));
        _ = writeln!(text, "    \"pre_shift\": V {{ {} }}", self.ready_to_shift());
        let pulses = self.assignment(&self.clocks, |wire| self.clocked(wire));
        let (load, unload) = (all(&self.scan_ins), all(&self.scan_outs));
        _ = writeln!(text, "    Shift {{\n      V {{ {pulses} {load} {unload} }}\n    }}\n  }}");
        for (name, table) in self.kinds.iter().map(|&kind| procedure(kind)) {
            _ = write!(text, "  \"{name}\" {{\n{}", self.opening(&table));
            _ = writeln!(text, "    V {{ {} {} }}\n  }}", all(&self.inputs), all(&self.outputs));
        }
        text
    }

    /// A routine first gives every signal a waveform, which also pads the data of short chains.
    fn opening(&self, table: &Table) -> String {
        let inputs = self.assignment(&self.inputs, |wire| self.idle(wire));
        let outputs = self.assignment(&self.outputs, |_| 'X');
        format!("    W \"{}\";\n    C {{ {inputs} {outputs} }}\n", table.name)
    }

    fn ready_to_shift(&self) -> String {
        self.assignment(&self.inputs, |wire| match self.scan.pins[wire.0].in_shift {
            Some(digit) => self.symbol(wire, digit),
            None => self.idle(wire),
        })
    }

    fn shift(&self, shift: &Shift, step: usize, text: &mut String) {
        let label = match (shift.loaded, &shift.load) {
            (Some(pattern), _) => format!("pattern {pattern}"),
            (None, Some(_)) => format!("chain test {step}"),
            (None, None) => "end unload".to_owned(),
        };
        _ = write!(text, "  \"{label}\": Call \"load_unload\" {{");
        let chains = || self.scan.chains.iter();
        let unload = chains().map(|chain| chain.output).zip(shift.unload.iter().flatten());
        let load = chains().map(|chain| chain.input).zip(shift.load.iter().flatten());
        for (pin, digits) in unload.chain(load) {
            for (at, name) in self.names[pin].iter().enumerate() {
                let data: String = digits.iter().map(|&it| self.symbol((pin, at), it)).collect();
                _ = write!(text, "\n    \"{name}\" = {data};");
            }
        }
        *text += " }\n";
    }

    fn capture(&self, Capture { kind, values }: &Capture, text: &mut String) {
        let symbol = |wire: Wire| match self.scan.pins[wire.0].role {
            PinRole::Clock { .. } => self.clocked(wire),
            _ => self.symbol(wire, values[wire.0]),
        };
        _ = write!(text, "  Call \"{}\" {{", procedure(*kind).0);
        _ = write!(text, "\n    {}", self.assignment(&self.inputs, symbol));
        if *kind != CaptureKind::Launch {
            _ = write!(text, "\n    {}", self.assignment(&self.outputs, symbol));
        }
        *text += " }\n";
    }

    fn assignment(&self, group: &Group, symbol: impl Fn(Wire) -> char) -> String {
        let data: String = group.wires.iter().copied().map(symbol).collect();
        format!("\"{}\" = {data};", group.name)
    }

    fn symbol(&self, (pin, at): Wire, digit: u8) -> char {
        let pin = &self.scan.pins[pin];
        let side = usize::from(matches!(pin.role, PinRole::Output(_)));
        SYMBOLS[side][usize::from(wires::level(self.scan, pin, at, digit).min(2))]
    }

    fn idle(&self, wire: Wire) -> char {
        self.symbol(wire, idle_value(self.circuit, &self.scan.pins[wire.0]))
    }

    /// An input in a cycle that pulses the clocks.
    fn clocked(&self, wire: Wire) -> char {
        let pin = &self.scan.pins[wire.0];
        match pin.role {
            PinRole::Clock { rest } if wires::is_pulsed(self.scan, pin, wire.1, rest) => PULSE,
            _ => self.idle(wire),
        }
    }
}
