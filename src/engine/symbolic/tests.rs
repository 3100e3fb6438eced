use fastrand::Rng;
use proptest::prelude::*;

use super::Testability;
use crate::calculus::DCube;
use crate::engine::Engine;
use crate::engine::gd::Gd;
use crate::engine::podem::Podem;
use crate::engine::tests::check_engine;
use crate::pattern::Cube;
use crate::stop::Stop;
use crate::testing::{all_vectors, cases, every_fault, random_circuit, tests_of};
use crate::{Circuit, ExplainOptions, Explanation, FaultList, explain};

fn members(circuit: &Circuit, cube: &Cube) -> Vec<Vec<u8>> {
    let is_inside = |row: &&[u8]| row.iter().zip(&cube.0).all(|(&value, set)| set.contains(value));
    all_vectors(circuit).rows().filter(is_inside).map(<[u8]>::to_vec).collect()
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn podem_agrees_with_truth_tables(seed: u64) {
        let (circuit, stop) = (&random_circuit(seed), &Stop::default());
        check_engine(circuit, &mut Podem::new(circuit, &Testability::of(circuit), u64::MAX, stop), seed);
    }

    #[test]
    fn gd_agrees_with_truth_tables(seed: u64) {
        let (circuit, stop) = (&random_circuit(seed), &Stop::default());
        check_engine(circuit, &mut Gd::new(circuit, &Testability::of(circuit), u64::MAX, stop), seed);
    }

    #[test]
    fn an_explanation_gives_only_tests_or_a_reason_for_each_change(seed: u64) {
        let circuit = &random_circuit(seed);
        let faults = every_fault(circuit, seed);
        for id in Rng::with_seed(seed).choose_multiple(faults.ids(), 12) {
            let (name, tests) = (faults.name(circuit, id), tests_of(circuit, faults.get(id)));
            match explain(circuit, &name, &ExplainOptions::default()).unwrap() {
                Explanation::Test { steps, sequence, test } => {
                    let vectors = members(circuit, &test.to_inputs(circuit).unwrap());
                    assert!(!vectors.is_empty(), "{name}");
                    assert!(vectors.iter().all(|vector| tests.contains(vector)), "{name}: {test}");
                    let is_held = |(_, cube): &(_, DCube)| sequence.intersection(cube) == Some(sequence.clone());
                    assert!(steps.iter().all(is_held), "{name}: {sequence}");
                }
                Explanation::Untestable(reasons) => {
                    assert!(tests.is_empty(), "{name}");
                    assert_eq!(reasons.len(), faults.get(id).map.changed().len());
                }
                Explanation::Aborted => panic!("{name} was aborted"),
            }
        }
    }
}

#[test]
fn both_engines_pack_faults_of_separate_gates_into_one_cube() {
    let text = "RADIX(3)\nINPUT(a)\nINPUT(b)\nINPUT(c)\nINPUT(d)\nOUTPUT(f)\nOUTPUT(g)\n\
                f = MIN(a, b)\ng = MAX(c, d)";
    let circuit = &Circuit::parse(text).unwrap();
    let faults = FaultList::named(circuit, ["a/change2-1", "c/change0-1", "b/change0-1"]).unwrap();
    let faults: Vec<_> = faults.ids().map(|id| faults.get(id)).collect();
    let (measures, stop) = (&Testability::of(circuit), &Stop::default());
    let engines: [&mut dyn Engine; 2] =
        [&mut Podem::new(circuit, measures, 100, stop), &mut Gd::new(circuit, measures, 100, stop)];
    for engine in engines {
        let first = engine.search(faults[0]).into_test().unwrap();
        let both = engine.extend(&first, faults[1]).unwrap();
        assert_eq!(both.to_string(), "2 2 0 0");
        assert_eq!(engine.extend(&both, faults[2]), None);
    }
}

/// The example of `docs/podem.md`.
#[test]
fn podem_keeps_every_value_that_serves() {
    let text = "RADIX(4)\nINPUT(x)\nINPUT(y)\nINPUT(z)\nOUTPUT(f)\nm = MIN(x, y)\nf = MAX(m, z)";
    let circuit = &Circuit::parse(text).unwrap();
    let faults = FaultList::named(circuit, ["x/change1-2"]).unwrap();
    let (measures, stop) = (&Testability::of(circuit), &Stop::default());
    let fault = faults.get(faults.ids().next().unwrap());
    let test = Podem::new(circuit, measures, 0, stop).search(fault).into_test();
    assert_eq!(test.unwrap().to_string(), "1 {2,3} {0,1}");
}
