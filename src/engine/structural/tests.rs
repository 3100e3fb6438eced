use fastrand::Rng;
use proptest::prelude::*;

use super::{Fit, Limits, Network, Solver};
use crate::Circuit;
use crate::stop::Stop;
use crate::testing::{
    all_vectors, cases, detects, every_fault, random_circuit, random_circuit_over, tests_of,
};

/// Many small cones over four inputs, so that each input has far more fanouts than a search meets.
fn hub_circuit(random: &mut Rng) -> Circuit {
    let mut text = format!("RADIX({})\nINPUT(a, b, c, d)\n", random.u8(2..=3));
    for cone in 0..60 {
        let mut nets = ["a", "b", "c", "d"].map(str::to_owned).to_vec();
        for depth in 0..3 {
            let gate = random.choice(["MIN", "MAX", "NMIN", "NMAX", "XOR"]).unwrap();
            let (last, other) = (&nets[nets.len() - 1], &nets[random.usize(..nets.len())]);
            text += &format!("n{cone}_{depth} = {gate}({last}, {other})\n");
            nets.push(format!("n{cone}_{depth}"));
        }
        text += &format!("OUTPUT(n{cone}_2)\n");
    }
    Circuit::parse(&text).unwrap()
}

fn small_or_deep_circuit(seed: u64) -> Circuit {
    match seed % 5 {
        4 => hub_circuit(&mut Rng::with_seed(seed)),
        0 => random_circuit_over(&mut Rng::with_seed(seed), &[2], 64, 50),
        1 => random_circuit_over(&mut Rng::with_seed(seed), &[3], 81, 30),
        _ => random_circuit(seed),
    }
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn a_lone_fault_fits_exactly_if_it_is_testable(seed: u64) {
        let circuit = small_or_deep_circuit(seed);
        let (faults, vectors, network) = (every_fault(&circuit, seed), all_vectors(&circuit), Network::of(&circuit, &Stop::default()).unwrap());
        let (mut solver, mut random) = (Solver::new(&network, &Stop::default()), Rng::with_seed(seed));
        for id in random.choose_multiple(faults.ids(), 30) {
            solver.start(vectors.row(random.usize(..vectors.len())));
            let tests = tests_of(&circuit, faults.get(id));
            match solver.add(faults.get(id), Limits::NONE) {
                Fit::Added => prop_assert!(tests.contains(&solver.pattern())),
                fit => prop_assert_eq!((fit, tests.len()), (Fit::Impossible, 0)),
            }
        }
    }

    #[test]
    fn every_vector_of_the_cube_detects_every_fault_added(seed: u64, cone in 1..30_usize) {
        let circuit = small_or_deep_circuit(seed);
        let (faults, network) = (every_fault(&circuit, seed), Network::of(&circuit, &Stop::default()).unwrap());
        let (mut solver, mut random) = (Solver::new(&network, &Stop::default()), Rng::with_seed(seed));
        solver.start(&vec![0; circuit.input_count()]);
        let mut added = Vec::new();
        for id in random.choose_multiple(faults.ids(), 60) {
            let before = solver.pattern();
            if solver.add(faults.get(id), Limits { conflicts: 3, cone }) != Fit::Added {
                prop_assert_eq!(solver.pattern(), before);
                continue;
            }
            added.push(faults.get(id));
            for vector in [solver.pattern(), solver.cube().sample(&mut random)] {
                prop_assert!(added.iter().all(|&fault| detects(&circuit, &vector, fault)));
            }
        }
    }
}
