use proptest::prelude::*;

use super::{Arithmetic, Polynomial, ReedMuller};
use crate::circuit::Line;
use crate::form::behaviour::Behaviour;
use crate::form::table::Table;
use crate::form::testing::{
    RADICES, assert_complete, methods_of, random_function, synthesized, tests_by,
};
use crate::form::{Form, SynthOptions, synthesize};
use crate::logic::{DONT_CARE, Gate, Radix};
use crate::pattern::digits;
use crate::stop::Stop;
use crate::testing::{all_vectors, cases, detects, random_circuit, response, tests_of};
use crate::{Circuit, FaultList, FaultStatus, Method, Patterns, grade};

/// The function of the paper's Figure 2, written with other gates.
const FIGURE_2: &str = "
    RADIX(3)\n INPUT(x1)\n INPUT(x2)\n INPUT(x3)\n OUTPUT(f)
    two = CONST[2]()
    a = PROD(two, x2, x1)\n b = PROD(two, x3, x3)
    inner = SUM(x1, a, x3, b)
    f = PROD(x1, x2, inner)";

fn figure_2() -> Circuit {
    synthesized(&Circuit::parse(FIGURE_2).unwrap(), Form::ReedMuller, false).circuit
}

fn universal_tests(circuit: &Circuit) -> Patterns {
    Patterns::from_rows(circuit.input_count(), ReedMuller::of(circuit).unwrap().universal_tests())
}

/// The faults that give a binary XOR each of the 15 other functions of two inputs.
fn other_functions(circuit: &Circuit, xor: &str) -> FaultList {
    let tables = (0..16).filter(|&table| table != 0b0110);
    FaultList::named(circuit, tables.map(|table| format!("{xor}/TABLE[{table:04b}]"))).unwrap()
}

fn detected(circuit: &Circuit, faults: &FaultList, patterns: &Patterns) -> Vec<bool> {
    let coverage = grade(circuit, faults, patterns, &Default::default()).unwrap();
    coverage.statuses().iter().map(|status| matches!(status, FaultStatus::Detected(_))).collect()
}

fn assert_bounds_hold(source: &Circuit, radix: usize) {
    let n = source.input_count();
    for observe in [false, true] {
        let circuit = &synthesized(source, Form::ReedMuller, observe).circuit;
        let (faults, tests) = tests_by(Method::ReedMuller, circuit, "stuck");
        assert_complete(circuit, &faults, &tests);
        let universal = if radix == 2 { n + 4 } else { 4 };
        if observe {
            assert_eq!(methods_of(&tests), ["reed-muller"]);
            assert_eq!(tests.patterns.len(), universal - usize::from((radix, n) == (2, 1)));
        } else {
            assert!(methods_of(&tests).iter().all(|m| ["reed-muller", "input-pairs"].contains(m)));
            assert!(tests.patterns.len() <= universal + 2 * n);
        }
    }
}

proptest! {
    #![proptest_config(cases(16))]

    #[test]
    fn the_bounds_hold_with_every_testable_stuck_at_fault_detected(seed: u64) {
        for radix in RADICES {
            assert_bounds_hold(&random_function(seed, radix, 49), radix);
        }
    }

    /// Reddy's claim. The first four tests give each XOR all four rows, and the cascade shows it.
    #[test]
    fn four_binary_tests_detect_every_other_function_of_each_xor(seed: u64, observe: bool) {
        for rows in [2, 4, 16, 64] {
            let circuit = &synthesized(&random_function(seed, 2, rows), Form::ReedMuller, observe).circuit;
            let tests = universal_tests(circuit);
            let four = &tests.select(0..tests.len().min(4));
            for xor in circuit.gates().filter(|&gate| *circuit.gate(gate) == Gate::Xor) {
                let faults = other_functions(circuit, circuit.name(xor));
                prop_assert_eq!(detected(circuit, &faults, four), [true; 15]);
            }
        }
    }

    #[test]
    fn a_pair_exists_exactly_for_the_inputs_that_matter(seed: u64, radix in 2..=5_usize) {
        let circuit = &synthesized(&random_function(seed, radix, 81), Form::ReedMuller, false).circuit;
        let form = ReedMuller::of(circuit).unwrap();
        for input in form.variables() {
            let faults = FaultList::named(circuit, [format!("{}/sa0", circuit.name(input))]).unwrap();
            let matters = faults.ids().any(|id| !tests_of(circuit, faults.get(id)).is_empty());
            let pair = form.input_pair(input);
            prop_assert_eq!(pair.is_some(), matters);
            if let Some([a, mut b]) = pair {
                prop_assert_ne!(response(circuit, &a, &[]), response(circuit, &b, &[]));
                b[input.index()] = a[input.index()];
                prop_assert_eq!(a, b);
            }
        }
    }

    #[test]
    fn two_tests_an_input_detect_the_input_faults_of_any_circuit(seed: u64) {
        let circuit = &random_circuit(seed);
        let (faults, tests) = tests_by(Method::InputPairs, circuit, "stuck");
        assert_complete(circuit, &faults, &tests);
        let stems: Vec<_> = circuit.inputs().map(Line::stem).collect();
        for (id, status) in faults.ids().zip(tests.coverage.statuses()) {
            if let (true, FaultStatus::Detected(by)) = (stems.contains(&faults.get(id).line), status) {
                prop_assert!((*by as usize) < 2 * circuit.input_count());
            }
        }
    }
}

#[test]
fn the_bounds_hold_in_the_larger_fields() {
    for radix in [8, 9, 16] {
        (0..2).for_each(|seed| assert_bounds_hold(&random_function(seed, radix, radix), radix));
    }
}

#[test]
fn the_transform_is_right_in_every_field() {
    for field in (2..=32).filter_map(|radix| Arithmetic::of(Radix::new(radix).unwrap())) {
        let source = random_function(7, field.radix.count(), 1024);
        let table = Table::of(
            &Behaviour::normal(&source),
            0,
            (0..source.input_count()).collect(),
            &Stop::default(),
        )
        .unwrap();
        let mut polynomial = Polynomial::default();
        for (row, coefficient) in field.coefficients(&table).into_iter().enumerate() {
            let powers = table.vector(row).into_iter().enumerate().filter(|&(_, power)| power > 0);
            polynomial.add(powers.collect(), coefficient, &field);
        }
        for (row, &wanted) in table.values.iter().enumerate().step_by(1 + table.values.len() / 64) {
            let values = table.vector(row).into_iter().enumerate();
            let constant = values.fold(polynomial.clone(), |p, (x, v)| p.substituted(x, v, &field));
            let found = constant.0.into_values().next().unwrap_or(0);
            assert!(wanted == found || wanted == DONT_CARE, "radix {}", field.radix);
        }
    }
}

#[test]
fn the_polynomial_is_the_papers() {
    let made = synthesized(&Circuit::parse(FIGURE_2).unwrap(), Form::ReedMuller, false);
    let polynomial = "f = x1^2 x2 + 2 x1^2 x2^2 + x1 x2 x3 + 2 x1 x2 x3^2";
    assert_eq!(made.expressions[0].to_string(), polynomial);
    assert!(made.circuit.input_names().eq(["x0", "x1", "x2", "x3"]));
}

#[test]
fn the_four_tests_miss_only_two_faults_on_input_stems() {
    let circuit = &figure_2();
    let tests = universal_tests(circuit);
    assert_eq!(tests.rows().map(digits).collect::<Vec<_>>(), ["0000", "0111", "1000", "0222"]);
    let faults = FaultList::new(circuit, &Default::default()).unwrap();
    let (untestable, missed): (Vec<_>, Vec<_>) = (faults.ids())
        .filter(|&id| !tests.rows().any(|test| detects(circuit, test, faults.get(id))))
        .partition(|&id| tests_of(circuit, faults.get(id)).is_empty());
    let names =
        |ids: Vec<_>| ids.into_iter().map(|id| faults.name(circuit, id)).collect::<Vec<_>>();
    assert_eq!(names(missed), ["x1/sa2", "x2/sa1"]);
    assert_eq!(names(untestable), ["c1/sa2", "c2/sa2"]);
}

#[test]
fn the_pair_for_x1_avoids_the_value_of_x2_that_cancels() {
    let circuit = &figure_2();
    let outputs = |x2| [0, 1, 2].map(|x1| response(circuit, &[0, x1, x2, 0], &[])[0]);
    assert_eq!((outputs(1), outputs(2)), ([0, 0, 0], [0, 1, 1]));
    let pair = ReedMuller::of(circuit).unwrap().input_pair(circuit.find_net("x1").unwrap());
    assert_eq!(pair.unwrap().map(|vector| digits(&vector)), ["0020", "0120"]);
}

#[test]
fn the_four_tests_miss_a_first_adder_that_truncates() {
    let circuit = &figure_2();
    let fault = FaultList::named(circuit, ["s1/TSUM"]).unwrap();
    assert_eq!(detected(circuit, &fault, &universal_tests(circuit)), [false]);
    assert_eq!(detected(circuit, &fault, &Patterns::from_rows(4, [[2, 1, 1, 0]])), [true]);
}

#[test]
fn an_xor_of_a_constant_has_untestable_functions_but_none_is_missed() {
    let text = "INPUT(t, a)\nOUTPUT(f)\none = CONST[1]()\ns = XOR(t, one)\nf = XOR(s, a)";
    let circuit = &Circuit::parse(text).unwrap();
    let faults = other_functions(circuit, "s");
    let testable = detected(circuit, &faults, &all_vectors(circuit));
    // Three functions differ from XOR only where its second input is 0.
    assert_eq!(testable.iter().filter(|&&it| !it).count(), 3);
    assert_eq!(detected(circuit, &faults, &universal_tests(circuit)), testable);
}

#[test]
fn the_claim_fails_for_an_xor_of_three_inputs() {
    let text = "INPUT(t, a, b)\nOUTPUT(f)\nf = XOR(t, a, b)";
    let circuit = &Circuit::parse(text).unwrap();
    // XOR, but for the row 101.
    let fault = FaultList::named(circuit, ["f/TABLE[01101101]"]).unwrap();
    assert_eq!(detected(circuit, &fault, &universal_tests(circuit)), [false]);
    assert_eq!(detected(circuit, &fault, &all_vectors(circuit)), [true]);
}

#[test]
fn other_kinds_of_fault_go_to_the_general_engine() {
    let circuit = &figure_2();
    let (faults, tests) = tests_by(Method::ReedMuller, circuit, "all,change");
    assert_complete(circuit, &faults, &tests);
    assert_eq!(methods_of(&tests)[..2], ["reed-muller", "input-pairs"]);
    assert!(methods_of(&tests).len() > 2);
    assert!(tests.notes.concat().contains("stuck-at faults only"));
}

#[test]
fn terms_that_cancel_in_a_foreign_netlist_are_seen_through() {
    let text = "RADIX(3)\nINPUT(t)\nINPUT(a)\nINPUT(b)\nOUTPUT(f)\nk = CONST[2]()
        p = PROD(a, a, a)\n q = GFPROD(k, a)\n r = PROD(b, b)\n s = SUM(p, t, q)\n f = GFSUM(r, s)";
    let circuit = &Circuit::parse(text).unwrap();
    let (faults, tests) = tests_by(Method::ReedMuller, circuit, "stuck");
    assert_complete(circuit, &faults, &tests);
    assert_eq!((tests.patterns.len(), tests.coverage.untestable()), (4, 4));
}

#[test]
fn dont_cares_lower_the_degree() {
    let source = Circuit::parse("RADIX(5)\nINPUT(x)\nOUTPUT(f)\nf = TABLE[-3-2-](x)").unwrap();
    let made = synthesized(&source, Form::ReedMuller, false);
    assert_eq!(made.expressions[0].to_string(), "f = 1 + 2 x");
}

#[test]
fn what_has_no_one_field_is_refused() {
    let refusal = |radices: &str| {
        let text = format!("{radices}\nINPUT(x)\nOUTPUT(f)\nf = LITERAL[1,1](x)");
        let source = Circuit::parse(&text).unwrap();
        synthesize(&source, Form::ReedMuller, &SynthOptions::default()).unwrap_err().to_string()
    };
    assert!(refusal("RADIX(6)").contains("radix 6 is not a prime power"));
    assert!(refusal("RADIX(3, x)").contains("`f` has radix 2 and `x` has radix 3"));
}

#[test]
fn the_gate_that_breaks_the_form_is_named() {
    for (gates, reason) in [
        ("f = MIN(a, b)", "`f` is a MIN"),
        ("p = SUM(t, a)\nf = PROD(p, b)", "`f` multiplies `p`"),
        ("p = SUM(t, a)\nq = SUM(a, b)\nf = SUM(p, q)", "`f` adds two sums"),
        ("p = PROD(a, b)\nf = SUM(a, p)", "`f` begins a cascade"),
    ] {
        let text = format!("RADIX(3)\nINPUT(t)\nINPUT(a)\nINPUT(b)\nOUTPUT(f)\n{gates}");
        let error = ReedMuller::of(&Circuit::parse(&text).unwrap()).err().unwrap();
        assert!(error.message().contains(reason), "{error}");
    }
}
