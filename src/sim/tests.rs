use fastrand::Rng;
use proptest::prelude::*;

use super::{Lanes, Observed, Simulator};
use crate::circuit::{Net, Window};
use crate::logic::DONT_CARE;
use crate::stop::Stop;
use crate::testing::{
    all_vectors, carried, cases, detects, every_fault, random_circuit, random_circuit_over,
    response,
};
use crate::{Circuit, FaultList, FaultModel, Patterns, simulate};

/// Mostly inverters and buffers, in chains and as stems, which the binary kernel has as signs.
fn inverter_circuit(random: &mut Rng) -> Circuit {
    let mut text = "INPUT(n0, n1, n2, n3)\nOUTPUT(n39)\n".to_owned();
    for net in 4..40 {
        let choices =
            [("NOT", 1), ("NOT", 1), ("BUF", 1), ("NOR", 2), ("AND", 3), ("XNOR", 3), ("MUX", 3)];
        let (gate, pins) = random.choice(choices).unwrap();
        let mut fanin = |_| {
            format!(
                "n{}",
                random.usize(..net).max(random.usize(net - 4..net) * usize::from(random.bool()))
            )
        };
        text +=
            &format!("n{net} = {gate}({})\n", Vec::from_iter((0..pins).map(&mut fanin)).join(", "));
        if random.u8(..6) == 0 {
            text += &format!("OUTPUT(n{})\n", net - 1);
        }
    }
    Circuit::parse(&text).unwrap()
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn the_binary_kernel_matches_the_reference(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        for circuit in [inverter_circuit(random), random_circuit_over(random, &[2], 16, 25)] {
            let (faults, vectors) = (FaultList::new(&circuit, &FaultModel::default()).unwrap(), all_vectors(&circuit));
            let (simulator, targets) = (Simulator::new(&circuit), Vec::from_iter(faults.ids()));
            prop_assert!(simulator.for_faults().binary.is_some());
            let matrix = simulator.detections(&faults, &targets, &vectors, &Stop::default());
            for (row, &target) in targets.iter().enumerate() {
                let expected = (0..vectors.len()).filter(|&it| detects(&circuit, vectors.row(it), faults.get(target)));
                prop_assert!(matrix.ones(row).eq(expected), "{}", faults.name(&circuit, target));
            }
        }
    }

    #[test]
    fn a_window_sees_each_test_of_its_faults(seed: u64, most_vectors in 4..600_usize) {
        let (circuit, random) = (&random_circuit(seed), &mut Rng::with_seed(seed));
        let around = |gate| Window::around(circuit, gate, most_vectors, 1 + seed as usize % 12);
        let gates = random.choose_multiple(circuit.gates(), 3);
        let (faults, simulator) = (every_fault(circuit, seed), Simulator::new(circuit));
        for window in gates.into_iter().filter_map(around) {
            let lines = window.lines(circuit);
            let inside = faults.ids().map(|id| faults.get(id)).filter(|it| lines.contains(&it.line));
            let inside = random.choose_multiple(inside, 40);
            let matrix = simulator.detections_within(&window, &inside);
            let is_whole = window.gates.len() == circuit.gates().count();
            for vector in all_vectors(circuit).rows() {
                let mut values = vector.to_vec();
                for gate in circuit.gates() {
                    let inputs = Vec::from_iter(circuit.fanins(gate).iter().map(|it| values[it.index()]));
                    values.push(circuit.function(gate).eval(&inputs));
                }
                let digit = |column, &net: &Net| column * circuit.radix(net).count() + usize::from(values[net.index()]);
                let column = window.inputs.iter().fold(0, digit);
                for (row, &fault) in inside.iter().enumerate() {
                    let (is_seen, is_test) = (matrix.get(row, column), detects(circuit, vector, fault));
                    prop_assert!(is_seen == is_test || is_seen && !is_whole);
                }
            }
        }
    }

    #[test]
    fn detections_match_the_reference_at_every_width(seed: u64) {
        let circuit = random_circuit(seed);
        let (faults, vectors) = (every_fault(&circuit, seed), all_vectors(&circuit));
        let random = &mut Rng::with_seed(seed);
        let mut targets: Vec<_> = random.choose_multiple(faults.ids(), 150);
        targets.sort();
        let picks: Vec<_> = (0..random.usize(1..700)).map(|_| random.usize(..vectors.len())).collect();
        let patterns = vectors.select(picks.iter().copied());
        let expected: Vec<Vec<usize>> = (targets.iter())
            .map(|&target| {
                let by_vector: Vec<_> = vectors.rows().map(|row| detects(&circuit, row, faults.get(target))).collect();
                (0..picks.len()).filter(|&pattern| by_vector[picks[pattern]]).collect()
            })
            .collect();
        for lanes in [Lanes::Narrow, Lanes::Medium, Lanes::Wide] {
            let simulator = Simulator::with_lanes(&circuit, lanes);
            let matrix = simulator.detections(&faults, &targets, &patterns, &Stop::default());
            let firsts = simulator.first_detections(&faults, &targets, &patterns, &Stop::default());
            for (row, expected) in expected.iter().enumerate() {
                prop_assert_eq!(&matrix.ones(row).collect::<Vec<_>>(), expected);
                prop_assert_eq!(firsts[row], expected.first().map(|&first| first as u32));
            }
        }
    }

    #[test]
    fn effects_reach_the_stems_that_the_reference_says(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        for circuit in [&inverter_circuit(random), &random_circuit(seed)] {
            let (faults, vectors) = (every_fault(circuit, seed), all_vectors(circuit));
            let targets = random.choose_multiple(faults.ids(), 60);
            let firsts = Simulator::new(circuit).firsts_at(Observed::Stems, &faults, &targets, &vectors, &Stop::default());
            for (fault, first) in targets.into_iter().map(|id| faults.get(id)).zip(firsts) {
                let end = [circuit.region_end(fault.line)];
                let reaches = |row| carried(circuit, row, &[], end) != carried(circuit, row, &[fault], end);
                prop_assert_eq!(first.map(|it| it as usize), vectors.rows().position(reaches));
            }
        }
    }

    #[test]
    fn responses_match_the_reference_with_several_faults(seed: u64, count in 0..4_usize) {
        let circuit = random_circuit(seed);
        let (faults, vectors) = (every_fault(&circuit, seed), all_vectors(&circuit));
        let chosen = Rng::with_seed(seed).choose_multiple(faults.ids(), count);
        let injected: Vec<_> = chosen.iter().map(|&id| faults.get(id)).collect();
        let listed = faults.select(&circuit, chosen.into_iter());
        let responses = simulate(&circuit, &vectors, Some(&listed)).unwrap();
        for (vector, actual) in vectors.rows().zip(responses.rows()) {
            prop_assert_eq!(actual, response(&circuit, vector, &injected));
        }
    }

    #[test]
    fn a_response_given_for_dont_cares_holds_for_every_filling(seed: u64) {
        let circuit = random_circuit(seed);
        let vectors = all_vectors(&circuit);
        let mut open = vectors.clone();
        (0..open.len()).for_each(|row| open.row_mut(row)[row % circuit.input_count()] = DONT_CARE);
        open.push(vectors.row(0));
        let responses: Patterns = Simulator::new(&circuit).responses(&open);
        for (vector, given) in vectors.rows().zip(responses.rows()) {
            let exact = response(&circuit, vector, &[]);
            prop_assert!(given.iter().zip(exact).all(|(&given, exact)| given == DONT_CARE || given == exact));
        }
        prop_assert_eq!(responses.row(vectors.len()), response(&circuit, vectors.row(0), &[]));
    }
}
