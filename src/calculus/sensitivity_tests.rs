//! The steps of full sensitivity and the count of FS-detectable faults, against the definition.

use fastrand::Rng;
use proptest::prelude::*;

use super::tests::response_with;
use super::{FsCount, FsSearch, fs_detectable, sensitivity_steps};
use crate::circuit::Line;
use crate::generate::generate_until;
use crate::logic::{ValueSet, Vectors};
use crate::sim::Simulator;
use crate::stop::Stop;
use crate::testing::{cases, every_fault, random_circuit, random_circuit_over, response};
use crate::{Circuit, Effort, FaultList, Method, Options, Patterns, generate};

/// The value on `line`, if its values give different responses at the outputs that are not masked.
fn solved_value(circuit: &Circuit, vector: &[u8], line: Line) -> Option<u8> {
    let seen = |mut response: Vec<u8>| {
        circuit.masked().for_each(|output| response[output] = 0);
        response
    };
    let values = circuit.line_radix(line).values();
    let all: Vec<_> =
        values.map(|it| seen(response_with(circuit, vector, &[(line, it)]))).collect();
    let good = seen(response(circuit, vector, &[]));
    let are_distinct = (0..all.len()).all(|index| !all[..index].contains(&all[index]));
    are_distinct.then(|| all.iter().position(|each| *each == good).unwrap() as u8)
}

/// For each fault whether it is FS-detectable, by every vector that obeys the set inputs.
fn by_definition(circuit: &Circuit, faults: &FaultList) -> Vec<bool> {
    let obeys = |vector: &Vec<u8>| circuit.held().all(|(input, value)| vector[input] == value);
    let vectors: Vec<_> = Vectors::over(circuit.input_radices()).filter(obeys).collect();
    let mut verdicts = vec![false; faults.len()];
    for (line, ids) in faults.by_line() {
        let solved: ValueSet =
            vectors.iter().filter_map(|vector| solved_value(circuit, vector, line)).collect();
        for id in ids {
            verdicts[id.index()] = solved.iter().any(|k| faults.line_fault(id).map.apply(k) != k);
        }
    }
    verdicts
}

fn small_circuit(random: &mut Rng) -> Circuit {
    let radices: &[usize] = [&[2][..], &[3], &[4], &[2, 3, 4]][random.usize(..4)];
    let gates = random.usize(2..12);
    random_circuit_over(random, radices, 64, gates)
}

proptest! {
    #![proptest_config(cases(64))]

    #[test]
    fn a_run_counts_exactly_the_fs_detectable_faults(seed: u64, is_constrained: bool, is_max: bool) {
        let random = &mut Rng::with_seed(seed);
        let mut circuit = small_circuit(random);
        let faults = &every_fault(&circuit, seed);
        if is_constrained {
            circuit.set_input("n0", &[random.u8(circuit.input_radices()[0].values())]).unwrap();
            let second = circuit.output_names().nth(1).map(str::to_owned);
            if let Some(name) = second {
                circuit.mask_output(&name).unwrap();
            }
        }
        let expected = by_definition(&circuit, faults);
        prop_assert!(is_constrained || fs_detectable(&circuit, faults).unwrap() == expected);
        let effort = if is_max { Effort::Max } else { Effort::Fast };
        let options = Options { method: Method::Sensitivity, effort, seed, ..Options::default() };
        let detectable = expected.into_iter().filter(|&it| it).count();
        let count = generate(&circuit, faults, &options).unwrap().fs_detectable;
        prop_assert_eq!(count, Some(FsCount { detectable, undecided: 0 }));
    }

    #[test]
    fn a_limit_leaves_faults_undecided_but_none_wrong(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let circuit = &small_circuit(random);
        let (faults, simulator) = (&every_fault(circuit, seed), &Simulator::new(circuit));
        let expected = by_definition(circuit, faults);
        for (conflicts, looks) in [(Some(0), u64::MAX), (None, random.u64(..200))] {
            let search = FsSearch { simulator, faults, conflicts, stop: &Stop::after_looks(looks, 0) };
            let verdicts = search.verdicts(&Patterns::new(circuit.input_count()), |_| false);
            prop_assert!(verdicts.iter().zip(&expected).all(|(it, &truth)| *it != Some(!truth)));
            // What SAT gives up is decided by trying every vector.
            prop_assert!(looks < u64::MAX || !verdicts.contains(&None));
        }
        let options = Options { method: Method::Sensitivity, ..Options::default() };
        let tests = generate_until(circuit, faults, &options, &Stop::after_looks(0, 0)).unwrap();
        prop_assert_eq!(tests.fs_detectable, Some(FsCount { detectable: 0, undecided: faults.len() }));
    }

    #[test]
    fn the_steps_give_the_full_sensitivity_of_the_definition(seed: u64) {
        let circuit = &random_circuit(seed);
        for line in Rng::with_seed(seed).choose_multiple(circuit.lines(), 6) {
            let steps = sensitivity_steps(circuit, &circuit.line_name(line)).unwrap();
            let mut others: Vec<_> = steps.variables.iter().map(|it| circuit.line_named(it).unwrap()).collect();
            prop_assert_eq!(others.remove(steps.line), line);
            let outputs: Vec<_> = (steps.outputs.iter())
                .map(|name| circuit.output_names().position(|it| it == name).unwrap())
                .collect();
            for vector in Vectors::over(circuit.input_radices()) {
                let rest: Vec<_> = others.iter().map(|&it| vector[circuit.line_net(it).index()]).collect();
                prop_assert_eq!(steps.product.contains(&rest), solved_value(circuit, &vector, line).is_some());
                for function in &steps.functions {
                    let mut occurs = false;
                    for value in circuit.line_radix(line).values() {
                        let all = response_with(circuit, &vector, &[(line, value)]);
                        let holds = outputs.iter().map(|&it| &all[it]).eq(&function.response);
                        let product = [&rest[..steps.line], &[value], &rest[steps.line..]].concat();
                        prop_assert_eq!(function.products.binary_search(&product).is_ok(), holds);
                        occurs |= holds;
                    }
                    prop_assert_eq!(function.struck.contains(&rest), occurs);
                }
            }
        }
    }
}

#[test]
fn an_equation_that_is_too_hard_is_left_undecided() {
    // The two parities are equal, so `e` is never seen. There are too many vectors to try.
    let names: Vec<_> = (0..20).map(|input| format!("x{input}")).collect();
    let (all, turned) = (names.join(", "), [&names[3..], &names[..3]].concat().join(", "));
    let text = format!(
        "INPUT(e, {all})\nOUTPUT(f)\nodd = XOR({all})\neven = XNOR({turned})\nf = AND(e, odd, even)"
    );
    let circuit = &Circuit::parse(&text).unwrap();
    let (faults, simulator) =
        (&FaultList::named(circuit, ["e/sa0"]).unwrap(), &Simulator::new(circuit));
    let search = FsSearch { simulator, faults, conflicts: Some(1), stop: &Stop::default() };
    assert_eq!(search.verdicts(&Patterns::new(circuit.input_count()), |_| false), [None]);
    assert_eq!(fs_detectable(circuit, faults).unwrap(), [false]);
}
