use fastrand::Rng;
use proptest::prelude::*;

use super::{Basis, Circuit};
use crate::testing::{all_vectors, cases, response};

#[test]
fn a_net_with_several_fanouts_has_a_branch_for_each() {
    let text = "INPUT(a)\nINPUT(b)\nOUTPUT(n)\nq = DFF(f)\nn = AND(a, a, b)\nf = OR(n, q)";
    let circuit = Circuit::parse(text).unwrap();
    let mut names: Vec<_> = circuit.lines().map(|line| circuit.line_name(line)).collect();
    names.sort();
    assert_eq!(names, ["a", "a@n.1", "a@n.2", "b", "f", "n", "n@f.1", "n@out", "q"]);
    assert_eq!(Vec::from_iter(circuit.input_names()), ["a", "b", "q"]);
    assert_eq!(Vec::from_iter(circuit.output_names()), ["n", "q.next"]);
}

fn random_bench(random: &mut Rng) -> Circuit {
    let mut text = "INPUT(n0)\nINPUT(n1)\nINPUT(n2)\n".to_owned();
    for net in 3..12 {
        let (a, b) = (random.usize(..net), random.usize(..net));
        let gate =
            random.choice(["AND", "OR", "NAND", "NOR", "XOR", "XNOR", "NOT", "BUFF"]).unwrap();
        let second = if matches!(gate, "NOT" | "BUFF") { String::new() } else { format!(", n{b}") };
        text += &format!("OUTPUT(n{net})\nn{net} = {gate}(n{a}{second})\n");
    }
    Circuit::parse(&text).unwrap()
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn lifting_keeps_the_lines_and_the_binary_behaviour(seed: u64) {
        let binary = random_bench(&mut Rng::with_seed(seed));
        // In a field of odd order 1 + 1 is not 0, so XOR leaves the two levels.
        for (radix, basis, one) in [(3, Basis::MinMax, 2), (6, Basis::MinMax, 5), (8, Basis::Gf, 1)] {
            let lifted = binary.clone().lift(radix, basis).unwrap();
            prop_assert_eq!(lifted.line_count(), binary.line_count());
            let scaled = |row: &[u8]| Vec::from_iter(row.iter().map(|bit| bit * one));
            for vector in all_vectors(&binary).rows() {
                prop_assert_eq!(response(&lifted, &scaled(vector), &[]), scaled(&response(&binary, vector, &[])));
            }
        }
    }
}
