//! Random circuits with flip-flops, unknown nets and constraints, faults of every model on them,
//! and what each does by its definition. Nothing here uses a fault's table or the lowering.

mod together;

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;

use super::{random_circuit_over, random_gate};
use crate::circuit::{DefectSite, Fanout, Line, NamedDefect, Net, NetlistBuilder};
use crate::fault::{
    FaultId, FaultKind, Wiring, bridge_to, has_few_rows, has_table, require_replacement,
};
use crate::logic::{DONT_CARE, FaultTable, Function, Gate, Radix, ValueSet, Vectors};
use crate::{Circuit, Cycles, FaultList, Patterns};

/// A list is cut to so many faults, so that the reference stays quick.
const MOST_FAULTS: usize = 120;

/// None is unknown.
type Value = Option<u8>;

/// For each vector of a defect's inputs, its response if that is listed.
type Responses = BTreeMap<Vec<u8>, Vec<u8>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Model {
    /// Maps on lines.
    Lines,
    Row,
    Function,
    Bridge,
    StaticDefect,
    Transition,
    DynamicDefect,
}

impl Model {
    pub(crate) const ALL: [Self; 7] = [
        Self::Lines,
        Self::Row,
        Self::Function,
        Self::Bridge,
        Self::StaticDefect,
        Self::Transition,
        Self::DynamicDefect,
    ];

    pub(crate) fn takes_two_cycles(self) -> bool {
        matches!(self, Self::Transition | Self::DynamicDefect)
    }
}

pub(crate) struct Case {
    pub(crate) circuit: Circuit,
    pub(crate) faults: FaultList,
    /// Every pattern that obeys the constraints.
    pub(crate) patterns: Patterns,
    defects: BTreeMap<(Line, Arc<str>), Responses>,
}

impl Case {
    /// Half of them have unknown nets, and a third constraints.
    pub(crate) fn new(seed: u64, model: Model, has_two_cycles: bool) -> Self {
        let random = &mut Rng::with_seed(seed);
        let mut circuit = sequential_circuit(random, if has_two_cycles { 36 } else { 96 });
        if has_two_cycles {
            let is_small =
                Radix::vector_count(&circuit.input_radices()[..circuit.primary_inputs().len()]);
            let launches = random.u8(..3) > 0 && is_small.is_some_and(|vectors| vectors <= 9);
            circuit
                .set_cycles(if launches { Cycles::Two } else { Cycles::TwoWithInputsHeld })
                .unwrap();
        }
        if random.u8(..3) == 0 {
            constrain(&mut circuit, random);
        }
        let radices = circuit.column_radices();
        let obeys =
            |it: &Vec<u8>| circuit.held_columns().all(|(column, value)| it[column] == value);
        let obeying = Vectors::over(&radices).filter(obeys);
        let patterns = Patterns::from_rows(radices.len(), obeying);
        let mut case = Self {
            faults: FaultList::of(&circuit, []),
            circuit,
            patterns,
            defects: BTreeMap::new(),
        };
        let all = case.faults_of(model, random);
        let mut chosen = random.choose_multiple(all.ids(), MOST_FAULTS);
        chosen.sort_unstable();
        case.faults = all.select(&case.circuit, chosen.into_iter());
        case
    }

    fn faults_of(&mut self, model: Model, random: &mut Rng) -> FaultList {
        if let Model::StaticDefect | Model::DynamicDefect = model {
            self.add_defects(model.takes_two_cycles(), random);
        }
        let circuit = &self.circuit;
        let of_model = |name: &str| FaultList::new(circuit, &name.parse().unwrap());
        let any_net = |random: &mut Rng| Net(random.u32(..circuit.net_count() as u32));
        let listed: Vec<_> = match model {
            Model::Lines => return of_model("all,change").unwrap(),
            Model::Row => return of_model("row").unwrap(),
            Model::Transition => return of_model("transition").unwrap(),
            Model::StaticDefect | Model::DynamicDefect if circuit.defects.is_empty() => Vec::new(),
            Model::StaticDefect | Model::DynamicDefect => return of_model("defect").unwrap(),
            Model::Function => {
                let replace = |_| {
                    let net = any_net(random);
                    let function = Some(circuit.function(net)).filter(|it| is_small_gate(it))?;
                    let gate = random_gate(random, function.inputs(), function.output());
                    require_replacement(function, &gate).ok()?;
                    Some((Line::stem(net), FaultKind::Function(gate)))
                };
                (0..300).filter_map(replace).collect()
            }
            Model::Bridge => {
                let bridge = |_| {
                    let (a, b) = (any_net(random), any_net(random));
                    let wiring = Wiring::ALL[random.usize(..3)];
                    let is_free = !depends_on(circuit, a, b) && !depends_on(circuit, b, a);
                    bridge_to(circuit, [a, b].map(Line::stem), wiring).ok().filter(|_| is_free)
                };
                (0..200).filter_map(bridge).collect()
            }
        };
        FaultList::of(circuit, listed)
    }

    /// Some gates are cells by themselves, and some together with a later gate.
    fn add_defects(&mut self, takes_two_cycles: bool, random: &mut Rng) {
        let circuit = &mut self.circuit;
        let small: Vec<_> =
            circuit.gates().filter(|&it| is_small_gate(circuit.function(it))).collect();
        for &gate in &small {
            let inputs = Vec::from_iter(circuit.pin_lines(gate).iter().copied().take(2));
            let later = small.iter().filter(|&&other| other > gate).take(random.usize(..3));
            let outputs: Vec<_> =
                std::iter::once(&gate).chain(later).map(|&it| Line::stem(it)).collect();
            let radices =
                |lines: &[Line]| Vec::from_iter(lines.iter().map(|&it| circuit.line_radix(it)));
            let (read, written) =
                (radices(&inputs).repeat(1 + usize::from(takes_two_cycles)), radices(&outputs));
            let defect = |number: u8| {
                // Few responses, so that neighbouring rows often agree.
                let mut response =
                    || Vec::from_iter(written.iter().map(|it| random.u8(it.values())));
                let choices = [response(), response()];
                let listed = Vectors::over(&read).filter_map(|vector| {
                    (random.u8(..4) <= number)
                        .then(|| (vector, choices[usize::from(random.u8(..4) == 0)].clone()))
                });
                let responses: Responses = listed.collect();
                let outcome = |vector: &[u8]| {
                    Some(responses.get(vector)?.iter().copied().map(Some).collect())
                };
                let table = FaultTable::from_fn(&read, &written, outcome);
                let table = Arc::new(FaultTable { earlier: read.len() - inputs.len(), ..table });
                let name: Arc<str> = format!("d/{number}").into();
                self.defects.insert((outputs[0], Arc::clone(&name)), responses);
                NamedDefect { name, takes_two_cycles, table }
            };
            let defects = (0..4).map(defect).collect();
            circuit.defects.insert(outputs[0], DefectSite { inputs, outputs, defects });
        }
    }

    /// The response to a pattern, with a don't-care for what is unknown or masked.
    pub(crate) fn response(&self, pattern: &[u8], fault: Option<FaultId>) -> Vec<u8> {
        let circuit = &self.circuit;
        let (loaded, launched) = pattern.split_at(circuit.input_count());
        let mut inputs = self.known_in(0, loaded.iter().copied().map(Some).collect());
        let (fault, mut first) = (fault.map(|id| self.faults.entry(id)), Vec::new());
        if circuit.has_two_cycles() {
            let lasting = fault.as_ref().filter(|(_, kind)| !kind.takes_two_cycles());
            first = self.cycle(&inputs, lasting, &[]);
            inputs.iter_mut().zip(launched).for_each(|(input, &value)| *input = Some(value));
            for (index, output) in (0..).zip(circuit.outputs()) {
                if let Some(state) = output.flip_flop {
                    inputs[state.index()] = first[circuit.line_into(Fanout::Output(index)).index()];
                }
            }
            inputs = self.known_in(1, inputs);
        }
        let values = self.cycle(&inputs, fault.as_ref(), &first);
        let output = |index: usize| {
            let value = values[circuit.line_into(Fanout::Output(index as u32)).index()];
            value.filter(|_| !circuit.is_masked(index)).unwrap_or(DONT_CARE)
        };
        (0..circuit.output_count()).map(output).collect()
    }

    /// The inputs of a cycle, without the flip-flops that are unknown in it.
    fn known_in(&self, cycle: usize, inputs: Vec<Value>) -> Vec<Value> {
        let known =
            |(at, value): (usize, Value)| value.filter(|_| !self.circuit.is_unknown_in(cycle, at));
        inputs.into_iter().enumerate().map(known).collect()
    }

    pub(crate) fn detects(&self, pattern: &[u8], fault: FaultId) -> bool {
        let (good, faulty) = (self.response(pattern, None), self.response(pattern, Some(fault)));
        good.into_iter().zip(faulty).any(|(a, b)| a != b && a != DONT_CARE && b != DONT_CARE)
    }

    /// The index of each of [`Self::patterns`] that detects the fault.
    pub(crate) fn tests_of(&self, fault: FaultId) -> Vec<usize> {
        (0..self.patterns.len()).filter(|&at| self.detects(self.patterns.row(at), fault)).collect()
    }

    /// The value of each line. `first` holds those of the cycle before.
    fn cycle(
        &self,
        inputs: &[Value],
        fault: Option<&(Line, FaultKind)>,
        first: &[Value],
    ) -> Vec<Value> {
        let circuit = &self.circuit;
        let good = fault.map(|_| self.cycle(inputs, None, &[])).unwrap_or_default();
        let mut values = vec![None; circuit.all_line_count()];
        for line in circuit.lines() {
            let net = circuit.line_net(line);
            let pins = circuit.pin_lines(net).iter().map(|&pin| choices(circuit, pin, &values));
            let driven = match inputs.get(net.index()) {
                _ if circuit.is_branch(line) => values[net.index()],
                Some(&value) => value,
                None => circuit.function(net).eval_sets(&Vec::from_iter(pins)).single(),
            };
            let faulty = fault.and_then(|fault| self.faulty_value(line, fault, [first, &good]));
            values[line.index()] = faulty.unwrap_or(driven);
        }
        values
    }

    /// What `line` carries, if the fault is on it.
    fn faulty_value(
        &self,
        line: Line,
        (site, kind): &(Line, FaultKind),
        [first, good]: [&[Value]; 2],
    ) -> Option<Value> {
        let circuit = &self.circuit;
        let sets = |lines: &[Line], values| {
            Vec::from_iter(lines.iter().map(|&it| choices(circuit, it, values)))
        };
        let (net, radix) = (circuit.line_net(line), circuit.line_radix(line));
        let (function, pins) = (circuit.function(net), circuit.pin_lines(net));
        Some(match *kind {
            FaultKind::Bridge { wiring, other, .. } => {
                let is_on = line == *site || line == other && wiring != Wiring::Dominated;
                is_on.then_some(())?;
                sure(&sets(&[*site, other], good), |both| match wiring {
                    Wiring::Dominated => both[1],
                    Wiring::Min => both[0].min(both[1]),
                    Wiring::Max => both[0].max(both[1]),
                })
            }
            FaultKind::Defect { takes_two_cycles, ref name } => {
                let DefectSite { inputs, outputs, .. } = &circuit.defects[site];
                let at = outputs.iter().position(|&output| output == line)?;
                let earlier = if takes_two_cycles { sets(inputs, first) } else { Vec::new() };
                let responses = &self.defects[&(*site, Arc::clone(name))];
                sure(&[sets(&[line], good), earlier, sets(inputs, good)].concat(), |vector| {
                    responses.get(&vector[1..]).map_or(vector[0], |response| response[at])
                })
            }
            _ if line != *site => return None,
            FaultKind::Row { ref inputs, value } => {
                sure(
                    &sets(pins, good),
                    |row| if *row == **inputs { value } else { function.eval(row) },
                )
            }
            FaultKind::Function(ref gate) => {
                let other = Function::new(gate.clone(), function.inputs().to_vec(), radix).unwrap();
                sure(&sets(pins, good), |row| other.eval(row))
            }
            FaultKind::Slow { from, to } => {
                let cycles = [sets(&[line], first), sets(&[line], good)].concat();
                sure(&cycles, |both| if both == [from, to] { from } else { both[1] })
            }
            _ => sure(&sets(&[line], good), |value| kind.map(radix).unwrap().apply(value[0])),
        })
    }
}

fn choices(circuit: &Circuit, line: Line, values: &[Value]) -> ValueSet {
    values[line.index()].map_or(ValueSet::all(circuit.line_radix(line)), ValueSet::only)
}

/// What `function` gives for every choice of values, if that is always the same.
fn sure(choices: &[ValueSet], function: impl Fn(&[u8]) -> u8) -> Value {
    let mut results = ValueSet::EMPTY;
    let Ok(()) = ValueSet::each_vector(choices, |vector| {
        results = results | ValueSet::only(function(vector));
        Ok::<_, std::convert::Infallible>(())
    });
    results.single()
}

fn is_small_gate(function: &Function) -> bool {
    has_table(function) && has_few_rows(function) && !function.inputs().is_empty()
}

pub(crate) fn depends_on(circuit: &Circuit, net: Net, other: Net) -> bool {
    let mut is_behind = vec![false; circuit.net_count()];
    is_behind[net.index()] = true;
    for net in circuit.nets().rev() {
        let is_needed = is_behind[net.index()];
        circuit.fanins(net).iter().for_each(|fanin| is_behind[fanin.index()] |= is_needed);
    }
    is_behind[other.index()]
}

/// A random circuit in which some inputs have become flip-flops, and some unknown.
fn sequential_circuit(random: &mut Rng, most_vectors: usize) -> Circuit {
    let radices: &[usize] = [&[2][..], &[2], &[3], &[4], &[2, 3], &[2, 3, 4]][random.usize(..6)];
    let (gates, unknown) = (random.usize(2..14), random.usize(..2));
    let plain =
        random_circuit_over(random, radices, most_vectors * radices[0].pow(unknown as u32), gates);
    with_flip_flops(&plain, random, unknown, |_, random| random.bool())
}

/// The circuit with its first inputs `unknown`, and flip-flops for those that `is_stored` picks.
pub(crate) fn with_flip_flops(
    plain: &Circuit,
    random: &mut Rng,
    unknown: usize,
    is_stored: impl Fn(usize, &mut Rng) -> bool,
) -> Circuit {
    let mut builder = NetlistBuilder::default();
    for net in plain.nets() {
        let (name, radix) = (plain.name(net), plain.radix(net));
        let fanins: Vec<_> = plain.fanins(net).iter().map(|&fanin| plain.name(fanin)).collect();
        let alike: Vec<_> = plain.nets().filter(|&other| plain.radix(other) == radix).collect();
        builder.radix(name, radix).unwrap();
        match plain.is_input(net) {
            true if net.index() < unknown => builder.gate(name, Gate::Unknown, &fanins),
            true if is_stored(net.index(), random) => {
                builder.flip_flop(name, plain.name(alike[random.usize(..alike.len())]))
            }
            true => builder.input(name),
            false => builder.gate(name, plain.gate(net).clone(), &fanins),
        }
        .unwrap();
    }
    plain.output_names().for_each(|name| builder.output(name));
    builder.build().unwrap()
}

fn constrain(circuit: &mut Circuit, random: &mut Rng) {
    let input = Net(random.u32(..circuit.input_count() as u32));
    let (name, value) = (circuit.name(input).to_owned(), random.u8(circuit.radix(input).values()));
    circuit.set_input(&name, &[value]).unwrap();
    if circuit.output_count() > 1 {
        let name = circuit.outputs()[random.usize(..circuit.output_count())].name.clone();
        circuit.mask_output(&name).unwrap();
    }
    // As scan does for a flip-flop that is in no chain, or whose data races its clock.
    let flip_flop = random.usize(..2 * circuit.flip_flop_count() + 1);
    if flip_flop < circuit.flip_flop_count() && circuit.output_count() > 2 {
        match random.bool() {
            true => circuit.forget_capture(flip_flop),
            false => _ = circuit.forget_state(flip_flop),
        }
    }
}
