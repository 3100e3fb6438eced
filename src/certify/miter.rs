//! The formula of a claim. A reviewer has to trust this file, so it is plain rather than fast.
//!
//! A proof shows that the formula has no solution. That proves the claim if every pattern that
//! refutes the claim gives a solution. So take such a pattern, give each variable the meaning that
//! is stated where it is made, and check that each clause is then true.
//!
//! In a circuit with unknown nets, "carries" reads "may carry". A line that is unknown may carry
//! every value, so two lines have no value in common only if both are known and differ. An unsure
//! level is an unknown one.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::cnf::{Cnf, Literal};
use crate::circuit::{Circuit, Cycles, Fanout, Line, Net};
use crate::fault::{Effect, Fault};
use crate::logic::{DONT_CARE, FaultTable, Fold, Function, Gate, Radix, Shape, ValueSet, Vectors};
use crate::stop::Stop;

/// For each value of a line in turn, the literal that means "the line carries this value".
type Signal = Vec<Literal>;

/// A set of values for each input, and the output that they give.
type Cube<'a> = (&'a [ValueSet], u8);

/// The good circuit beside a faulty copy for each fault. A method gives `None` only if stopped.
pub(super) struct Miter<'a> {
    circuit: &'a Circuit,
    stop: &'a Stop,
    pub(super) cnf: Cnf,
    has_unknown_nets: bool,
    /// The nets of the good circuit that are needed, in the first cycle and in any second.
    good: [BTreeMap<Net, Signal>; 2],
    /// The cycle that has the fault and the response.
    last: usize,
    /// For each fault in turn, "the pattern detects it".
    pub(super) detected: Vec<Literal>,
}

impl<'a> Miter<'a> {
    /// "The pattern detects the fault" for one named fault; "it detects two of them" for more.
    pub(super) fn new(
        circuit: &'a Circuit,
        faults: &[(&str, Fault)],
        stop: &'a Stop,
    ) -> Option<Self> {
        stop.check().ok()?;
        let (cnf, good, detected) = Default::default();
        let may_be_unsure = |(_, fault): &(_, Fault)| match fault.effect {
            Effect::Table(guarded, _) => guarded.table.has_unknown_outcomes(),
            Effect::Map(_) => false,
        };
        let has_unknown_nets = circuit.has_unknown_nets()
            || circuit.has_unsure_rows()
            || faults.iter().any(may_be_unsure);
        let last = circuit.has_two_cycles().into();
        let mut miter = Self { circuit, stop, cnf, has_unknown_nets, good, last, detected };
        let detected = faults.iter().map(|&(name, fault)| miter.detection(name, fault));
        let detected: Vec<_> = detected.collect::<Option<_>>()?;
        match detected[..] {
            [only] => miter.cnf.add([only]),
            [first, ref others @ ..] => miter.require_two(first, others),
            [] => unreachable!("a claim is about some fault"),
        }
        if circuit.switch_level.has_illegal_vectors {
            miter.require_legal()?;
        }
        Some(Self { detected, ..miter })
    }

    /// Under a legal pattern, no stage of the good circuit may carry two values in any cycle.
    fn require_legal(&mut self) -> Option<()> {
        for cycle in 0..=self.last {
            for &gate in self.circuit.switch_level.unsure.keys() {
                let signal = self.good_net(cycle, gate)?;
                self.at_most_one(&signal);
            }
        }
        Some(())
    }

    /// The table of a gate has a don't-care in each row that is unsure.
    fn function(&self, gate: Net) -> &'a Function {
        self.circuit.switch_level.function(gate, self.circuit.function(gate))
    }

    /// The signal of each value of a pattern, unless the claim does not depend on it.
    pub(super) fn columns(&self) -> impl Iterator<Item = Option<&Signal>> {
        let loaded = self.circuit.inputs().map(|input| self.good[0].get(&input));
        loaded.chain(self.circuit.launched_inputs().map(|input| self.good[1].get(&input)))
    }

    /// What the fanouts see of each line that the fault writes. Only this knows what a fault does,
    /// and an effect that is added does not compile until it is encoded here.
    fn inject(&mut self, fault: Fault) -> Option<BTreeMap<Line, Signal>> {
        let (circuit, mut written) = (self.circuit, BTreeMap::new());
        for (index, &line) in fault.lines().iter().enumerate() {
            // The lines that it reads, each with its cycle, and a truth table over those.
            let (read, rows): (Vec<_>, _) = match fault.effect {
                Effect::Map(map) => (vec![(self.last, line)], map.values().to_vec()),
                Effect::Table(guarded, terminals) if guarded.table.is_large() => {
                    let signal = self.large_table(&guarded.table, terminals, index)?;
                    written.insert(line, self.known_or_not(signal));
                    continue;
                }
                Effect::Table(guarded, terminals) => {
                    let table = &guarded.table;
                    let (inputs, rows) = table.truth_table(table.first_written() + index);
                    let cycle = |at| if at < table.earlier { 0 } else { self.last };
                    (inputs.into_iter().map(|at| (cycle(at), terminals[at])).collect(), rows)
                }
            };
            let read =
                read.into_iter().map(|(cycle, it)| self.good_net(cycle, circuit.line_net(it)));
            let inputs: Vec<_> = read.collect::<Option<_>>()?;
            let signal =
                self.table(&inputs, &rows, circuit.line_radix(line), &mut HashMap::new())?;
            written.insert(line, self.known_or_not(signal));
        }
        Some(written)
    }

    /// The written terminal with this `index`, of a table that is too large to spell out.
    fn large_table(
        &mut self,
        table: &FaultTable,
        terminals: &[Line],
        index: usize,
    ) -> Option<Signal> {
        let (circuit, last, own) = (self.circuit, self.last, table.first_written() + index);
        let order = || (0..terminals.len()).filter(|&at| at != own).chain([own]);
        let signal = |at: usize| {
            let cycle = if at < table.earlier { 0 } else { last };
            self.good_net(cycle, circuit.line_net(terminals[at]))
        };
        let inputs: Vec<_> = order().map(signal).collect::<Option<_>>()?;
        let rows = table.rows.iter().filter_map(|row| {
            Some((Vec::from_iter(order().map(|at| row.when[at])), row.then[index]?))
        });
        let rows: Vec<_> = rows.collect();
        let cubes = rows.iter().map(|(sets, value)| (&sets[..], *value)).collect();
        self.cubes(&inputs, cubes, table.radices[own], &mut HashMap::new())
    }

    /// As [`Self::table`], of disjoint cubes. Outside them, the output is the last input.
    fn cubes<'c>(
        &mut self,
        inputs: &[Signal],
        cubes: Vec<Cube<'c>>,
        radix: Radix,
        known: &mut HashMap<Vec<Cube<'c>>, Signal>,
    ) -> Option<Signal> {
        self.stop.check().ok()?;
        if let Some(signal) = known.get(&cubes) {
            return Some(signal.clone());
        }
        let with = |value: u8| {
            let holders = cubes.iter().filter(move |(sets, _)| sets[0].contains(value));
            holders.map(|&(sets, result)| (&sets[1..], result))
        };
        let signal = if cubes.is_empty() {
            inputs[inputs.len() - 1].clone()
        } else if let [own] = inputs {
            self.rows(&[own], radix, |row| with(row[0]).next().map_or(row[0], |cube| cube.1))
        } else {
            let part = |value| self.cubes(&inputs[1..], with(value as u8).collect(), radix, known);
            let parts: Vec<_> = (0..inputs[0].len()).map(part).collect::<Option<_>>()?;
            self.mux(&inputs[0], &parts, radix)
        };
        known.insert(cubes, signal.clone());
        Some(signal)
    }

    /// Unless one of the `exceptions` is true, `output` carries `value`. A don't-care is each value.
    fn gives(
        &mut self,
        exceptions: impl Iterator<Item = Literal> + Clone,
        output: &Signal,
        value: u8,
    ) {
        let values = if value == DONT_CARE { &output[..] } else { &[output[usize::from(value)]] };
        values.iter().for_each(|&value| self.cnf.add(exceptions.clone().chain([value])));
    }

    /// Adds a faulty copy of the gates behind the fault. The result means "the pattern detects it".
    fn detection(&mut self, name: &str, fault: Fault) -> Option<Literal> {
        let (circuit, last) = (self.circuit, self.last);
        self.cnf.comment("fault", name, &[]);
        // A branch that is not in here follows its stem, and a stem that is not has its good value.
        let mut faulty = self.inject(fault)?;
        let fanouts = fault.lines().iter().flat_map(|&line| circuit.line_fanouts(line));
        let gates = fanouts.filter_map(|fanout| fanout.gate());
        for gate in reachable(gates, |net| circuit.fanout_gates(net)) {
            if faulty.contains_key(&Line::stem(gate)) {
                // One output of a cell may feed another, for which the defect's table speaks.
                continue;
            }
            let read = |&line: &Line| {
                let net = circuit.line_net(line);
                let changed = faulty.get(&line).or(faulty.get(&Line::stem(net)));
                changed.cloned().or_else(|| self.good_net(last, net))
            };
            let inputs: Vec<_> = circuit.pin_lines(gate).iter().map(read).collect::<Option<_>>()?;
            faulty.insert(Line::stem(gate), self.gate(self.function(gate), &inputs)?);
        }

        // A gate's output differs from the good one only if an input does. So going back from an
        // output that differs, lines that differ lead to the fault. `active` means "a path of lines
        // that differ leads from here to an observed output", and is true at a detected fault.
        // Asking only that some output differs would be as right, but leaves multipliers undecided.
        let active: BTreeMap<_, _> = faulty.keys().map(|&it| (it, self.cnf.variable())).collect();
        for (&line, signal) in &faulty {
            self.cnf.comment("faulty", &circuit.line_name(line), signal);
            for (good, faulty) in self.good_net(last, circuit.line_net(line))?.iter().zip(signal) {
                self.cnf.add([-active[&line], -good, -faulty]);
            }
            let fanouts = circuit.line_fanouts(line);
            let is_observed = |&fanout| match fanout {
                Fanout::Output(output) => !circuit.is_masked(output as usize),
                Fanout::Pin { .. } => false,
            };
            if !fanouts.iter().any(is_observed) {
                let gates = fanouts.iter().filter_map(|fanout| fanout.gate());
                self.cnf.add(gates.map(|gate| active[&Line::stem(gate)]).chain([-active[&line]]));
            }
        }
        let detected = self.cnf.variable();
        self.cnf.add(fault.lines().iter().map(|line| active[line]).chain([-detected]));
        self.cnf.comment("detected", name, &[detected]);
        Some(detected)
    }

    /// Requires that at least two of the literals are true.
    fn require_two(&mut self, first: Literal, others: &[Literal]) {
        // `earlier` means "a literal before this one is true".
        let (mut earlier, mut pairs) = (first, Vec::new());
        for &this in others {
            let (both, either) = (self.cnf.variable(), self.cnf.variable());
            self.cnf.add([-both, earlier]);
            self.cnf.add([-both, this]);
            self.cnf.add([-either, earlier, this]);
            pairs.push(both);
            earlier = either;
        }
        self.cnf.add(pairs);
    }

    /// A net of the good circuit. It is added at its first use, with all that it depends on.
    fn good_net(&mut self, cycle: usize, wanted: Net) -> Option<Signal> {
        let circuit = self.circuit;
        let is_missing = |net: &Net| !self.good[cycle].contains_key(net);
        let fanins = |net| circuit.fanins(net).iter().copied().filter(is_missing);
        for net in reachable(Some(wanted).filter(is_missing), fanins) {
            let inputs = circuit.fanins(net).iter().map(|fanin| self.good[cycle][fanin].clone());
            let signal = match circuit.is_input(net) {
                true => self.input(cycle, net)?,
                false => self.gate(self.function(net), &Vec::from_iter(inputs))?,
            };
            let label = if cycle == self.last { "good" } else { "first" };
            self.cnf.comment(label, circuit.name(net), &signal);
            self.good[cycle].insert(net, signal);
        }
        Some(self.good[cycle][&wanted].clone())
    }

    /// In the second cycle, a flip-flop holds what it captured in the first.
    fn input(&mut self, cycle: usize, net: Net) -> Option<Signal> {
        let circuit = self.circuit;
        let flip_flop = net.index().checked_sub(circuit.primary_inputs().len());
        match (cycle, flip_flop, circuit.cycles()) {
            _ if circuit.is_unknown_in(cycle, net.index()) => {
                Some(self.unknown(circuit.radix(net)))
            }
            (1, Some(at), _) => {
                self.good_net(0, circuit.outputs()[circuit.next_state_output(at)].net)
            }
            (1, None, Cycles::TwoWithInputsHeld) => self.good_net(0, net),
            _ => {
                let signal = self.one_value(circuit.radix(net));
                if let Some(value) = circuit.held_at(net.index()) {
                    self.cnf.add([signal[usize::from(value)]]);
                }
                Some(signal)
            }
        }
    }

    /// The output of a gate. This follows `Function::eval` case by case.
    fn gate(&mut self, function: &Function, inputs: &[Signal]) -> Option<Signal> {
        self.stop.check().ok()?;
        let radix = function.output();
        let signal = match function.shape() {
            Shape::Input => unreachable!("an input is no gate"),
            _ if *function.gate() == Gate::Unknown => self.unknown(radix),
            Shape::Fold(Fold { operator, finish }) => {
                let apply = |row: &[u8]| operator.apply(row[0], row[1], radix);
                let finish = |value: u8| finish[usize::from(value)];
                match inputs {
                    [first, middle @ .., last] => {
                        let mut folded = first.clone();
                        for input in middle {
                            self.stop.check().ok()?;
                            folded = self.rows(&[&folded, input], radix, apply);
                        }
                        self.rows(&[&folded, last], radix, |row| finish(apply(row)))
                    }
                    _ => self.rows(&[&inputs[0]], radix, |row| finish(row[0])),
                }
            }
            Shape::Mux => self.mux(&inputs[0], &inputs[1..], radix),
            Shape::Table(rows) => self.table(inputs, rows, radix, &mut HashMap::new())?,
        };
        Some(self.known_or_not(signal))
    }

    /// A new line, which may carry every value.
    fn unknown(&mut self, radix: Radix) -> Signal {
        let signal = self.signal(radix);
        signal.iter().for_each(|&value| self.cnf.add([value]));
        signal
    }

    /// A line that may carry two values is unknown, and so may carry all.
    fn known_or_not(&mut self, signal: Signal) -> Signal {
        if self.has_unknown_nets {
            let unknown = self.cnf.variable();
            for (value, &one) in signal.iter().enumerate() {
                signal[..value].iter().for_each(|other| self.cnf.add([-one, -other, unknown]));
                self.cnf.add([-unknown, one]);
            }
        }
        signal
    }

    /// The first input of a large table picks one of its parts. Equal parts are encoded once.
    fn table<'r>(
        &mut self,
        inputs: &[Signal],
        rows: &'r [u8],
        radix: Radix,
        known: &mut HashMap<&'r [u8], Signal>,
    ) -> Option<Signal> {
        self.stop.check().ok()?;
        if let Some(signal) = known.get(rows) {
            return Some(signal.clone());
        }
        let signal = if inputs.len() > 2 {
            let parts = rows.chunks(rows.len() / inputs[0].len());
            let parts = parts.map(|part| self.table(&inputs[1..], part, radix, known));
            let parts: Vec<_> = parts.collect::<Option<_>>()?;
            self.mux(&inputs[0], &parts, radix)
        } else {
            let index =
                |index, (&value, input): (&u8, &Signal)| index * input.len() + value as usize;
            let value = |row: &[u8]| rows[row.iter().zip(inputs).fold(0, index)];
            self.rows(&Vec::from_iter(inputs), radix, value)
        };
        known.insert(rows, signal.clone());
        Some(signal)
    }

    /// If the select picks a data input, the output has the value of that.
    fn mux(&mut self, select: &Signal, data: &[Signal], radix: Radix) -> Signal {
        let output = self.signal(radix);
        for (picked, input) in select.iter().zip(data) {
            input.iter().zip(&output).for_each(|(from, &to)| self.cnf.add([-picked, -from, to]));
        }
        output
    }

    /// One clause for each row of a truth table: if the inputs hold it, the output has its `value`.
    fn rows(&mut self, inputs: &[&Signal], radix: Radix, value: impl Fn(&[u8]) -> u8) -> Signal {
        let output = self.signal(radix);
        let radix_of = |input: &&Signal| Radix::new(input.len()).expect("it was made for a radix");
        for row in Vectors::over(&Vec::from_iter(inputs.iter().map(radix_of))) {
            let differs = inputs.iter().zip(&row).map(|(input, &it)| -input[usize::from(it)]);
            self.gives(differs, &output, value(&row));
        }
        output
    }

    /// A new line.
    fn signal(&mut self, radix: Radix) -> Signal {
        match self.has_unknown_nets {
            true => radix.values().map(|_| self.cnf.variable()).collect(),
            false => self.one_value(radix),
        }
    }

    /// A new line, which carries exactly one value.
    fn one_value(&mut self, radix: Radix) -> Signal {
        if radix == Radix::BINARY {
            let one = self.cnf.variable();
            return vec![-one, one];
        }
        let signal = Signal::from_iter(radix.values().map(|_| self.cnf.variable()));
        self.cnf.add(signal.iter().copied());
        self.at_most_one(&signal);
        signal
    }

    fn at_most_one(&mut self, signal: &Signal) {
        for (value, one) in signal.iter().enumerate() {
            signal[..value].iter().for_each(|other| self.cnf.add([-one, -other]));
        }
    }
}

/// The nets `from` and all that `next` leads to. They ascend, so a gate follows its inputs.
fn reachable<Next: Iterator<Item = Net>>(
    from: impl IntoIterator<Item = Net>,
    next: impl Fn(Net) -> Next,
) -> BTreeSet<Net> {
    let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(from));
    while let Some(net) = pending.pop() {
        if reached.insert(net) {
            pending.extend(next(net));
        }
    }
    reached
}
