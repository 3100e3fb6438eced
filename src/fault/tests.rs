use proptest::prelude::*;

use super::{Classes, FaultKind, FaultList, FaultModel};
use crate::Circuit;
use crate::logic::Radix;
use crate::testing::{all_vectors, cases, every_fault, random_circuit, response};

fn radix(count: usize) -> Radix {
    Radix::new(count).unwrap()
}

#[test]
fn each_model_has_its_number_of_kinds() {
    let counts = [("stuck", 4), ("shift", 6), ("window", 5), ("change", 12), ("all", 15)];
    for (name, count) in counts.into_iter().chain([("stuck,shift,stuck", 10), ("map0022", 1)]) {
        assert_eq!(name.parse::<FaultModel>().unwrap().kinds(radix(4)).len(), count, "{name}");
    }
}

#[test]
fn each_kind_has_its_map() {
    let maps = [
        ("sa2", [2, 2, 2, 2]),
        ("shift+2", [2, 3, 2, 3]),
        ("shift-1", [0, 0, 1, 2]),
        ("window1-2", [1, 1, 2, 2]),
        ("change2-3", [0, 1, 3, 3]),
        ("map0022", [0, 0, 2, 2]),
    ];
    for (name, values) in maps {
        assert_eq!(
            FaultKind::parse_for(name, radix(4)).unwrap().map(radix(4)).unwrap().values(),
            values
        );
    }
}

#[test]
fn kinds_that_change_nothing_or_leave_the_range_are_refused() {
    for name in ["sa4", "shift+4", "shift+0", "window0-3", "change1-1", "map0123", "map00", "sa"] {
        assert!(FaultKind::parse_for(name, radix(4)).is_err(), "{name}");
    }
}

#[test]
fn of_the_stuck_faults_of_min_only_those_at_zero_are_equivalent() {
    let circuit = Circuit::parse("RADIX(3)\nINPUT(a)\nINPUT(b)\nOUTPUT(f)\nf = MIN(a, b)").unwrap();
    let faults = FaultList::new(&circuit, &FaultModel::default()).unwrap();
    assert_eq!((faults.len(), Classes::of(&circuit, &faults).targets().len()), (9, 7));
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn faults_of_one_class_give_the_same_responses(seed: u64) {
        let circuit = random_circuit(seed);
        let (faults, vectors) = (every_fault(&circuit, seed), all_vectors(&circuit));
        let classes = Classes::of(&circuit, &faults);
        let pairs = faults.ids().map(|id| [id, classes.targets()[classes.class_of(id)]]);
        for pair in pairs.filter(|[fault, target]| fault != target) {
            for vector in vectors.rows() {
                let [own, targets] = pair.map(|id| response(&circuit, vector, &[faults.get(id)]));
                prop_assert_eq!(own, targets, "{}", faults.name(&circuit, pair[0]));
            }
        }
    }

    #[test]
    fn every_name_reads_back_as_its_fault(seed: u64) {
        let circuit = random_circuit(seed);
        let faults = every_fault(&circuit, seed);
        let read = FaultList::named(&circuit, faults.names(&circuit)).unwrap();
        prop_assert_eq!(read.len(), faults.len());
        for id in faults.ids() {
            prop_assert_eq!((read.get(id).line, read.kind(id)), (faults.get(id).line, faults.kind(id)));
        }
    }
}
