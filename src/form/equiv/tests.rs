use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::testing::{cases, random_circuit_over, response};

fn verdict(first: &str, second: &str) -> Result<Verdict> {
    let [first, second] = [first, second].map(|text| Circuit::parse(text).unwrap());
    Ok(equivalence(&first, &second, &EquivOptions::default())?.verdict)
}

/// A ternary circuit with the inputs `x0`, `x1`, ..., which `ALL` in `gates` stands for.
fn wide(inputs: usize, gates: &str) -> String {
    let names: Vec<_> = (0..inputs).map(|input| format!("x{input}")).collect();
    let declared: String = names.iter().map(|name| format!("INPUT({name})\n")).collect();
    format!("RADIX(3)\n{declared}OUTPUT(f)\n{}", gates.replace("ALL", &names.join(",")))
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn each_prover_agrees_with_the_truth_tables(seed: u64, radix in 2..=4_usize) {
        let random = &mut Rng::with_seed(seed);
        let [a, b] = [1, 2].map(|gates| random_circuit_over(random, &[radix], 16, gates));
        let sides = [&a, &b].map(Behaviour::normal);
        let outputs = [&a, &b].map(|circuit| vec![circuit.output_count() - 1]);
        let variables: Vec<_> = (0..a.input_count()).collect();
        let cones = [0, 1].map(|side| sides[side].cone(&outputs[side], &variables));
        let check = Check { ports: Ports { sides, outputs, binary: Vec::new() }, cones, stop: &Stop::default() };
        let differs = |vector: &Vec<u8>| response(&a, vector, &[]).pop() != response(&b, vector, &[]).pop();
        let differ = Vectors::over(a.input_radices()).any(|vector| differs(&vector));
        let by_sat = Miter::new(&check.cones, check.stop).difference(0, false).unwrap();
        for found in [by_sat, check.compare_tables(0, variables).unwrap()] {
            prop_assert_eq!(found.as_ref().map(differs), differ.then_some(true));
        }
    }
}

#[test]
fn one_vector_among_very_many_is_found() {
    let needle =
        "l = MIN(ALL)\nh = MAX(ALL)\nsame = COMPARE(l, h)\nf = TABLE[000 010 000](l, same)";
    let Ok(Verdict::Different(example)) = verdict(&wide(40, needle), &wide(40, "f = CONST[0]()"))
    else {
        panic!("the circuits differ where all inputs are 1");
    };
    assert!(example.inputs.iter().all(|&(_, value)| value == 1));
    assert_eq!(example.outputs, [("f".to_owned(), [1, 0])]);
}

#[test]
fn a_dont_care_matches_anything_only_at_an_output() {
    let other = wide(1, "f = TABLE[021](x0)");
    let is_equal = |gates| verdict(&wide(1, gates), &other) == Ok(Verdict::Equivalent);
    assert!(is_equal("t = TABLE[0-1](x0)\nf = BUF(t)"));
    assert!(!is_equal("f = TABLE[1-1](x0)"));
    assert!(!is_equal("t = TABLE[0-1](x0)\nf = MIN(t, x0)"));
}

#[test]
fn a_test_input_is_held_unless_the_other_circuit_drives_it() {
    let plain = wide(2, "f = SUM(x0, x1)");
    let held = |value| format!("# test input x1: normal value {value}\n{plain}");
    let cycle = wide(1, "f = CYCLE[1](x0)");
    assert_eq!(verdict(&cycle, &held(1)), Ok(Verdict::Equivalent));
    assert_ne!(verdict(&cycle, &held(2)), Ok(Verdict::Equivalent));
    assert_eq!(verdict(&held(2), &plain), Ok(Verdict::Equivalent));
}

#[test]
fn ports_that_do_not_match_are_refused() {
    let one = wide(1, "f = BUF(x0)");
    for (other, reason) in [
        (wide(2, "f = BUF(x0)"), "input `x1` of the second circuit has no partner"),
        (wide(1, "f = BUF(x0)\nOUTPUT(x0)"), "output `x0` of the second circuit has no partner"),
        (one.replace("RADIX(3)", "RADIX(4)"), "`x0` has radix 3 in the first circuit and 4"),
    ] {
        assert!(verdict(&one, &other).unwrap_err().message().contains(reason));
    }
}
