//! The cubes of a test, read off a solved network from the output back. Only what is needed is kept.

use std::collections::{BTreeMap, BTreeSet};

use crate::calculus::{DCube, Symbol};
use crate::circuit::{Circuit, Line, Net};
use crate::engine::symbolic::Network;
use crate::fault::LineFault;
use crate::logic::ValueSet;
use crate::pattern::Cube;

/// The fields of `Explanation::Test`.
pub(super) struct Sequence {
    pub(super) steps: Vec<(String, DCube)>,
    pub(super) intersection: DCube,
    pub(super) test: DCube,
}

/// The change on `site` has reached `output`, for inputs that lie `within` a cube.
pub(super) fn of(
    network: &Network,
    faults: &[LineFault],
    [site, output]: [Line; 2],
    within: &Cube,
) -> Sequence {
    let circuit = network.circuit;
    let mut free = Network::new(circuit);
    free.inject(faults);
    free.spread_faults();
    // A branch has a column only if it is faulty. A column shows its line past the faults.
    let column = |line| match network.is_faulty(line) {
        true => line,
        false => Line::stem(circuit.line_net(line)),
    };
    let cell = |line, symbol| (column(line), network.past_faults(line, symbol));
    let solved = |line| network.symbol(circuit.line_net(line));
    let (mut needs, mut rows) = (Needs::default(), Vec::new());
    [site, output].into_iter().for_each(|line| needs.add(network, line, solved(line)));
    while let Some((net, need)) = needs.nets.pop_last() {
        if circuit.is_input(net) && !network.is_faulty(Line::stem(net)) {
            continue;
        }
        let pins = circuit.pin_lines(net).iter().zip(widest_pins(network, &free, net, need));
        let mut row = Vec::new();
        for (line, pin) in pins.filter_map(|(&line, pin)| Some((line, pin?))) {
            // The primitive cube is one change, even if its reader could do with any of several.
            let pin = if column(line) == site { solved(line) } else { pin };
            row.push(cell(line, pin));
            needs.add(network, line, pin);
        }
        row.push(cell(Line::stem(net), need));
        rows.push((Line::stem(net), row));
    }
    for (branch, need) in needs.faulty_branches {
        let stem = Line::stem(circuit.line_net(branch));
        rows.push((branch, vec![cell(stem, need), cell(branch, need)]));
    }
    tabulate(circuit, site, column(output), rows, within)
}

/// What the cubes so far ask of the nets before them.
#[derive(Default)]
struct Needs {
    nets: BTreeMap<Net, Symbol>,
    faulty_branches: BTreeMap<Line, Symbol>,
}

impl Needs {
    /// The net of `line` has to hold `symbol`.
    fn add(&mut self, network: &Network, line: Line, symbol: Symbol) {
        let narrow = |need: &mut Symbol| *need = need.intersection(symbol);
        self.nets.entry(network.circuit.line_net(line)).and_modify(narrow).or_insert(symbol);
        if network.circuit.is_branch(line) && network.is_faulty(line) {
            self.faulty_branches.entry(line).and_modify(narrow).or_insert(symbol);
        }
    }
}

/// The prime cube of `gate` for `need` that holds its solved pins; none for a pin that is free.
fn widest_pins(solved: &Network, free: &Network, gate: Net, need: Symbol) -> Vec<Option<Symbol>> {
    let radices = solved.circuit.function(gate).inputs();
    let (mut pins, free_pins) = (solved.fanins(gate), free.fanins(gate));
    let mut widen = |pin: usize, by: Symbol| {
        let narrower = pins[pin];
        pins[pin] = narrower.hull(by);
        let holds = solved.through(gate, &pins).is_subset(need);
        pins[pin] = if holds { pins[pin] } else { narrower };
        holds
    };
    let is_free: Vec<_> = (0..free_pins.len()).map(|pin| widen(pin, free_pins[pin])).collect();
    for (pin, symbol) in solved.fanins(gate).into_iter().enumerate() {
        if !symbol.may_differ() {
            for value in radices[pin].values() {
                widen(pin, Symbol::steady(ValueSet::only(value)));
            }
        }
    }
    pins.into_iter().zip(is_free).map(|(pin, is_free)| (!is_free).then_some(pin)).collect()
}

/// Puts the rows in the order of the algorithm's phases, and intersects them.
fn tabulate(
    circuit: &Circuit,
    site: Line,
    output: Line,
    mut rows: Vec<(Line, Vec<(Line, Symbol)>)>,
    within: &Cube,
) -> Sequence {
    rows.sort_by_key(|(line, row)| {
        let index = i64::from(circuit.line_net(*line).0);
        match row.iter().any(|(_, symbol)| symbol.may_differ()) {
            _ if *line == site => (0, 0),
            true => (1, index),
            false => (2, -index),
        }
    });
    let mut symbols = BTreeMap::new();
    for &(line, symbol) in rows.iter().flat_map(|(_, row)| row) {
        let merged: &mut Symbol = symbols.entry(line).or_insert(symbol);
        *merged = merged.intersection(symbol);
    }
    let index = |&line: &Line| (line == output, circuit.line_net(line), line);
    let lines: BTreeSet<_> = symbols.keys().map(index).collect();
    let input = |net: Net| {
        let allowed = within.0[net.index()];
        let values = symbols.get(&Line::stem(net)).map(|symbol| symbol.good());
        (Line::stem(net), Symbol::steady(values.map_or(allowed, |values| values & allowed)))
    };
    let step = |(line, row)| (circuit.line_name(line), DCube::of(circuit, row));
    Sequence {
        intersection: DCube::of(
            circuit,
            lines.into_iter().map(|(.., line)| (line, symbols[&line])),
        ),
        test: DCube::of(circuit, circuit.inputs().map(input)),
        steps: rows.into_iter().map(step).collect(),
    }
}
