use fastrand::Rng;
use proptest::prelude::*;

use super::exchange::Exchange;
use super::{Bound, Problem};
use crate::engine::structural::{Network, Solver, Solvers};
use crate::sim::Simulator;
use crate::stop::Stop;
use crate::testing::arithmetic::adder;
use crate::testing::{all_vectors, cases, detects, random_circuit_over};
use crate::tuning::TUNING;
use crate::{Circuit, Effort, FaultList, Options, TestSet, generate};

fn generated(circuit: &Circuit, model: &str, effort: Effort) -> (FaultList, TestSet) {
    let faults = FaultList::new(circuit, &model.parse().unwrap()).unwrap();
    let tests = generate(circuit, &faults, &Options { effort, ..Options::default() }).unwrap();
    (faults, tests)
}

/// Its targets are the faults that `tests` detect.
fn with_problem(circuit: &Circuit, faults: &FaultList, tests: &TestSet, check: impl Fn(&Problem)) {
    let (stop, simulator) = (&Stop::default(), &Simulator::new(circuit));
    let network = &Network::of(circuit, TUNING.thresholds, stop).unwrap();
    let is_detected =
        |&id: &_| tests.patterns.rows().any(|it| detects(circuit, it, faults.get(id)));
    let (meter, make) = (&Default::default(), &|| Solver::new(network, stop));
    let (targets, solvers) =
        (faults.ids().filter(is_detected).collect(), &Solvers::new(meter, make));
    check(&Problem::new(faults, targets, simulator, (network, solvers), stop));
}

#[test]
fn the_quick_bound_of_a_tree_is_its_minimum() {
    let names = |prefix: &str, count| {
        Vec::from_iter((0..count).map(|it| format!("{prefix}{it}"))).join(", ")
    };
    let mut text = format!("OUTPUT(f)\nf = NOR({})\n", names("and", 90));
    for gate in 0..90 {
        let inputs = names(&format!("x{gate}_"), if gate == 7 { 120 } else { 2 });
        text += &format!("INPUT({inputs})\nand{gate} = AND({inputs})\n");
    }
    let (_, tests) = generated(&Circuit::parse(&text).unwrap(), "stuck", Effort::Fast);
    // One for each input of the widest AND, and one for each input of the NOR.
    assert_eq!((tests.lower_bound, tests.witness.len()), (120 + 90, 120 + 90));
}

#[test]
fn exchange_shrinks_the_set_of_an_array_and_loses_no_fault() {
    let circuit = &adder(3, 24);
    let (faults, tests) = &generated(circuit, "all", Effort::Fast);
    with_problem(circuit, faults, tests, |problem| {
        let steps = 2_000_000;
        let mut exchange =
            Exchange::new(problem, &tests.patterns, steps, Rng::with_seed(1)).unwrap();
        let smaller = exchange.advance(&tests.patterns, 0, steps).unwrap();
        assert!(3 * smaller.len() <= 2 * tests.patterns.len(), "{}", smaller.len());
        for &id in &problem.targets {
            assert!(smaller.rows().any(|pattern| detects(circuit, pattern, faults.get(id))));
        }
    });
}

fn bound_by_windows(problem: &Problem, most_vectors: usize) -> usize {
    let (mut bound, detectors) =
        (Bound::default(), problem.first_detections(&all_vectors(problem.circuit())));
    bound.raise_by_windows(problem, &detectors, usize::MAX, (most_vectors, u64::MAX));
    bound.size
}

#[test]
fn a_window_around_a_whole_circuit_gives_its_minimum() {
    let circuit = &adder(3, 2);
    let (faults, least) = &generated(circuit, "all", Effort::Max);
    assert_eq!(least.lower_bound, least.patterns.len());
    with_problem(circuit, faults, least, |problem| {
        assert_eq!(bound_by_windows(problem, 243), least.patterns.len());
    });
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn no_window_needs_more_patterns_than_a_complete_set_has(seed: u64, most_vectors in 4..40_usize) {
        let circuit = &random_circuit_over(&mut Rng::with_seed(seed), &[2, 3, 4], 48, 10);
        let (faults, tests) = &generated(circuit, ["stuck", "all", "change"][seed as usize % 3], Effort::Normal);
        with_problem(circuit, faults, tests, |problem| {
            assert!(bound_by_windows(problem, most_vectors) <= tests.patterns.len());
        });
    }
}
