//! A circuit and its faults as simulation and search take them: with a tree for each wide gate.

use crate::circuit::Line;
use crate::{Circuit, FaultList};

/// The faults keep their order. The lines inside a tree have none.
pub(crate) struct Decomposition {
    pub(crate) circuit: Circuit,
    pub(crate) faults: FaultList,
    /// By line: the one that it stands for, unless it lies inside a tree.
    originals: Vec<Option<Line>>,
}

impl Decomposition {
    /// None if no gate is wide.
    pub(crate) fn of(original: &Circuit, faults: &FaultList) -> Option<Self> {
        let (circuit, lines) = original.decomposed()?;
        let mut originals = vec![None; circuit.all_line_count()];
        (0..).zip(&lines).for_each(|(old, new)| originals[new.index()] = Some(Line(old)));
        Some(Self { faults: faults.moved_to(&circuit, &lines), circuit, originals })
    }

    /// The circuit and faults of `decomposition`, or else the originals.
    pub(crate) fn or<'a>(
        decomposition: &'a Option<Self>,
        circuit: &'a Circuit,
        faults: &'a FaultList,
    ) -> (&'a Circuit, &'a FaultList) {
        decomposition.as_ref().map_or((circuit, faults), |it| (&it.circuit, &it.faults))
    }

    pub(crate) fn original(&self, line: Line) -> Option<Line> {
        self.originals[line.index()]
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use proptest::prelude::*;

    use super::*;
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
                let trees = Decomposition::of(&circuit, &faults).unwrap();
                prop_assert!(trees.circuit.gates().all(|gate| trees.circuit.fanins(gate).len() == 2));
                for id in random.choose_multiple(faults.ids(), 20) {
                    let (old, new) = (faults.get(id), trees.faults.get(id));
                    prop_assert_eq!(trees.original(new.line), Some(old.line));
                    for vector in all_vectors(&circuit).rows() {
                        let expected = response(&circuit, vector, &[old]);
                        prop_assert_eq!(response(&trees.circuit, vector, &[new]), expected);
                    }
                }
            }
        }
    }
}
