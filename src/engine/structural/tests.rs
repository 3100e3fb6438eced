use fastrand::Rng;
use proptest::prelude::*;

use super::literal::Lit;
use super::model::Model;
use super::{Candidates, Facts, Network, SharedFacts, Solver};
use crate::engine::tests::check_engine;
use crate::engine::{Engine, Fit};
use crate::stop::Stop;
use crate::testing::{
    all_vectors, cases, detects, every_fault, random_circuit, random_circuit_over, tests_of,
};
use crate::tuning::{Limits, TUNING, Thresholds};
use crate::{Circuit, FaultList};

/// Many small cones over four inputs, so that each input has far more fanouts than a search meets.
fn high_fanout_circuit(random: &mut Rng) -> Circuit {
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
        4 => high_fanout_circuit(&mut Rng::with_seed(seed)),
        0 => random_circuit_over(&mut Rng::with_seed(seed), &[2], 64, 50),
        1 => random_circuit_over(&mut Rng::with_seed(seed), &[3], 81, 30),
        _ => random_circuit(seed),
    }
}

/// Mostly with thresholds that these small circuits pass.
fn network_of(circuit: &Circuit, seed: u64) -> Network<'_> {
    let thresholds = if seed % 7 < 6 { Thresholds::LOW } else { TUNING.thresholds };
    Network::of(circuit, thresholds, &Stop::default()).unwrap()
}

/// An array multiplier of the buses `x` and `y`. Returns the nets of the product.
fn multiplier(text: &mut String, [x, y]: [&str; 2], bits: usize) -> Vec<String> {
    let mut gates = 0;
    let mut gate = |keyword: &str, a: &str, b: &str| {
        gates += 1;
        *text += &format!("{x}{y}{gates} = {keyword}({a}, {b})\n");
        format!("{x}{y}{gates}")
    };
    let mut product = vec!["zero".to_owned(); 2 * bits];
    for row in 0..bits {
        let mut carry = "zero".to_owned();
        for column in 0..bits {
            let term = gate("AND", &format!("{x}{row}"), &format!("{y}{column}"));
            let sum = &mut product[row + column];
            let (half, both) = (gate("XOR", sum, &term), gate("AND", sum, &term));
            *sum = gate("XOR", &half, &carry);
            let passed = gate("AND", &half, &carry);
            carry = gate("OR", &both, &passed);
        }
        product[row + bits] = carry;
    }
    product
}

/// `differs` is 1 where `a * b` is not `b * a`, which is nowhere, but hard to prove. `needle` is
/// also 1 where the product is 2491, which of all numbers of six bits only 47 and 53 give.
fn commutativity() -> Circuit {
    const BITS: usize = 6;
    let mut text = "OUTPUT(differs, needle)\nzero = CONST[0]()\n".to_owned();
    (0..BITS).for_each(|bit| text += &format!("INPUT(a{bit}, b{bit})\n"));
    let [ab, ba] = [["a", "b"], ["b", "a"]].map(|buses| multiplier(&mut text, buses, BITS));
    for (bit, (ab, ba)) in ab.iter().zip(&ba).enumerate() {
        let polarity = ["NOT", "BUF"][2491 >> bit & 1];
        text += &format!("d{bit} = XOR({ab}, {ba})\ne{bit} = {polarity}({ab})\n");
    }
    let all = |name| Vec::from_iter((0..2 * BITS).map(|bit| format!("{name}{bit}"))).join(", ");
    text +=
        &format!("differs = OR({})\nhit = AND({})\nneedle = OR(differs, hit)", all("d"), all("e"));
    Circuit::parse(&text).unwrap()
}

/// For each input vector, the values of all nodes.
fn models(network: &Network) -> Vec<Model> {
    let load = |vector| {
        let mut model = Model::new(network.node_count());
        model.load(network, vector);
        model
    };
    all_vectors(network.circuit).rows().map(load).collect()
}

fn assert_true_of_every_vector(facts: &Facts, models: &[Model]) {
    let clauses = facts.lemmas.iter().map(|lemma| &lemma[..]).chain(facts.constants.chunks(1));
    for clause in clauses {
        assert!(models.iter().all(|model| clause.iter().any(|&it| model.holds(it))), "{clause:?}");
    }
}

#[test]
fn lemmas_are_true_and_spare_conflicts() {
    let circuit = &commutativity();
    let faults = FaultList::named(circuit, ["d4/sa0"]).unwrap();
    let network = Network::of(circuit, TUNING.thresholds, &Stop::default()).unwrap();
    let shared = SharedFacts::default();
    let [first, second] = [(); 2].map(|()| {
        let mut solver = Solver::knowing(&network, &shared, &Stop::default());
        solver.start(&vec![0; circuit.input_count()]);
        assert_eq!(
            solver.add(faults.get(faults.ids().next().unwrap()), Limits::NONE),
            Fit::Impossible
        );
        let findings = solver.take_findings();
        assert_true_of_every_vector(&findings, &models(&network));
        shared.add([findings]);
        solver.work.conflicts
    });
    assert!(2 * second < first, "{first} conflicts, and then {second}");
}

#[test]
fn long_searches_restart_delete_clauses_and_rescale() {
    let circuit = &commutativity();
    let faults = FaultList::named(circuit, ["differs/sa0", "needle/sa0", "d5/sa0"]).unwrap();
    let Thresholds { activity_increment, conflicts_per_restart, .. } = TUNING.thresholds;
    let conflicts_per_rescaling = activity_increment.log(TUNING.structural.activity_growth) as u64;
    for thresholds in [TUNING.thresholds, Thresholds { learned_clauses: 50, ..TUNING.thresholds }] {
        let network = Network::of(circuit, thresholds, &Stop::default()).unwrap();
        for id in faults.ids() {
            let (mut solver, tests) =
                (Solver::new(&network, &Stop::default()), tests_of(circuit, faults.get(id)));
            solver.start(&vec![0; circuit.input_count()]);
            let fit = solver.add(faults.get(id), Limits::NONE);
            if faults.name(circuit, id) == "needle/sa0" {
                assert_eq!((fit, tests.len()), (Fit::Added, 2));
                assert!(tests.contains(&solver.pattern()));
                assert!(solver.work.conflicts > conflicts_per_restart, "{:?}", solver.work);
            } else {
                assert_eq!((fit, tests.len()), (Fit::Impossible, 0));
                assert!(solver.work.conflicts > conflicts_per_rescaling, "{:?}", solver.work);
            }
            if faults.name(circuit, id) == "differs/sa0" {
                assert!(solver.work.deleted_clauses > 0, "{:?}", solver.work);
            }
        }
    }
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn it_keeps_the_promises_of_an_engine(seed: u64) {
        let circuit = random_circuit(seed);
        check_engine(&circuit, &mut Solver::new(&network_of(&circuit, seed), &Stop::default()), seed);
    }

    #[test]
    fn a_lone_fault_fits_exactly_if_it_is_testable(seed: u64) {
        let circuit = small_or_deep_circuit(seed);
        let (faults, vectors, network) = (every_fault(&circuit, seed), all_vectors(&circuit), network_of(&circuit, seed));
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
    fn shared_facts_change_no_verdict(seed: u64) {
        let circuit = small_or_deep_circuit(seed);
        let (faults, vectors, network) = (every_fault(&circuit, seed), all_vectors(&circuit), network_of(&circuit, seed));
        let (shared, models, mut random) = (SharedFacts::default(), models(&network), Rng::with_seed(seed));
        let mut solver = Solver::knowing(&network, &shared, &Stop::default());
        for _ in 0..4 {
            solver.start(vectors.row(random.usize(..vectors.len())));
            for id in random.choose_multiple(faults.ids(), 10) {
                let tests = tests_of(&circuit, faults.get(id));
                match solver.without_pinning(|solver| solver.add(faults.get(id), Limits::NONE)) {
                    Fit::Added => prop_assert!(tests.contains(&solver.pattern())),
                    fit => prop_assert_eq!((fit, tests.len()), (Fit::Impossible, 0)),
                }
            }
            let findings = solver.take_findings();
            assert_true_of_every_vector(&findings, &models);
            shared.add([findings]);
        }
    }

    #[test]
    fn exactly_the_constant_nodes_are_proved_so(seed: u64) {
        let circuit = small_or_deep_circuit(seed);
        let (vectors, network) = (all_vectors(&circuit), network_of(&circuit, seed));
        let (shared, models) = (SharedFacts::default(), models(&network));
        let (mut solver, mut candidates) = (Solver::knowing(&network, &shared, &Stop::default()), Candidates::all(&network));
        let row = seed as usize % vectors.len();
        candidates.refute(&network, &vectors, row..row + 1, &Stop::default());
        solver.start(vectors.row(0));
        solver.prove_constants(&mut candidates, u64::MAX);
        for literal in (network.first_gate..network.node_count()).flat_map(|node| [Lit::good(node), !Lit::good(node)]) {
            prop_assert_eq!(solver.trail.is_true(literal), models.iter().all(|model| model.holds(literal)));
        }
    }

    #[test]
    fn every_vector_of_the_cube_detects_every_fault_added(seed: u64, cone in 1..30_usize) {
        let circuit = small_or_deep_circuit(seed);
        let (faults, network) = (every_fault(&circuit, seed), network_of(&circuit, seed));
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
