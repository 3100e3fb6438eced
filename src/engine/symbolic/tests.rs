use fastrand::Rng;
use proptest::prelude::*;

use super::learning::learn;
use super::{Outcome, Search, Sharing, Strategy, Testability};
use crate::calculus::DCube;
use crate::engine::cont::Cont;
use crate::engine::gd::Gd;
use crate::engine::podem::Podem;
use crate::engine::tests::{check_engine, members};
use crate::engine::{CubeEngine, CubeSearch, Verdict};
use crate::fault::Fault;
use crate::pattern::Cube;
use crate::stop::Stop;
use crate::testing::{
    all_vectors, cases, every_fault, random_circuit, random_circuit_over, response, tests_of,
};
use crate::tuning::TUNING;
use crate::{Circuit, ExplainOptions, Explanation, FaultList, explain, explain_multiple};

/// Small circuits need no restart, so this begins as if there had been several.
fn check_late_attempts<S: Strategy>(seed: u64) {
    let random = &mut Rng::with_seed(seed);
    let (circuit, stop) = (&random_circuit_over(random, &[2, 3, 4], 128, 20), &Stop::default());
    let (faults, measures) = (every_fault(circuit, seed), &Testability::of(circuit));
    let sharing = &Sharing::of(&faults);
    let (mut search, universe) = (
        Search::<S>::new(circuit, measures, sharing, stop),
        &Cube::universe(circuit.input_radices()),
    );
    for id in random.choose_multiple(faults.ids(), 20) {
        let (name, tests) = (faults.name(circuit, id), tests_of(circuit, faults.get(id)));
        let restarts = random.u32(1..=2 * TUNING.named.restarts_before_learning);
        let (mut is_found, mut kept) = (false, Vec::new());
        for excitation in search.start(universe, faults.get(id)) {
            if search.attempt(excitation, restarts, u64::MAX).0 == Outcome::Found {
                let vectors = members(circuit, &search.state.network.inputs());
                assert!(vectors.iter().all(|vector| tests.contains(vector)), "{name}");
                is_found |= !vectors.is_empty();
            }
            let state = &mut search.state;
            if state.excite(excitation.line, excitation.good)
                && state.observe(excitation.line)
                && learn(state, usize::MAX, stop)
            {
                kept.extend(members(circuit, &state.network.inputs()));
            }
        }
        assert_eq!(is_found, !tests.is_empty(), "{name}");
        assert!(tests.iter().all(|test| kept.contains(test)), "{name}: learning lost a test");
    }
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn podem_agrees_with_truth_tables(seed: u64) {
        let (circuit, stop) = (&random_circuit(seed), &Stop::default());
        let (measures, sharing) = (&Testability::of(circuit), &Sharing::default());
        let mut engine = CubeEngine::new(Search::<Podem>::new(circuit, measures, sharing, stop), circuit.input_radices());
        check_engine(circuit, &mut engine, seed);
    }

    #[test]
    fn gd_agrees_with_truth_tables(seed: u64) {
        let (circuit, stop) = (&random_circuit(seed), &Stop::default());
        let (measures, sharing) = (&Testability::of(circuit), &Sharing::of(&every_fault(circuit, seed)));
        let mut engine = CubeEngine::new(Search::<Gd>::new(circuit, measures, sharing, stop), circuit.input_radices());
        check_engine(circuit, &mut engine, seed);
    }

    #[test]
    fn learning_and_restarts_lose_no_test(seed: u64) {
        check_late_attempts::<Podem>(seed);
        check_late_attempts::<Gd>(seed);
    }

    #[test]
    fn cont_gives_only_tests_of_the_fault_that_it_names(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let (circuit, stop) = (&random_circuit_over(random, &[2, 3], 128, 30), &Stop::default());
        let (faults, measures) = (every_fault(circuit, seed), &Testability::of(circuit));
        let sharing = &Sharing::of(&faults);
        let (mut cont, universe) = (Search::<Cont>::new(circuit, measures, sharing, stop), Cube::universe(circuit.input_radices()));
        let ids = random.choose_multiple(faults.ids(), 30);
        for offered in (0..ids.len()).map(|first| &ids[first..]) {
            if let Some((index, cube)) = cont.search_any(&universe, offered.iter().map(|&id| faults.get(id))) {
                let (vectors, tests) = (members(circuit, &cube), tests_of(circuit, faults.get(offered[index])));
                assert!(!vectors.is_empty() && vectors.iter().all(|vector| tests.contains(vector)));
            }
        }
    }

    #[test]
    fn a_multiple_fault_is_explained_as_truth_tables_have_it(seed: u64) {
        let (circuit, random) = (&random_circuit(seed), &mut Rng::with_seed(seed));
        let faults = every_fault(circuit, seed);
        let mut ids: Vec<_> = faults.ids().collect();
        for _ in 0..12 {
            random.shuffle(&mut ids);
            let chosen = &ids[..random.usize(2..=4)];
            let names: Vec<_> = chosen.iter().map(|&id| faults.name(circuit, id)).collect();
            let present: Vec<_> = chosen.iter().map(|&id| faults.get(id)).collect();
            let is_test = |row: &[u8]| response(circuit, row, &present) != response(circuit, row, &[]);
            match explain_multiple(circuit, &names, &ExplainOptions::default()).unwrap() {
                Explanation::Test { steps, sequence, test } => {
                    let vectors = members(circuit, &test.to_inputs(circuit).unwrap());
                    assert!(!vectors.is_empty() && vectors.iter().all(|row| is_test(row)), "{names:?}: {test}");
                    let is_held = |(_, cube): &(_, DCube)| sequence.intersection(cube) == Some(sequence.clone());
                    assert!(steps.iter().all(is_held), "{names:?}: {sequence}");
                }
                Explanation::Untestable(reasons) => {
                    assert!(!reasons.is_empty() && !all_vectors(circuit).rows().any(is_test), "{names:?}");
                }
                Explanation::Aborted => panic!("{names:?} was aborted"),
            }
        }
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
    let (measures, sharing, stop) =
        (&Testability::of(circuit), &Sharing::default(), &Stop::default());
    check(Search::<Podem>::new(circuit, measures, sharing, stop), circuit, &faults);
    check(Search::<Gd>::new(circuit, measures, sharing, stop), circuit, &faults);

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
    let (measures, sharing, stop) =
        (&Testability::of(circuit), &Sharing::default(), &Stop::default());
    let fault = faults.get(faults.ids().next().unwrap());
    let universe = &Cube::universe(circuit.input_radices());
    let test = test_within(
        &mut Search::<Podem>::new(circuit, measures, sharing, stop),
        universe,
        fault,
        0,
    );
    assert_eq!(test.unwrap().to_string(), "1 {2,3} {0,1}");
}

/// `f` needs `a` and `b` to be equal and to differ, which shows only when `a` has been decided.
#[test]
fn cont_keeps_the_inputs_of_a_conflict_for_a_fault_that_they_excite() {
    let text = "INPUT(a)\nINPUT(b)\nINPUT(c)\nINPUT(e)\nOUTPUT(f)\nOUTPUT(g)\nOUTPUT(h)\n\
                odd = XOR(a, b)\neven = XNOR(a, b)\nf = AND(e, odd, even)\ng = NOT(c)\nh = NOT(e)";
    let circuit = &Circuit::parse(text).unwrap();
    let (measures, sharing, stop) =
        (&Testability::of(circuit), &Sharing::default(), &Stop::default());
    let switched = |names: &[&str]| {
        let lists = names.iter().map(|name| FaultList::named(circuit, [name]).unwrap());
        let lists: Vec<_> = lists.collect();
        let faults = lists.iter().map(|list| list.get(list.ids().next().unwrap()));
        let universe = &Cube::universe(circuit.input_radices());
        Search::<Cont>::new(circuit, measures, sharing, stop)
            .search_any(universe, faults)
            .map(|(index, _)| index)
    };
    assert_eq!(switched(&["g/sa0", "h/sa1"]), Some(0));
    assert_eq!(switched(&["f/sa0", "g/sa0", "h/sa1", "g/sa1"]), Some(2));
    assert_eq!(switched(&["f/sa0", "g/sa0"]), Some(1));
    assert_eq!(switched(&["f/sa0", "h/sa0"]), None);
}

/// `D(3->0)` is the widest change of `sa0`, but two more faults have `D(1->0)`.
#[test]
fn gd_takes_the_change_that_most_faults_share() {
    let circuit = &Circuit::parse("RADIX(4)\nINPUT(a)\nOUTPUT(f)\nf = BUF(a)").unwrap();
    let (measures, stop) = (&Testability::of(circuit), &Stop::default());
    for (names, test) in [(&["a/sa0"][..], "3"), (&["a/sa0", "a/shift-1", "a/change1-0"], "1")] {
        let faults = FaultList::named(circuit, names).unwrap();
        let stuck = faults.ids().find(|&id| faults.name(circuit, id) == "a/sa0").unwrap();
        let (sharing, universe) = (&Sharing::of(&faults), &Cube::universe(circuit.input_radices()));
        let mut gd = Search::<Gd>::new(circuit, measures, sharing, stop);
        assert_eq!(test_within(&mut gd, universe, faults.get(stuck), 0).unwrap().to_string(), test);
    }
}
