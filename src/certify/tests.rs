use fastrand::Rng;
use proptest::prelude::*;

use super::cnf::Cnf;
use super::miter::Miter;
use super::{CertifyOptions, Claims, Verdict, certify};
use crate::fault::Fault;
use crate::logic::{Vectors, digit};
use crate::sat::solver::Solver;
use crate::stop::Stop;
use crate::testing::{cases, every_fault, random_circuit, response};
use crate::{Circuit, FaultList};

/// Whether the vector obeys the constraints, and an observed output shows the fault.
fn detects(circuit: &Circuit, vector: &[u8], fault: Fault) -> bool {
    let (good, faulty) = (response(circuit, vector, &[]), response(circuit, vector, &[fault]));
    circuit.require_obeyed(vector).is_ok()
        && (0..good.len()).any(|at| good[at] != faulty[at] && !circuit.is_masked(at))
}

/// The formula has a solution with exactly the vectors that refute the claim.
fn assert_exact(circuit: &Circuit, faults: &[Fault]) {
    let stop = &Stop::default();
    let named = Vec::from_iter(faults.iter().map(|&fault| ("", fault)));
    let miter = Miter::new(circuit, &named, stop).unwrap();
    let mut solver = Solver::new();
    miter.cnf.clauses().for_each(|clause| solver.add_clause(clause.iter().copied()));
    let mut is_false = false;
    for vector in Vectors::over(circuit.input_radices()) {
        if circuit.require_obeyed(&vector).is_err() {
            continue;
        }
        let detected = faults.iter().filter(|&&fault| detects(circuit, &vector, fault)).count();
        let refutes = detected >= faults.len().min(2);
        let inputs = miter.columns().zip(&vector);
        let inputs = inputs.filter_map(|(signal, &it)| Some(signal?[usize::from(it)]));
        let answer = solver.solve(&Vec::from_iter(inputs), None, stop);
        assert_eq!(answer, Some(refutes), "{faults:?} under {vector:?}");
        is_false |= refutes;
    }
    assert_eq!(solver.solve(&[], None, stop), Some(is_false), "{faults:?}");
}

/// Whether the formula that calls a fault untestable can be refuted.
pub(crate) fn has_solution(circuit: &Circuit, fault: Fault) -> bool {
    let (stop, mut solver) = (&Stop::default(), Solver::new());
    let miter = Miter::new(circuit, &[("", fault)], stop).unwrap();
    miter.cnf.clauses().for_each(|clause| solver.add_clause(clause.iter().copied()));
    solver.solve(&[], None, stop).unwrap()
}

/// Checks claims of one fault, of a pair and of more.
fn assert_exact_for_some(circuit: &Circuit, seed: u64) {
    let (list, random) = (every_fault(circuit, seed), &mut Rng::with_seed(seed));
    let faults = Vec::from_iter(list.ids().map(|id| list.get(id)));
    for size in [1; 12].into_iter().chain([2, 2, 2, 3, 5]) {
        let chosen = (0..size).map(|_| faults[random.usize(..faults.len())]);
        assert_exact(circuit, &Vec::from_iter(chosen));
    }
}

fn constrained(mut circuit: Circuit, seed: u64) -> Circuit {
    let random = &mut Rng::with_seed(seed);
    let input = random.choice(circuit.inputs()).unwrap();
    let (name, value) = (circuit.name(input).to_owned(), random.u8(circuit.radix(input).values()));
    circuit.set_input(&name, &[value]).unwrap();
    if circuit.output_count() > 1 {
        let output = random.choice(circuit.output_names()).unwrap().to_owned();
        circuit.mask_output(&output).unwrap();
    }
    circuit
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn the_solutions_are_the_patterns_that_refute_the_claim(seed: u64) {
        assert_exact_for_some(&random_circuit(seed), seed);
    }

    #[test]
    fn held_inputs_and_masked_outputs_are_obeyed(seed: u64) {
        assert_exact_for_some(&constrained(random_circuit(seed), seed), seed);
    }

    #[test]
    fn each_verdict_and_each_test_is_right(seed: u64) {
        let circuit = &constrained(random_circuit(seed), seed);
        let all = every_fault(circuit, seed);
        let names = Rng::with_seed(seed).choose_multiple(all.names(circuit), 4);
        let list = Some(FaultList::named(circuit, names).unwrap());
        let claims = Claims { untestable: list.clone(), witness: list, ..Claims::default() };
        let options = CertifyOptions { each_pair: seed.is_multiple_of(2), ..Default::default() };
        let folder = tempfile::tempdir().unwrap();
        for claim in certify(circuit, &claims, folder.path(), &options).unwrap().claims {
            let list = FaultList::named(circuit, &claim.faults).unwrap();
            let shown = |it: &[u8]| list.ids().filter(|&id| detects(circuit, it, list.get(id))).count();
            let needed = if claim.name.starts_with("fault") { 1 } else { 2 };
            if let Some(test) = claim.test() {
                assert_eq!((shown(test), list.len()), (needed, needed), "{claim:?}");
            } else {
                assert_eq!(claim.verdict, Verdict::Proved);
                assert!(Vectors::over(circuit.input_radices()).all(|it| shown(&it) < needed));
            }
        }
        assert_eq!(folder.path().read_dir().unwrap().count(), 0, "there was no commit");
    }
}

#[test]
fn wide_gates_are_exact_in_every_algebra() {
    let pins = ["a", "b", "c", "g"].repeat(10).join(", ");
    let gates = "NMIN MAXCYCLE XNOR SUM PROD GFSUM GFNAND GFNOR TSUM TPROD";
    for (seed, gate) in (0..).zip(gates.split(' ')) {
        let text =
            format!("RADIX(4)\nINPUT(a, b, c)\nOUTPUT(f)\ng = NOT(c)\nf = {gate}({pins}, a)");
        assert_exact_for_some(&Circuit::parse(&text).unwrap(), seed);
    }
}

#[test]
fn a_table_a_mux_of_the_greatest_radix_and_a_flip_flop_are_exact() {
    let random = &mut Rng::with_seed(1);
    let rows = String::from_iter((0..32 * 3 * 2 * 3).map(|_| digit(random.u8(..3))));
    let data = String::from_iter((0..32).map(|_| [", a", ", t", ", q"][random.usize(..3)]));
    let text = format!(
        "RADIX(3)\nRADIX(32, s)\nRADIX(2, b)\nINPUT(s, a, b)\nOUTPUT(f)\n\
         t = TABLE[{rows}](s, a, b, q)\nf = MUX(s{data})\nq = DFF(t)"
    );
    (0..2).for_each(|seed| assert_exact_for_some(&Circuit::parse(&text).unwrap(), seed));
}

#[test]
fn the_formula_of_a_wide_gate_or_a_regular_table_is_linear_in_its_inputs() {
    let parity = String::from_iter((0..1_u32 << 16).map(|row| digit(row.count_ones() as u8 % 2)));
    for (gate, width) in [("XOR".to_owned(), 2000), (format!("TABLE[{parity}]"), 16)] {
        let pins = Vec::from_iter((0..width).map(|pin| format!("x{pin}"))).join(", ");
        let circuit = Circuit::parse(&format!("INPUT({pins})\nOUTPUT(f)\nf = {gate}({pins})"));
        let circuit = &circuit.unwrap();
        let (list, stop) = (FaultList::named(circuit, ["x0/sa0"]).unwrap(), Stop::default());
        let fault = list.get(list.ids().next().unwrap());
        let clauses = Miter::new(circuit, &[("", fault)], &stop).unwrap().cnf.clauses().count();
        assert!((width..20 * width).contains(&clauses), "{clauses} for {width} inputs");
    }
}

#[test]
fn names_stay_inside_comments_and_clauses_hold_each_variable_once() {
    let mut cnf = Cnf::default();
    let (a, b) = (cnf.variable(), cnf.variable());
    cnf.comment("good", "é\r\n1 0", &[-a, a]);
    cnf.add([b, -a, b]);
    cnf.add([a, b, -a]);
    let mut text = Vec::new();
    cnf.write(&mut text).unwrap();
    let expected = "c good \"\\u{e9}\\r\\n1 0\" -1 1\np cnf 2 1\n-1 2 0\n";
    assert_eq!(String::from_utf8(text).unwrap(), expected);
}
