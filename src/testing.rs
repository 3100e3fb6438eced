//! Random circuits, and the plain truth-table reference that every fast path is checked against.

pub(crate) mod arithmetic;
pub(crate) mod models;

use fastrand::Rng;
use proptest::test_runner::{Config, RngSeed};

use crate::circuit::{Circuit, Fanout, Line, NetlistBuilder};
use crate::fault::{Fault, FaultKind, FaultList};
use crate::logic::{Function, Gate, Radix, Vectors};
use crate::tuning::TUNING;
use crate::{FaultModel, Patterns};

/// Seeded, so that a failure shows on every machine.
pub(crate) fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A circuit of at most 256 input vectors over every kind of gate, usually of mixed radix.
pub(crate) fn random_circuit(seed: u64) -> Circuit {
    let random = &mut Rng::with_seed(seed);
    let choices: &[&[usize]] =
        &[&[2], &[3], &[4], &[2, 3], &[2, 3, 4, 5], &[3, 4], &[2, 6], &[2, 9]];
    let radices = choices[random.usize(..choices.len())];
    let gates = random.usize(1..=14);
    random_circuit_over(random, radices, 256, gates)
}

/// A circuit with `gates` gates and at most `most_vectors` input vectors.
pub(crate) fn random_circuit_over(
    random: &mut Rng,
    radices: &[usize],
    most_vectors: usize,
    gates: usize,
) -> Circuit {
    let any_radix = |random: &mut Rng| Radix::new(radices[random.usize(..radices.len())]).unwrap();
    let name = |net: usize| format!("n{net}");
    let mut builder = NetlistBuilder::default();
    let mut nets = vec![any_radix(random)];
    loop {
        nets.push(any_radix(random));
        if Radix::vector_count(&nets).is_none_or(|vectors| vectors > most_vectors) {
            nets.pop();
            break;
        }
    }
    (0..nets.len()).for_each(|net| builder.input(&name(net)).unwrap());
    let mut is_read = vec![false; nets.len() + gates];
    while nets.len() < is_read.len() {
        let fanins: Vec<_> = (0..random.usize(..=4)).map(|_| random.usize(..nets.len())).collect();
        let inputs: Vec<_> = fanins.iter().map(|&fanin| nets[fanin]).collect();
        let output = any_radix(random);
        let gate = random_gate(random, &inputs, output);
        if Function::new(gate.clone(), inputs, output).is_ok() {
            fanins.iter().for_each(|&fanin| is_read[fanin] = true);
            // Now and then a gate is so wide that it becomes a tree.
            let is_wide = gate.operator_alone().is_some() && random.clone().u8(..25) == 0;
            let width = fanins.len() + if is_wide { TUNING.simulation.gate_inputs } else { 0 };
            let pins = fanins.iter().take(2).cycle().take(width - fanins.len()).chain(&fanins);
            let fanins: Vec<_> = pins.copied().map(name).collect();
            builder.gate(&name(nets.len()), gate, &fanins).unwrap();
            nets.push(output);
        }
    }
    for (net, &radix) in nets.iter().enumerate() {
        builder.radix(&name(net), radix).unwrap();
        // Now and then a net is left dangling, or is both read and an output.
        if net + 1 == nets.len() || is_read[net] == (random.u8(..10) == 0) {
            builder.output(&name(net));
        }
    }
    builder.build().unwrap()
}

/// A gate that may or may not fit these nets.
pub(crate) fn random_gate(random: &mut Rng, inputs: &[Radix], output: Radix) -> Gate {
    let value = |random: &mut Rng| random.u8(output.values());
    let rows = Radix::vector_count(inputs).unwrap();
    match random.u8(..40) {
        0 if rows <= 81 => Gate::Table((0..rows).map(|_| value(random)).collect()),
        1 => Gate::Const(value(random)),
        2 => Gate::Cycle(value(random)),
        3..=5 => {
            let (low, width) = (random.u8(..3), random.u8(..3));
            Gate::Literal { low, high: low + width, value: random.bool().then(|| value(random)) }
        }
        6..=10 => Gate::Mux,
        _ => Gate::PLAIN[random.usize(..Gate::PLAIN.len())].1.clone(),
    }
}

/// Every named kind of fault on every line, and one random map on each.
pub(crate) fn every_fault(circuit: &Circuit, seed: u64) -> FaultList {
    let random = &mut Rng::with_seed(seed);
    let model: FaultModel = "all,change".parse().unwrap();
    let faults = circuit.lines().flat_map(|line| {
        let radix = circuit.line_radix(line);
        let map = FaultKind::Map(radix.values().map(|_| random.u8(radix.values())).collect());
        let kinds = model.kinds(radix).into_iter().chain(map.fits(radix).then_some(map));
        kinds.map(move |kind| (line, kind))
    });
    FaultList::of(circuit, faults)
}

/// Every input vector, ascending.
pub(crate) fn all_vectors(circuit: &Circuit) -> Patterns {
    Patterns::from_rows(circuit.input_count(), Vectors::over(circuit.input_radices()))
}

/// The response to one vector with all of `faults` present, one gate at a time. They are maps;
/// [`models`] has the others.
pub(crate) fn response(circuit: &Circuit, vector: &[u8], faults: &[Fault]) -> Vec<u8> {
    let outputs = (0..circuit.output_count() as u32).map(Fanout::Output);
    carried(circuit, vector, faults, outputs.map(|output| circuit.line_into(output)))
}

/// The same for the values on any `lines`.
pub(crate) fn carried(
    circuit: &Circuit,
    vector: &[u8],
    faults: &[Fault],
    lines: impl IntoIterator<Item = Line>,
) -> Vec<u8> {
    let distort = |line: Line, value: u8| {
        let on_line = faults.iter().filter(|fault| fault.line == line);
        on_line.fold(value, |value, fault| fault.as_line_fault().unwrap().map.apply(value))
    };
    let read = |values: &[u8], line: Line| {
        let value = values[circuit.line_net(line).index()];
        if circuit.is_branch(line) { distort(line, value) } else { value }
    };
    let mut values = Vec::new();
    for net in circuit.nets() {
        let inputs: Vec<_> =
            circuit.pin_lines(net).iter().map(|&line| read(&values, line)).collect();
        let value =
            vector.get(net.index()).copied().unwrap_or_else(|| circuit.function(net).eval(&inputs));
        values.push(distort(Line::stem(net), value));
    }
    lines.into_iter().map(|line| read(&values, line)).collect()
}

pub(crate) fn detects(circuit: &Circuit, vector: &[u8], fault: Fault) -> bool {
    response(circuit, vector, &[]) != response(circuit, vector, &[fault])
}

/// The complete test set of a fault, ascending.
pub(crate) fn tests_of(circuit: &Circuit, fault: Fault) -> Vec<Vec<u8>> {
    Vectors::over(circuit.input_radices())
        .filter(|vector| detects(circuit, vector, fault))
        .collect()
}
