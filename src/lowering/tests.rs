use fastrand::Rng;
use proptest::prelude::*;

use super::Lowering;
use crate::logic::{DONT_CARE, Gate, ValueSet};
use crate::testing::{all_vectors, cases, every_fault, response};
use crate::tuning::TUNING;
use crate::{Circuit, simulate};

/// Two gates of one kind over few nets, so that most pins are branches, and one feeds the other.
fn wide_circuit(keyword: &str, radix: usize, random: &mut Rng) -> Option<Circuit> {
    let mut pins = |nets: &[&str]| {
        let names = (0..TUNING.simulation.gate_inputs + random.usize(1..9))
            .map(|_| nets[random.usize(..nets.len())]);
        names.collect::<Vec<_>>().join(", ")
    };
    let (first, second) = (pins(&["a", "b"]), pins(&["a", "b", "f"]));
    let text = format!(
        "RADIX({radix})\nINPUT(a, b, c)\nOUTPUT(f, g)\n\
         f = {keyword}({first})\ng = {keyword}({second}, c)"
    );
    Circuit::parse(&text).ok()
}

proptest! {
    #![proptest_config(cases(6))]

    #[test]
    fn every_fault_of_every_wide_gate_keeps_its_responses(seed: u64, radix in 2..=5_usize) {
        let random = &mut Rng::with_seed(seed);
        for (keyword, _) in Gate::PLAIN.iter().filter(|(_, gate)| *gate != Gate::Mux) {
            let Some(circuit) = wide_circuit(keyword, radix, random) else { continue };
            let faults = every_fault(&circuit, seed);
            let trees = Lowering::of(&circuit, &faults).unwrap();
            prop_assert!(trees.circuit().gates().all(|gate| trees.circuit().fanins(gate).len() == 2));
            for id in random.choose_multiple(faults.ids(), 20) {
                let (old, new) = (faults.get(id), trees.faults().get(id));
                prop_assert_eq!(trees.line(old.line), new.line);
                for vector in all_vectors(&circuit).rows() {
                    let expected = response(&circuit, vector, &[old]);
                    prop_assert_eq!(response(trees.circuit(), vector, &[new]), expected);
                }
            }
        }
    }

    /// These gates are too large for one table with unknown values.
    #[test]
    fn a_large_gate_is_known_if_every_choice_gives_the_same(seed: u64, radix in 4..=6_usize) {
        let random = &mut Rng::with_seed(seed);
        for (keyword, gate) in Gate::PLAIN {
            let count = if gate == Gate::Mux { 1 + radix } else { 7 };
            let pins = Vec::from_iter((0..count).map(|_| ["a", "b", "u", "v"][random.usize(..4)]));
            let text = format!(
                "RADIX({radix})\nINPUT(a, b)\nOUTPUT(f)\nany = UNKNOWN()\n\
                 u = MUX(a, any, b{})\nv = MAX(any, b)\nf = {keyword}({})",
                ", a".repeat(radix - 2),
                pins.join(", ")
            );
            let Ok(circuit) = Circuit::parse(&text) else { continue };
            let (function, vectors) = (circuit.function(circuit.outputs()[0].net), all_vectors(&circuit));
            let (all, responses) = (ValueSet::all(function.output()), simulate(&circuit, &vectors, None).unwrap());
            for (vector, response) in vectors.rows().zip(responses.rows()) {
                let choices = |&pin: &&str| match (pin, vector[0], vector[1]) {
                    ("u", 0, _) => all,
                    ("v", _, b) if b < function.output().top() => all,
                    ("b" | "v", _, b) | ("u", 1, b) => ValueSet::only(b),
                    (_, a, _) => ValueSet::only(a),
                };
                let expected = function.eval_sets(&Vec::from_iter(pins.iter().map(choices)));
                prop_assert_eq!(response, [expected.single().unwrap_or(DONT_CARE)], "{}", text);
            }
        }
    }
}
