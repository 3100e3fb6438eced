use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use proptest::prelude::*;

use super::Sweep;
use super::diagram::{Diagram, Variable};
use super::numbering::REJECT;
use crate::engine::structural::Network;
use crate::fault::FaultId;
use crate::lowering::Lowering;
use crate::stop::Stop;
use crate::testing::arithmetic::divider;
use crate::testing::models::{Case, Model};
use crate::testing::{all_vectors, cases, detects, every_fault, random_circuit_over};
use crate::tuning::{TUNING, Thresholds};
use crate::{Circuit, FaultList};

type Vectors = BTreeSet<BTreeMap<Variable, bool>>;

/// Follows every path, and checks that the diagram is as small as its order allows.
fn vectors_of(diagram: &Diagram) -> Vectors {
    let mut paths = vec![(0, BTreeMap::new())];
    for (&variable, layer) in diagram.variables.iter().zip(&diagram.layers) {
        assert_eq!(BTreeSet::from_iter(layer).len(), layer.len(), "equal nodes");
        assert_eq!(BTreeSet::from_iter(paths.iter().map(|it| it.0)).len(), layer.len(), "orphans");
        assert!(!layer.contains(&[REJECT; 2]), "a dead end");
        let extend = |(node, vector): (u32, BTreeMap<_, _>)| {
            let children = layer[node as usize].into_iter().zip([false, true]);
            children.filter(|&(child, _)| child != REJECT).map(move |(child, value)| {
                (child, vector.clone().into_iter().chain([(variable, value)]).collect())
            })
        };
        paths = paths.into_iter().flat_map(extend).collect();
    }
    assert_eq!(diagram.size, diagram.layers.iter().map(Vec::len).sum::<usize>());
    paths.into_iter().map(|(_, vector)| vector).collect()
}

/// Does one operation to both. `new` is no variable of theirs yet.
fn change(diagram: &mut Diagram, vectors: Vectors, new: Variable, random: &mut Rng) -> Vectors {
    let (variables, count) = (diagram.variables.clone(), diagram.variables.len());
    let with = |mut vector: BTreeMap<_, _>, value| {
        vector.insert(new, value);
        vector
    };
    let operands = random.usize(1..=4);
    let mut levels = random.choose_multiple(0..count, operands);
    levels.sort_unstable();
    let vectors = vectors.into_iter();
    match if count < 2 { 0 } else { random.u8(3 * u8::from(count > 7)..9) } {
        0..=2 => {
            diagram.insert(random.usize(..=count), new);
            vectors.flat_map(|it| [with(it.clone(), false), with(it, true)]).collect()
        }
        3 | 4 => {
            let table = random.u16(..) >> (16 - (1 << levels.len()));
            diagram.define(new, &levels, table);
            let define = |vector: BTreeMap<_, bool>| {
                let bits = levels.iter().rev().map(|&level| u32::from(vector[&variables[level]]));
                let row = bits.fold(0, |row, bit| 2 * row + bit);
                with(vector, table >> row & 1 == 1)
            };
            vectors.map(define).collect()
        }
        5 => {
            let wanted: Vec<_> = levels.iter().map(|&level| (level, random.bool())).collect();
            diagram.require_any(&wanted);
            let has_any =
                |it: &BTreeMap<_, _>| wanted.iter().any(|&(at, value)| it[&variables[at]] == value);
            vectors.filter(has_any).collect()
        }
        6 | 7 => {
            let level = random.usize(..count);
            diagram.remove(level);
            let others =
                |it: BTreeMap<_, _>| it.into_iter().filter(|it| it.0 != variables[level]).collect();
            vectors.map(others).collect()
        }
        _ => {
            let before = diagram.size;
            diagram.sift_all(&Stop::default());
            assert!(diagram.size <= before);
            vectors.collect()
        }
    }
}

/// The faults that one whole sweep proves untestable, ascending.
fn proved(circuit: &Circuit, faults: &FaultList, thresholds: Thresholds) -> Vec<FaultId> {
    let stop = &Stop::default();
    let network = Network::of(circuit, thresholds, stop).unwrap();
    let (mut sweep, mut proved) =
        (Sweep::new(&network, faults, &Vec::from_iter(faults.ids())), vec![]);
    while !sweep.is_done() {
        proved.extend(sweep.advance(1000, stop).0);
    }
    proved.sort_unstable();
    proved
}

/// With room for its diagrams it proves exactly these, and with little room no others.
fn check(circuit: &Circuit, faults: &FaultList, untestable: &[FaultId]) {
    let found = proved(circuit, faults, TUNING.thresholds);
    for id in faults.ids() {
        assert_eq!(found.contains(&id), untestable.contains(&id), "{}", faults.name(circuit, id));
    }
    assert!(proved(circuit, faults, Thresholds::LOW).iter().all(|id| untestable.contains(id)));
}

fn without_test(circuit: &Circuit, faults: &FaultList) -> Vec<FaultId> {
    let vectors = all_vectors(circuit);
    faults
        .ids()
        .filter(|&id| !vectors.rows().any(|it| detects(circuit, it, faults.get(id))))
        .collect()
}

#[test]
fn it_finds_the_untestable_faults_of_dividers() {
    for (radix, digits) in [(2, 3), (3, 2)] {
        let circuit = &divider(radix, digits);
        let faults = &FaultList::new(circuit, &Default::default()).unwrap();
        let untestable = without_test(circuit, faults);
        assert!(!untestable.is_empty());
        check(circuit, faults, &untestable);
    }
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn a_diagram_changes_as_its_set_of_vectors_does(seed: u64) {
        let (mut diagram, random) = (Diagram::default(), &mut Rng::with_seed(seed));
        let mut vectors = Vectors::from([BTreeMap::new()]);
        for new in 0..100 {
            vectors = change(&mut diagram, vectors, new, random);
            prop_assert_eq!(diagram.is_empty, vectors.is_empty());
            if vectors.is_empty() {
                break;
            }
            prop_assert_eq!(&vectors_of(&diagram), &vectors);
            for (level, variable) in diagram.variables.iter().enumerate() {
                let is_constant = |&value: &bool| vectors.iter().all(|it| it[variable] == value);
                prop_assert_eq!(diagram.constant(level), [false, true].into_iter().find(is_constant));
            }
        }
    }

    #[test]
    fn it_finds_the_untestable_maps(seed: u64) {
        let radices: &[usize] = [&[2][..], &[3], &[2, 3, 4]][seed as usize % 3];
        let circuit = &random_circuit_over(&mut Rng::with_seed(seed), radices, 64, 24 / radices.len());
        let faults = &every_fault(circuit, seed);
        check(circuit, faults, &without_test(circuit, faults));
    }

    #[test]
    fn no_fault_of_any_model_that_it_proves_has_a_test(seed: u64) {
        for case in Model::ALL.map(|model| Case::new(seed, model, model.takes_two_cycles())) {
            let lowering = Lowering::of(&case.circuit, &case.faults).unwrap();
            let thresholds = if seed.is_multiple_of(4) { Thresholds::LOW } else { TUNING.thresholds };
            for id in proved(lowering.circuit(), lowering.faults(), thresholds) {
                prop_assert!(case.tests_of(id).is_empty(), "{}", case.faults.name(&case.circuit, id));
            }
        }
    }
}
