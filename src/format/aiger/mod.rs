//! And-inverter graphs in the AIGER format, version 1.9: an AND for each node, and one NOT for each
//! node that is read inverted.

mod binary;

pub(super) use binary::{is_binary, to_ascii};
use rustc_hash::FxHashMap;

use crate::design::{Bit, Design, Language, Module, Wire};
use crate::library::Direction;
use crate::limits::Budget;
use crate::logic::Gate;
use crate::{Circuit, Error, Result};

const LAYOUT: &str = "the header is `aag M I L O A`, and each count is that of the lines after it";

/// The counts of the header.
struct Header {
    inputs: usize,
    latches: usize,
    outputs: usize,
    gates: usize,
    bad_states: usize,
    constraints: usize,
    justice: usize,
    fairness: usize,
}

impl Header {
    fn of(line: &str) -> Result<Self> {
        let counts = line.split_whitespace().skip(1).map(|word| word.parse().ok());
        let counts: Option<Vec<usize>> = counts.collect();
        let mut counts = (counts.filter(|counts| (5..=9).contains(&counts.len())))
            .ok_or_else(|| Error::new("the header of AIGER is malformed").with_help(LAYOUT))?;
        let mut budget = Budget::NETLIST;
        counts[1..].iter().try_for_each(|&count| budget.spend(count.saturating_mul(2)))?;
        counts.resize(9, 0);
        let [_, inputs, latches, outputs, gates, bad_states, constraints, justice, fairness] =
            std::array::from_fn(|at| counts[at]);
        Ok(Self { inputs, latches, outputs, gates, bad_states, constraints, justice, fairness })
    }
}

fn cut_short() -> Error {
    Error::new("the file ends before all that its header counts")
        .with_help("check that it is whole")
}

/// A line's number, and the first three literals on it.
type Row = (usize, [usize; 3]);

/// The lines that hold anything, with their numbers.
struct Lines<'a>(Box<dyn Iterator<Item = (usize, &'a str)> + 'a>);

impl Lines<'_> {
    /// So many rows, each of `least` to `most` literals.
    fn rows(&mut self, count: usize, least: usize, most: usize) -> Result<Vec<Row>> {
        let row = |_| {
            let (number, line) = self.0.next().ok_or_else(cut_short)?;
            let (mut literals, mut words) = ([0; 3], line.split_whitespace().map(str::parse));
            let slots = literals[..most].iter_mut().zip(words.by_ref());
            let found: Result<Vec<()>, _> = slots.map(|(at, it)| it.map(|it| *at = it)).collect();
            match found.is_ok_and(|found| found.len() >= least) && words.next().is_none() {
                true => Ok((number, literals)),
                false => Err(Error::new(format!("expected a line of {least} literals"))
                    .with_help(LAYOUT)
                    .at_line(number)),
            }
        };
        (0..count).map(row).collect()
    }
}

type Symbols<'a> = FxHashMap<(char, usize), &'a str>;

/// The names of ports and latches, which stand between the gates and the comments.
fn symbols<'a>(lines: Lines<'a>, header: &Header) -> Result<Symbols<'a>> {
    let symbol = |(number, line): (usize, &'a str)| {
        let parsed = line.split_once(char::is_whitespace).and_then(|(key, name)| {
            let (kind, index) = (key.chars().next()?, key.get(1..)?.parse().ok()?);
            let count = match kind {
                'i' => header.inputs,
                'l' => header.latches,
                'o' => header.outputs,
                'b' => header.bad_states,
                'c' => header.constraints,
                'j' => header.justice,
                'f' => header.fairness,
                _ => 0,
            };
            // Yosys lists all the names of a latch.
            let name = if kind == 'l' { name.split_whitespace().next()? } else { name.trim() };
            (index < count).then_some(((kind, index), name))
        });
        parsed.ok_or_else(|| {
            Error::new("expected a name such as `i0 carry`, or `c` before comments")
                .with_help(LAYOUT)
                .at_line(number)
        })
    };
    lines.0.take_while(|&(_, line)| line != "c").map(symbol).collect()
}

struct Graph {
    module: Module,
    /// By variable.
    wires: FxHashMap<usize, Wire>,
}

impl Graph {
    fn define(&mut self, &(line, [literal, ..]): &Row, name: Option<String>) -> Result<Wire> {
        self.module.line = line;
        let wire = self.module.wire(name.unwrap_or_else(|| format!("n{}", literal / 2)));
        if literal < 2 || literal % 2 == 1 || self.wires.insert(literal / 2, wire).is_some() {
            return Err(Error::new(format!("literal {literal} cannot be defined here"))
                .with_help("each input, latch and gate has an even literal of its own, from 2")
                .at_line(line));
        }
        Ok(wire)
    }

    fn read(&mut self, line: usize, literal: usize) -> Wire {
        self.module.line = line;
        if literal < 2 {
            return self.module.wire_of(Bit::Constant(literal == 1));
        }
        let undriven = || self.module.wire(format!("n{}", literal / 2));
        let wire = *self.wires.entry(literal / 2).or_insert_with(undriven);
        if literal % 2 == 1 { self.module.inverse(wire) } else { wire }
    }
}

pub(super) fn read(text: &str, mut design: Design) -> Result<Circuit> {
    let lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty());
    let mut lines = Lines(Box::new(lines));
    let (number, first) = lines.0.next().unwrap_or_default();
    let header = Header::of(first).map_err(|error| error.at_line(number))?;
    let (inputs, latches) = (lines.rows(header.inputs, 1, 1)?, lines.rows(header.latches, 2, 3)?);
    let outputs = lines.rows(header.outputs + header.bad_states, 1, 1)?;
    lines.rows(header.constraints, 1, 1)?;
    let sizes = lines.rows(header.justice, 1, 1)?.into_iter().map(|(_, [size, ..])| size);
    lines.rows(sizes.fold(header.fairness, usize::saturating_add), 1, 1)?;
    let gates = lines.rows(header.gates, 3, 3)?;
    let symbols = symbols(lines, &header)?;
    let name = |kind, at| symbols.get(&(kind, at)).map_or(format!("{kind}{at}"), |&it| it.into());

    let mut graph = Graph { module: Module::new("", 0), wires: FxHashMap::default() };
    graph.module.name_helpers("constant");
    for (at, row) in inputs.iter().enumerate() {
        let wire = graph.define(row, Some(name('i', at)))?;
        graph.module.port(&name('i', at), Direction::Input, vec![wire]);
    }
    let state = |(at, row)| graph.define(row, Some(name('l', at)));
    let states = latches.iter().enumerate().map(state).collect::<Result<Vec<_>>>()?;
    let nodes = gates.iter().map(|row| graph.define(row, None)).collect::<Result<Vec<_>>>()?;
    for (node, &(line, [_, left, right])) in nodes.into_iter().zip(&gates) {
        let fanins = [graph.read(line, left), graph.read(line, right)];
        graph.module.gate(node, Gate::Min, &fanins);
    }
    for (state, &(line, [_, next, _])) in states.into_iter().zip(&latches) {
        let next = graph.read(line, next);
        graph.module.flip_flop(state, next);
    }
    for (at, &(line, [literal, ..])) in outputs.iter().enumerate() {
        let name = at.checked_sub(header.outputs).map_or_else(|| name('o', at), |at| name('b', at));
        let source = graph.read(line, literal);
        let port =
            if graph.module.name_of(source) == name { source } else { graph.module.wire(&*name) };
        graph.module.join(port, source);
        graph.module.port(&name, Direction::Output, vec![port]);
    }
    if header.bad_states > 0 {
        design.notes.say("bad states are taken for outputs");
    }
    if header.constraints + header.justice + header.fairness > 0 {
        design.notes.say("constraints, justice and fairness are not used");
    }
    design.finish(graph.module, Language::Other)
}
