use fastrand::Rng;
use proptest::prelude::*;

use super::{Lanes, Simulator};
use crate::logic::DONT_CARE;
use crate::stop::Stop;
use crate::testing::{all_vectors, cases, detects, every_fault, random_circuit, response};
use crate::{Patterns, simulate};

proptest! {
    #![proptest_config(cases(60))]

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
