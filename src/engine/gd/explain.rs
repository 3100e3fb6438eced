//! The GD algorithm's account of one fault: its sequence of cubes, or why there is no test.

use std::collections::{BTreeMap, BTreeSet};

use super::Gd;
use crate::Result;
use crate::calculus::{DCube, Symbol};
use crate::circuit::{Circuit, Line, Net};
use crate::engine::symbolic::{Front, Network, Outcome, Testability, with_restarts};
use crate::fault::{LineFault, parse_line_fault};
use crate::logic::{ValueSet, digit};
use crate::pattern::Cube;
use crate::stop::Stop;
use crate::tuning::TUNING;

/// What the GD algorithm makes of a fault.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Explanation {
    /// It found tests.
    #[non_exhaustive]
    Test {
        /// The cubes that it intersected, each after the name of its gate's net or the faulty
        /// line: the primitive cube, directed D-cubes towards an output, then singular cubes.
        steps: Vec<(String, DCube)>,
        /// Their intersection: inputs first, and the line that shows the fault last.
        sequence: DCube,
        /// The inputs of the sequence. Each of its vectors is a test.
        test: DCube,
    },
    /// There is no test. One sentence for each change of the fault says why.
    Untestable(Vec<String>),
    /// It ran out of backtracks.
    Aborted,
}

/// Options of [`explain`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// The most backtracks of one attempt; 10 000 by default.
    pub backtracks: u64,
    /// A cube over inputs, outside which no test is looked for. By default it asks for nothing.
    pub within: DCube,
}

impl Default for ExplainOptions {
    fn default() -> Self {
        Self { backtracks: TUNING.named.backtracks, within: DCube::default() }
    }
}

/// Runs the GD algorithm on the fault with this name, such as `n7/change2-3`.
pub fn explain(circuit: &Circuit, fault: &str, options: &ExplainOptions) -> Result<Explanation> {
    circuit.require_specified()?;
    let (line, _, ref map) = parse_line_fault(circuit, fault, "the GD algorithm")?;
    let fault = LineFault { line, map };
    let (measures, stop) = (Testability::of(circuit), Stop::default());
    let mut gd = Gd::new(circuit, &measures, &stop);
    let within = options.within.to_inputs(circuit)?;
    gd.network.start(&within);
    let mut spent = BTreeMap::new();
    let values = gd.primitive_values(fault);
    let (outcome, _) = with_restarts(values, options.backtracks, &stop, |good, restarts, limit| {
        let (outcome, backtracks) = gd.attempt(fault, good, restarts, limit);
        spent.insert(good, backtracks);
        (outcome, backtracks)
    });
    Ok(match outcome {
        Outcome::Found => gd.sequence(fault, &within),
        Outcome::GaveUp => Explanation::Aborted,
        Outcome::Refuted => {
            let reason = |good| {
                let change = Symbol::pair(good, fault.map.apply(good));
                let why = gd.obstacle(fault, good, spent.get(&good).copied(), options.backtracks);
                format!("{}: {why}", change.notation(circuit.line_radix(line)))
            };
            Explanation::Untestable(fault.map.changed().iter().map(reason).collect())
        }
    })
}

impl Gd<'_> {
    /// Why the primitive cube with `good` was refuted, after so many backtracks if it was tried.
    fn obstacle(
        &mut self,
        fault: LineFault,
        good: u8,
        backtracks: Option<u64>,
        most_backtracks: u64,
    ) -> String {
        let circuit = self.network.circuit;
        let (name, value) = (circuit.line_name(fault.line), digit(good));
        self.must_observe = false;
        let is_impossible = backtracks.is_none()
            || self.attempt(fault, good, 0, most_backtracks).0 == Outcome::Refuted;
        if is_impossible {
            return format!("no input vector puts {value} on {name}");
        }
        self.place_primitive_cube(fault, good);
        if self.network.is_open() {
            let backtracks = backtracks.unwrap_or(0);
            return format!(
                "every choice of D-cubes towards an output meets a contradiction \
                 (backtracks: {backtracks})"
            );
        }
        let is_effect = |symbol: &Symbol| symbol.may_differ();
        let absorbs = |&gate: &Net| {
            !is_effect(&self.network.symbol(gate)) && self.network.pins(gate).iter().any(is_effect)
        };
        let gates: Vec<_> = circuit.gates().filter(absorbs).map(|net| circuit.name(net)).collect();
        if gates.is_empty() {
            return format!("no path leads from {name} to an output");
        }
        format!("with {value} on {name}, no D-cube takes the change through {}", gates.join(" or "))
    }

    /// Reads the cubes off the solved network, from the output back, keeping only what is needed.
    fn sequence(&mut self, fault: LineFault, within: &Cube) -> Explanation {
        let Front::Observed(output) = self.network.front(Symbol::is_change, &mut self.guide) else {
            unreachable!("the search ended with a change on an output");
        };
        let (network, circuit) = (&self.network, self.network.circuit);
        let mut free = Network::new(circuit);
        free.inject(fault);
        free.simulate();
        let shown = |line| match network.fault_on(line) {
            Some(_) => fault.line,
            None => Line::stem(circuit.line_net(line)),
        };
        let (site, effect) = (circuit.line_net(fault.line), network.read(fault.line));
        let mut needs = BTreeMap::from([(site, network.symbol(site))]);
        needs.insert(circuit.line_net(output), network.symbol(circuit.line_net(output)));
        let mut rows: Vec<(Line, Vec<_>)> = Vec::new();
        if circuit.is_branch(fault.line) {
            let stem = (Line::stem(site), network.symbol(site));
            rows.push((fault.line, vec![stem, (fault.line, effect)]));
        }
        while let Some((net, need)) = needs.pop_last() {
            let is_site = Line::stem(net) == fault.line;
            if circuit.is_input(net) && !is_site {
                continue;
            }
            let mut row = Vec::new();
            for (&line, pin) in
                circuit.pin_lines(net).iter().zip(widest_pins(network, &free, net, need))
            {
                let Some(pin) = pin else { continue };
                row.push((shown(line), pin));
                if network.fault_on(line).is_none() {
                    let need = needs.entry(circuit.line_net(line)).or_insert(pin);
                    *need = need.intersection(pin);
                }
            }
            row.push((Line::stem(net), if is_site { effect } else { need }));
            rows.push((Line::stem(net), row));
        }
        tabulate(circuit, fault.line, shown(output), rows, within)
    }
}

/// The prime cube of `gate` for `need` that holds its solved pins; none for a pin that is free.
fn widest_pins(solved: &Network, free: &Network, gate: Net, need: Symbol) -> Vec<Option<Symbol>> {
    let function = solved.circuit.function(gate);
    let (mut pins, free_pins) = (solved.pins(gate), free.pins(gate));
    let mut widen = |pin: usize, by: Symbol| {
        let narrower = pins[pin];
        pins[pin] = narrower.hull(by);
        let holds = Symbol::through(function, &pins).is_subset(need);
        pins[pin] = if holds { pins[pin] } else { narrower };
        holds
    };
    let is_free: Vec<_> = (0..free_pins.len()).map(|pin| widen(pin, free_pins[pin])).collect();
    for (pin, symbol) in solved.pins(gate).into_iter().enumerate() {
        if !symbol.may_differ() {
            for value in function.inputs()[pin].values() {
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
) -> Explanation {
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
    Explanation::Test {
        sequence: DCube::of(circuit, lines.into_iter().map(|(.., line)| (line, symbols[&line]))),
        test: DCube::of(circuit, circuit.inputs().map(input)),
        steps: rows.into_iter().map(step).collect(),
    }
}
