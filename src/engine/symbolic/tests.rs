use fastrand::Rng;
use proptest::prelude::*;

use super::Testability;
use crate::calculus::DCube;
use crate::engine::gd::Gd;
use crate::engine::podem::Podem;
use crate::engine::tests::{check_engine, members};
use crate::engine::{CubeEngine, CubeSearch, Verdict};
use crate::fault::Fault;
use crate::pattern::Cube;
use crate::stop::Stop;
use crate::testing::{cases, every_fault, random_circuit, tests_of};
use crate::{Circuit, ExplainOptions, Explanation, FaultList, explain};

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn podem_agrees_with_truth_tables(seed: u64) {
        let (circuit, stop) = (&random_circuit(seed), &Stop::default());
        let measures = &Testability::of(circuit);
        let mut engine = CubeEngine::new(Podem::new(circuit, measures, stop), circuit.input_radices());
        check_engine(circuit, &mut engine, seed);
    }

    #[test]
    fn gd_agrees_with_truth_tables(seed: u64) {
        let (circuit, stop) = (&random_circuit(seed), &Stop::default());
        let measures = &Testability::of(circuit);
        let mut engine = CubeEngine::new(Gd::new(circuit, measures, stop), circuit.input_radices());
        check_engine(circuit, &mut engine, seed);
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
                    assert_eq!(reasons.len(), faults.line_fault(id).map.changed().len());
                }
                Explanation::Aborted => panic!("{name} was aborted"),
            }
        }
    }
}

#[test]
fn both_engines_compact_faults_of_separate_gates_into_one_cube() {
    let text = "RADIX(3)\nINPUT(a)\nINPUT(b)\nINPUT(c)\nINPUT(d)\nOUTPUT(f)\nOUTPUT(g)\n\
                f = MIN(a, b)\ng = MAX(c, d)";
    let circuit = &Circuit::parse(text).unwrap();
    let faults = FaultList::named(circuit, ["a/change2-1", "c/change0-1", "b/change0-1"]).unwrap();
    let faults: Vec<_> = faults.ids().map(|id| faults.get(id)).collect();
    let (measures, stop) = (&Testability::of(circuit), &Stop::default());
    check(Podem::new(circuit, measures, stop), circuit, &faults);
    check(Gd::new(circuit, measures, stop), circuit, &faults);

    fn check(mut search: impl CubeSearch, circuit: &Circuit, faults: &[Fault]) {
        let first =
            test_within(&mut search, &Cube::universe(circuit.input_radices()), faults[0], 100);
        let both = test_within(&mut search, &first.unwrap(), faults[1], 4).unwrap();
        assert_eq!(both.to_string(), "2 2 0 0");
        assert_eq!(test_within(&mut search, &both, faults[2], 4), None);
    }
}

fn test_within(
    search: &mut impl CubeSearch,
    cube: &Cube,
    fault: Fault,
    limit: u64,
) -> Option<Cube> {
    if let (Verdict::Test(test), _) = search.search(cube, fault, limit) { Some(test) } else { None }
}

/// The example of `docs/podem.md`.
#[test]
fn podem_keeps_every_value_that_serves() {
    let text = "RADIX(4)\nINPUT(x)\nINPUT(y)\nINPUT(z)\nOUTPUT(f)\nm = MIN(x, y)\nf = MAX(m, z)";
    let circuit = &Circuit::parse(text).unwrap();
    let faults = FaultList::named(circuit, ["x/change1-2"]).unwrap();
    let (measures, stop) = (&Testability::of(circuit), &Stop::default());
    let fault = faults.get(faults.ids().next().unwrap());
    let universe = &Cube::universe(circuit.input_radices());
    let test = test_within(&mut Podem::new(circuit, measures, stop), universe, fault, 0);
    assert_eq!(test.unwrap().to_string(), "1 {2,3} {0,1}");
}
