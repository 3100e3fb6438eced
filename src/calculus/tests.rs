use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::Circuit;
use crate::circuit::Line;
use crate::fault::{Effect, Fault, FaultId, LineFault, ValueMap};
use crate::logic::{Digits, Radix, ValueSet, Vectors};
use crate::pattern::Cube;
use crate::testing::models::{Case, Model};
use crate::testing::{cases, every_fault, random_circuit, random_circuit_over, response, tests_of};

fn vectors_where(circuit: &Circuit, holds: impl Fn(&[u8]) -> bool) -> Vec<Vec<u8>> {
    Vectors::over(circuit.input_radices()).filter(|vector| holds(vector)).collect()
}

/// The response with each of these lines held at a value.
pub(super) fn response_with(circuit: &Circuit, vector: &[u8], held: &[(Line, u8)]) -> Vec<u8> {
    let constant = |&(line, value): &(Line, u8)| ValueMap::new(circuit.line_radix(line), |_| value);
    let maps: Vec<_> = held.iter().map(constant).collect();
    let faults: Vec<_> = held
        .iter()
        .zip(&maps)
        .map(|(&(line, _), map)| Fault::from(LineFault { line, map }))
        .collect();
    response(circuit, vector, &faults)
}

/// If the circuit is fully sensitive to `line`, the value on it.
fn sensitive_value(circuit: &Circuit, vector: &[u8], line: Line) -> Option<u8> {
    let values = circuit.line_radix(line).values();
    let all: Vec<_> =
        values.map(|value| response_with(circuit, vector, &[(line, value)])).collect();
    let is_distinct = (0..all.len()).all(|index| !all[..index].contains(&all[index]));
    let good = response(circuit, vector, &[]);
    is_distinct.then(|| all.iter().position(|each| *each == good).unwrap() as u8)
}

/// Every view of a condition shows exactly `expected`.
fn check(condition: &Condition, expected: &[Vec<u8>]) {
    let set = condition.all(Budget::of(1 << 20)).unwrap();
    assert_eq!(set.vectors().collect::<Vec<_>>(), expected);
    assert_eq!(set.vectors_sorting(32).collect::<Vec<_>>(), expected);
    assert_eq!(set.count().to_u64(), Some(expected.len() as u64));
    assert_eq!(set.cube_count().to_u64(), Some(set.cubes().count() as u64));
    let size = |cube: Cube| cube.0.iter().map(|set| set.len()).product::<usize>();
    assert_eq!(set.paths().map(size).sum::<usize>(), expected.len());
    for vector in expected {
        let holds = |cube: &Cube| cube.0.iter().zip(vector).all(|(set, &v)| set.contains(v));
        assert!(set.contains(vector) && set.paths().filter(holds).count() == 1);
    }
    assert!(condition.one().map_or(expected.is_empty(), |one| expected.contains(&one)));
}

fn any_symbol(random: &mut Rng, radix: Radix) -> Symbol {
    let mut set = || ValueSet(random.u32(..) & random.u32(..)) & ValueSet::all(radix);
    let symbol = Symbol::new(set(), set(), set());
    if symbol.is_empty() { Symbol::pair(0, random.u8(radix.values())) } else { symbol }
}

fn holds(symbol: Symbol, good: u8, faulty: u8) -> bool {
    Symbol::pair(good, faulty).is_subset(symbol)
}

/// The symbols of a gate's cube, pin by pin and then the output's.
fn symbols(circuit: &Circuit, cube: &DCube) -> Vec<Symbol> {
    let radix = |line| circuit.line_radix(circuit.line_named(line).unwrap());
    cube.coordinates()
        .map(|(line, text)| Symbol::parse(&text, radix(line), Digits::Plain).unwrap())
        .collect()
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn complete_test_sets_equal_truth_tables(seed: u64) {
        let circuit = &random_circuit(seed);
        let faults = every_fault(circuit, seed);
        for id in Rng::with_seed(seed).choose_multiple(faults.ids(), 8) {
            let condition = Condition::detects(circuit, &faults.name(circuit, id)).unwrap();
            check(&condition, &tests_of(circuit, faults.get(id)));
        }
    }

    #[test]
    fn the_tests_of_several_faults_equal_truth_tables(seed: u64) {
        let (circuit, random) = (&random_circuit(seed), &mut Rng::with_seed(seed));
        let faults = every_fault(circuit, seed);
        for count in [0, 2, 2, 2, 3, 5] {
            // Neighbours in the list are on one line, or on a stem and its branches.
            let span = if random.bool() { faults.len() } else { 40 };
            let near = faults.ids().skip(random.usize(..=faults.len().saturating_sub(span))).take(span);
            let mut ids = random.choose_multiple(near, count);
            random.shuffle(&mut ids);
            let present: Vec<_> = ids.iter().map(|&id| faults.get(id)).collect();
            let names = ids.iter().map(|&id| faults.name(circuit, id));
            let differs = |it: &[u8]| response(circuit, it, &present) != response(circuit, it, &[]);
            check(&Condition::detects_together(circuit, names).unwrap(), &vectors_where(circuit, differs));
        }
    }

    #[test]
    fn so_do_those_of_several_faults_with_guards(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        for model in [Model::Row, Model::Function, Model::Bridge, Model::StaticDefect] {
            let case = Case::new(seed, model, false).with_line_faults(seed);
            let (circuit, faults) = (&case.circuit, &case.faults);
            let is_plain = !circuit.has_unknown_nets() && !circuit.is_constrained();
            let is_joint = |&id: &FaultId| matches!(faults.get(id).effect, Effect::Table(it, _) if it.table.is_joint());
            let mut sets = Vec::from_iter((0..5).map(|_| random.choose_multiple(faults.ids(), 2)));
            sets.retain(|ids| matches!(ids[..], [a, b] if case.is_pair([a, b])));
            sets.extend(faults.ids().find(is_joint).map(|id| vec![id]));
            for ids in sets.into_iter().filter(|_| is_plain) {
                let names = ids.iter().map(|&id| faults.name(circuit, id));
                let expected = vectors_where(circuit, |vector| case.detects_together(vector, &ids));
                check(&Condition::detects_together(circuit, names).unwrap(), &expected);
            }
        }
    }

    #[test]
    fn full_sensitivity_equals_its_definition(seed: u64) {
        let (circuit, random) = (&random_circuit(seed), &mut Rng::with_seed(seed));
        let faults = every_fault(circuit, seed);
        for line in random.choose_multiple(circuit.lines(), 4) {
            let (name, k) = (circuit.line_name(line), random.u8(circuit.line_radix(line).values()));
            let value = |vector: &[u8]| sensitive_value(circuit, vector, line);
            let sensitive = vectors_where(circuit, |vector| value(vector).is_some());
            check(&Condition::fully_sensitive(circuit, &name, None).unwrap(), &sensitive);
            let solutions = vectors_where(circuit, |vector| value(vector) == Some(k));
            check(&Condition::fully_sensitive(circuit, &name, Some(k)).unwrap(), &solutions);

            let solvable: ValueSet = sensitive.iter().filter_map(|vector| value(vector)).collect();
            let own = faults.on_line(circuit, &name).unwrap();
            let changes_one = |id| solvable.iter().any(|k| own.line_fault(id).map.apply(k) != k);
            let expected: Vec<_> = own.ids().map(changes_one).collect();
            assert_eq!(fs_detectable(circuit, &own).unwrap(), expected);
        }
    }

    #[test]
    fn at_radix_two_it_is_the_boolean_difference(seed: u64) {
        let circuit = &random_circuit_over(&mut Rng::with_seed(seed), &[2], 64, 8);
        let with_first = |value, vector: &[u8]| response(circuit, &[&[value], &vector[1..]].concat(), &[]);
        let difference = vectors_where(circuit, |vector| with_first(0, vector) != with_first(1, vector));
        check(&Condition::fully_sensitive(circuit, "n0", None).unwrap(), &difference);
    }

    #[test]
    fn derivatives_equal_their_definition(seed: u64) {
        let (circuit, random) = (&random_circuit(seed), &mut Rng::with_seed(seed));
        for count in [1, 1, 2, 3] {
            let lines = random.choose_multiple(circuit.lines(), count);
            let ends = [(); 2].map(|()| {
                let held = |&line: &Line| (line, random.u8(circuit.line_radix(line).values()));
                lines.iter().map(held).collect::<Vec<_>>()
            });
            let output = random.usize(..circuit.output_count());
            let change = |vector: &[u8]| ends.each_ref().map(|end| response_with(circuit, vector, end)[output]);
            let wanted = change(&Cube::universe(circuit.input_radices()).sample(random));
            let names: Vec<_> = lines.iter().map(|&line| circuit.line_name(line)).collect();
            let changes: Vec<_> =
                (0..names.len()).map(|i| (&*names[i], [ends[0][i].1, ends[1][i].1])).collect();
            let watched = circuit.output_names().nth(output);
            let condition = Condition::derivative(circuit, &changes, watched, wanted).unwrap();
            check(&condition, &vectors_where(circuit, |vector| change(vector) == wanted));
        }
    }

    #[test]
    fn cubes_hold_exactly_the_rows_and_changes_of_a_gate(seed: u64) {
        let circuit = &random_circuit_over(&mut Rng::with_seed(seed), &[2, 3], 16, 3);
        // The rows of a wide gate cannot be listed.
        for gate in circuit.gates().filter(|&gate| circuit.fanins(gate).len() <= 4) {
            let function = circuit.function(gate);
            let pins = if seed.is_multiple_of(2) && function.inputs().len() > 1 { vec![1, 2] } else { vec![] };
            let options = CubeOptions { pins, mirrors: true, most_cubes: usize::MAX, ..CubeOptions::default() };
            let cubes = GateCubes::of(circuit, circuit.name(gate), &options).unwrap();
            let all = cubes.singular.iter().chain(&cubes.directed);
            let all: Vec<_> = all.map(|cube| symbols(circuit, cube)).collect();
            for good in Vectors::over(function.inputs()) {
                for faulty in Vectors::over(function.inputs()) {
                    let changed: Vec<_> = (1..=good.len()).filter(|pin| good[pin - 1] != faulty[pin - 1]).collect();
                    let (j, k) = (function.eval(&good), function.eval(&faulty));
                    let is_asked = if options.pins.is_empty() { changed.len() == 1 } else { changed == options.pins };
                    let fits = |cube: &&Vec<Symbol>| (0..good.len()).all(|pin| holds(cube[pin], good[pin], faulty[pin]));
                    let outputs: Vec<_> = all.iter().filter(fits).map(|cube| cube[good.len()]).collect();
                    assert_eq!(!outputs.is_empty(), changed.is_empty() || is_asked && j != k);
                    assert!(outputs.iter().all(|&output| output == Symbol::pair(j, k)));
                }
            }
        }
    }

    #[test]
    fn a_symbol_through_a_gate_loses_no_pair(seed: u64) {
        let (circuit, random) = (random_circuit(seed), &mut Rng::with_seed(seed));
        for function in circuit.gates().map(|gate| circuit.function(gate)) {
            let pins: Vec<_> = function.inputs().iter().map(|&radix| any_symbol(random, radix)).collect();
            let output = Symbol::through(function, &pins);
            for _ in 0..200 {
                let pair = |pin: &Symbol| {
                    let good = random.choice(Vec::from_iter(pin.good().iter())).unwrap();
                    let faulty = pin.with_good(ValueSet::only(good)).faulty();
                    (good, random.choice(Vec::from_iter(faulty.iter())).unwrap())
                };
                let (good, faulty): (Vec<_>, Vec<_>) = pins.iter().map(pair).unzip();
                let exact = Symbol::pair(function.eval(&good), function.eval(&faulty));
                assert!(exact.is_subset(output));
                let pairs: Vec<_> = good.iter().zip(&faulty).map(|(&a, &b)| Symbol::pair(a, b)).collect();
                assert_eq!(Symbol::through(function, &pairs), exact);
            }
        }
    }
}

#[test]
fn mutual_exclusion_gives_exclusive_or_and_the_literals() {
    for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        assert_eq!(mutual_exclusion(&[a, b]), a ^ b);
    }
    assert_eq!([0, 1, 2].map(|x| mutual_exclusion(&[0, x, 2])), [0, 2, 0]);
    let radices = [Radix::new(3).unwrap(); 3];
    assert_eq!(Vectors::over(&radices).filter(|values| mutual_exclusion(values) == 2).count(), 6);
}

#[test]
fn cubes_intersect_and_unite_as_sets() {
    let circuit = Circuit::parse("RADIX(4)\nINPUT(a)\nINPUT(b)\nOUTPUT(f)\nf = MIN(a, b)").unwrap();
    let apply = |operation: fn(&DCube, &DCube) -> Option<DCube>, a, b| {
        let [a, b] = [a, b].map(|text| DCube::parse(&circuit, text).unwrap());
        operation(&a, &b).map_or("none".to_owned(), |cube| cube.to_string())
    };
    assert_eq!(apply(DCube::intersection, "a=U_0", "a=U_3 b=2"), "a=U_03 b=2");
    assert_eq!(apply(DCube::intersection, "a=U_01", "a=U_23"), "none");
    assert_eq!(apply(DCube::intersection, "a=U", "a=D(0->1)"), "a=D(0->1)");
    assert_eq!(apply(DCube::intersection, "a=D(0->2)", "a=D(0->1)"), "none");
    assert_eq!(apply(DCube::union, "a=U_01", "a=U_12"), "a=U_1");
    assert_eq!(apply(DCube::union, "a=U_01", "a=U_23"), "a=U");
    assert_eq!(apply(DCube::union, "a=U_0 b=0 f=0", "a=U_0 b=2 f=0"), "a=U_0 b=U_13 f=0");
    assert_eq!(apply(DCube::union, "a=0 b=0", "a=1 b=1"), "none");
    assert_eq!(apply(DCube::union, "a=D(0->1)", "a=D(2->3)"), "none");
}

#[test]
fn counts_are_exact_beyond_any_machine_word() {
    let names: Vec<_> = (0..90).map(|input| format!("x{input}")).collect();
    let inputs: String = names.iter().map(|name| format!("INPUT({name})\n")).collect();
    let text = format!("RADIX(3)\n{inputs}OUTPUT(f)\nf = SUM({})", names.join(", "));
    let circuit = Circuit::parse(&text).unwrap();
    let condition = Condition::detects(&circuit, "f/sa0").unwrap();
    let expected = num_bigint::BigUint::from(3_u8).pow(89) * 2_u8;
    assert_eq!(condition.all(Budget::default()).unwrap().count().to_string(), expected.to_string());
    let refusal = condition.all(Budget::of(100)).unwrap_err();
    assert!(refusal.message().contains("budget of 100 nodes"), "{refusal}");
}

#[test]
fn every_order_has_the_inputs_that_only_a_guard_reads() {
    let circuit = Circuit::parse("INPUT(a, b, c)\nOUTPUT(f)\nf = AND(b, c)").unwrap();
    for faults in [&["f/dominated-by:a"][..], &["f/dominated-by:a", "b/sa1"]] {
        // Each order is tried before the budget is given up.
        let condition = Condition::detects_together(&circuit, faults).unwrap();
        assert!(condition.all(Budget::of(1)).is_err());
    }
}
