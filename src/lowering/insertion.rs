//! Faults built into a circuit as gates, any number at once.
//!
//! Each fault is a table behind each line that it writes. So it sees what the other faults make of
//! the lines that it reads, even if those come later in the circuit, as a bridge's can.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{Circuit, Fanout, Line, NetlistBuilder};
use crate::fault::{Effect, Fault};
use crate::logic::{DONT_CARE, FaultTable, Gate, Radix, ValueSet};
use crate::{Error, Result};

/// Those of one line act in the order given. Inputs and outputs keep theirs.
pub(crate) fn insert(old: &Circuit, faults: &[Fault]) -> Result<Circuit> {
    let mut counts = FxHashMap::<Line, usize>::default();
    faults.iter().flat_map(Fault::lines).for_each(|&line| *counts.entry(line).or_default() += 1);
    let names = Names { old, counts };
    let mut builder = NetlistBuilder::default();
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
            let name = &names.after(*line, so_far(line) + 1);
            let (fanins, values) = match fault.effect {
                Effect::Table(guarded, terminals) if guarded.table.is_large() => {
                    let nets: Vec<_> = terminals.iter().map(read).collect();
                    add_rows(&mut builder, name, &guarded.table, &nets, index)?;
                    continue;
                }
                Effect::Map(map) => (vec![read(line)], map.values().to_vec()),
                Effect::Table(guarded, terminals) => {
                    let table = &guarded.table;
                    let (inputs, values) = table.truth_table(table.first_written() + index);
                    (inputs.iter().map(|&at| read(&terminals[at])).collect(), values)
                }
            };
            builder.radix(name, old.line_radix(*line))?;
            builder.gate(name, Gate::Table(values.into()), &fanins)?;
        }
        fault.lines().iter().for_each(|&line| *done.entry(line).or_default() += 1);
    }
    for output in 0..old.output_count() as u32 {
        builder.output_as("", &names.seen(old.line_into(Fanout::Output(output))));
    }
    if builder.find_loop().is_some() {
        return Err(Error::unsupported("together these bridges close a loop")
            .with_help("inject fewer at once; a circuit with feedback has no one response"));
    }
    builder.build()
}

/// Drives `name` as the written terminal with this `index`, through one multiplexer for each value
/// that the rows give it. `nets` carry the terminals.
fn add_rows(
    builder: &mut NetlistBuilder,
    name: &str,
    table: &FaultTable,
    nets: &[String],
    index: usize,
) -> Result<()> {
    let mut added = FxHashSet::default();
    let mut add = |part: String, gate: Gate, fanins: &[String], radix: Radix| {
        let net = format!("{name}{part}");
        if added.insert(part) {
            builder.radix(&net, radix)?;
            builder.gate(&net, gate, fanins)?;
        }
        Result::<_>::Ok(net)
    };
    let (own, binary) = (table.first_written() + index, Radix::BINARY);
    let (mut carried, radix) = (nets[own].clone(), table.radices[own]);
    let [never, always] = [0, 1].map(|it| add(format!(" bit {it}"), Gate::Const(it), &[], binary));
    let (never, always) = (never?, always?);
    for value in radix.values().chain([DONT_CARE]) {
        let mut hits = vec![never.clone(); 2];
        let rows = table.rows.iter().enumerate().filter(|(_, row)| row.then[index] == Some(value));
        for (number, row) in rows {
            let mut guards = vec![always.clone(); 2];
            for (at, (&set, &radix)) in row.when.iter().zip(&table.radices).enumerate() {
                if set != ValueSet::all(radix) {
                    let is_in =
                        Gate::Table(radix.values().map(|it| set.contains(it).into()).collect());
                    guards.push(add(
                        format!(" guard {at} {}", set.0),
                        is_in,
                        &nets[at..=at],
                        binary,
                    )?);
                }
            }
            hits.push(add(format!(" row {number}"), Gate::Min, &guards, binary)?);
        }
        let source = if value == DONT_CARE { Gate::Unknown } else { Gate::Const(value) };
        let fanins = [
            add(format!(" hit {value}"), Gate::Max, &hits, binary)?,
            carried,
            add(format!(" value {value}"), source, &[], radix)?,
        ];
        carried = add(format!(" past {value}"), Gate::Mux, &fanins, radix)?;
    }
    add(String::new(), Gate::Buf, &[carried], radix).map(drop)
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
