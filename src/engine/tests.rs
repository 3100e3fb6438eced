use fastrand::Rng;
use proptest::prelude::*;

use super::sat::SatSearch;
use super::{CubeEngine, Engine, Fit, Test};
use crate::Circuit;
use crate::pattern::Cube;
use crate::stop::Stop;
use crate::testing::{all_vectors, cases, every_fault, random_circuit, tests_of};
use crate::tuning::Limits;

/// The vectors of a cube, ascending.
pub(crate) fn members(circuit: &Circuit, cube: &Cube) -> Vec<Vec<u8>> {
    let is_inside = |row: &&[u8]| row.iter().zip(&cube.0).all(|(&value, set)| set.contains(value));
    all_vectors(circuit).rows().filter(is_inside).map(<[u8]>::to_vec).collect()
}

/// Checks an engine against truth tables, with each of a sample of faults as secondary and as primary.
pub(crate) fn check_engine(circuit: &Circuit, engine: &mut impl Engine, seed: u64) {
    let (faults, fill) = (every_fault(circuit, seed), vec![0; circuit.input_count()]);
    let assert_only_tests = |test: Test, tests: &[Vec<u8>], name: &str| {
        let vectors = match test {
            Test::Pattern(pattern) => vec![pattern],
            Test::Cube(cube) => members(circuit, &cube),
        };
        assert!(!vectors.is_empty(), "{name}: the cube is empty");
        assert!(vectors.iter().all(|vector| tests.contains(vector)), "{name}: {vectors:?}");
    };
    let mut of_primary: Option<Vec<Vec<u8>>> = None;
    for id in Rng::with_seed(seed).choose_multiple(faults.ids(), 40) {
        let (fault, name) = (faults.get(id), faults.name(circuit, id));
        let tests = tests_of(circuit, fault);
        if let Some(mut common) = of_primary.take() {
            let may_fit = engine.may_fit(fault);
            if engine.add(fault, Limits::conflicts(8)) == Fit::Added {
                assert!(may_fit, "{name} was turned away");
                common.retain(|vector| tests.contains(vector));
            }
            assert_only_tests(engine.test(), &common, &name);
        }
        engine.start(&fill);
        match engine.add(fault, Limits::NONE) {
            Fit::Added => assert_only_tests(engine.test(), of_primary.insert(tests), &name),
            Fit::Impossible => assert!(tests.is_empty(), "{name} has tests"),
            Fit::Unknown => panic!("{name} was aborted"),
        }
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn sat_agrees_with_truth_tables(seed: u64) {
        let (circuit, stop) = (&random_circuit(seed), &Stop::default());
        let mut engine = CubeEngine::new(SatSearch::new(circuit, stop), circuit.input_radices());
        check_engine(circuit, &mut engine, seed);
    }
}
