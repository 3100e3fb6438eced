use fastrand::Rng;
use proptest::prelude::*;

use super::sat::SatEngine;
use super::{Engine, Verdict};
use crate::Circuit;
use crate::pattern::Cube;
use crate::stop::Stop;
use crate::testing::{all_vectors, cases, every_fault, random_circuit, tests_of};

/// Checks an engine's verdicts and packed cubes on a sample of faults against truth tables.
pub(crate) fn check_engine(circuit: &Circuit, engine: &mut impl Engine, seed: u64) {
    let (faults, vectors) = (every_fault(circuit, seed), all_vectors(circuit));
    let assert_only_tests = |cube: &Cube, tests: &[Vec<u8>], name: &str| {
        let in_cube =
            |vector: &&[u8]| vector.iter().zip(&cube.0).all(|(&value, set)| set.contains(value));
        let mut members = vectors.rows().filter(in_cube).peekable();
        assert!(members.peek().is_some(), "{name}: the cube is empty");
        assert!(
            members.all(|vector| tests.iter().any(|test| test == vector)),
            "{name}: {cube} is no test"
        );
    };
    let mut earlier: Option<Cube> = None;
    for id in Rng::with_seed(seed).choose_multiple(faults.ids(), 40) {
        let (fault, name) = (faults.get(id), faults.name(circuit, id));
        let tests = tests_of(circuit, fault);
        if let Some(earlier) = &earlier
            && let Some(packed) = engine.extend(earlier, fault)
        {
            assert_eq!(
                packed.intersection(earlier).as_ref(),
                Some(&packed),
                "{name}: it left the cube"
            );
            assert_only_tests(&packed, &tests, &name);
        }
        match engine.search(fault) {
            Verdict::Test(cube) => assert_only_tests(earlier.insert(cube), &tests, &name),
            Verdict::Untestable => assert!(tests.is_empty(), "{name} has tests"),
            Verdict::Aborted => panic!("{name} was aborted"),
        }
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn sat_agrees_with_truth_tables(seed: u64) {
        let circuit = random_circuit(seed);
        check_engine(&circuit, &mut SatEngine::new(&circuit, &Stop::default()), seed);
    }
}
