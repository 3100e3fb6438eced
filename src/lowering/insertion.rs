//! Faults built into a circuit as gates, any number at once.
//!
//! Each fault is a table behind each line that it writes. So it sees what the other faults make of
//! the lines that it reads, even if those come later in the circuit, as a bridge's can.

use rustc_hash::FxHashMap;

use crate::circuit::{Circuit, CircuitBuilder, Fanout, Line};
use crate::fault::{Effect, Fault};
use crate::logic::Gate;
use crate::{Error, Result};

/// Those of one line act in the order given. Inputs and outputs keep theirs.
pub(crate) fn insert(old: &Circuit, faults: &[Fault]) -> Result<Circuit> {
    let mut counts = FxHashMap::<Line, usize>::default();
    faults.iter().flat_map(Fault::lines).for_each(|&line| *counts.entry(line).or_default() += 1);
    let names = Names { old, counts };
    let mut builder = CircuitBuilder::default();
    for net in old.nets() {
        let name = &names.after(Line::stem(net), 0);
        let fanins: Vec<_> = old.pin_lines(net).iter().map(|&line| names.seen(line)).collect();
        builder.radix(name, old.radix(net))?;
        match old.is_input(net) {
            true => builder.input(name)?,
            false => builder.gate(name, old.gate(net).clone(), &fanins)?,
        }
    }
    let mut done = FxHashMap::<Line, usize>::default();
    for fault in faults {
        let so_far = |line: &Line| done.get(line).copied().unwrap_or(0);
        let read = |line: &Line| match fault.lines().contains(line) {
            true => names.after(*line, so_far(line)),
            false => names.seen(*line),
        };
        for (index, line) in fault.lines().iter().enumerate() {
            let (fanins, values) = match fault.effect {
                Effect::Map(map) => (vec![read(line)], map.values().to_vec()),
                Effect::Table(guarded, terminals) => {
                    let table = &guarded.table;
                    let (inputs, values) = table.truth_table(table.first_written() + index);
                    (inputs.iter().map(|&at| read(&terminals[at])).collect(), values)
                }
            };
            let name = &names.after(*line, so_far(line) + 1);
            builder.radix(name, old.line_radix(*line))?;
            builder.gate(name, Gate::Table(values.into()), &fanins)?;
        }
        fault.lines().iter().for_each(|&line| *done.entry(line).or_default() += 1);
    }
    for output in 0..old.output_count() as u32 {
        builder.output_as("", &names.seen(old.line_into(Fanout::Output(output))));
    }
    if builder.find_loop().is_some() {
        return Err(Error::new("together these bridges close a loop")
            .with_help("inject fewer at once; a circuit with feedback has no one response"));
    }
    builder.build()
}

struct Names<'a> {
    old: &'a Circuit,
    /// How many faults write each line.
    counts: FxHashMap<Line, usize>,
}

impl Names<'_> {
    /// The net that carries `line` past so many of its faults.
    fn after(&self, line: Line, faults: usize) -> String {
        match faults {
            0 if self.old.is_branch(line) => self.seen(Line::stem(self.old.line_net(line))),
            _ => format!("{} {faults}", line.0),
        }
    }

    /// The net that the fanouts of `line` read.
    fn seen(&self, line: Line) -> String {
        self.after(line, self.counts.get(&line).copied().unwrap_or(0))
    }
}
