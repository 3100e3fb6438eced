use fastrand::Rng;
use proptest::prelude::*;

use crate::calculus::fs_detectable;
use crate::testing::{cases, detects, every_fault, random_circuit, random_circuit_over, tests_of};
use crate::{Circuit, FaultList, FaultModel, FaultStatus, Method, Options, TestSet};

fn generate(circuit: &Circuit, faults: &FaultList, method: Method, seed: u64) -> TestSet {
    let takes_random = matches!(method, Method::Podem | Method::Cont | Method::Gd);
    let random_first = takes_random && seed.is_multiple_of(3);
    let options = Options { method, seed, random_first, ..Options::default() };
    crate::generate(circuit, faults, &options).unwrap()
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn each_general_method_agrees_with_truth_tables(seed: u64) {
        let circuit = &random_circuit_over(&mut Rng::with_seed(seed), &[2, 3, 4, 5], 100, 9);
        let faults = &every_fault(circuit, seed);
        let is_testable: Vec<_> =
            faults.ids().map(|id| !tests_of(circuit, faults.get(id)).is_empty()).collect();
        for method in [Method::Podem, Method::Cont, Method::Gd, Method::Sensitivity, Method::Genetic] {
            let set = generate(circuit, faults, method, seed);
            for (id, &status) in faults.ids().zip(set.coverage.statuses()) {
                let is_right = match status {
                    FaultStatus::Detected(first) => {
                        detects(circuit, set.patterns.row(first as usize), faults.get(id))
                    }
                    other => other == FaultStatus::Untestable && !is_testable[id.index()],
                };
                assert!(is_right, "{method:?}: {} is {status:?}", faults.name(circuit, id));
            }
        }
    }

    #[test]
    fn two_solutions_a_line_detect_every_fs_detectable_stuck_at_fault(seed: u64) {
        let circuit = &random_circuit(seed);
        let stuck = FaultList::new(circuit, &FaultModel::default()).unwrap();
        let names = stuck.names(circuit).zip(fs_detectable(circuit, &stuck).unwrap());
        let names: Vec<_> = names.filter_map(|(name, is_so)| is_so.then_some(name)).collect();
        prop_assume!(!names.is_empty());
        let set = generate(circuit, &FaultList::named(circuit, &names).unwrap(), Method::Sensitivity, seed);
        let credited = set.by_method.iter().find(|(method, _)| *method == "sensitivity");
        assert_eq!(credited.unwrap().1, names.len());
    }
}
