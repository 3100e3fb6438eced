use fastrand::Rng;
use proptest::prelude::*;

use super::Lowering;
use crate::Circuit;
use crate::logic::Gate;
use crate::testing::{all_vectors, cases, every_fault, response};
use crate::tuning::TUNING;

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
}
