//! CONT (Takamatsu and Kinoshita, 1989) on value sets: PODEM that changes its target.
//!
//! A conflict shows that the inputs chosen so far are no use for the target. They may still be most
//! of a test for another open fault. So instead of taking them back, the search goes on from them
//! with the fault that they suit best. Only when they suit none does it backtrack, as PODEM does.

use std::cmp::Reverse;

use super::podem::Podem;
use super::symbolic::{Assumptions, Guide, Implications, Outcome, Search, Strategy};
use crate::fault::Fault;
use crate::pattern::Cube;

#[derive(Default)]
pub(crate) struct Cont(Podem);

impl Strategy for Cont {
    const NAME: &'static str = "cont";

    fn decide(&mut self, state: &mut Implications, guide: &mut Guide) -> Option<Assumptions> {
        self.0.decide(state, guide)
    }

    fn search_any<'f>(
        search: &mut Search<Self>,
        cube: &Cube,
        faults: impl Iterator<Item = Fault<'f>>,
    ) -> Option<(usize, Cube)> {
        let mut faults = faults.enumerate();
        let (mut target, mut inputs) = (faults.next()?, cube.clone());
        let mut waiting: Vec<_> = faults.collect();
        while !search.stop.is_due() {
            match advance(search, &mut inputs, target.1) {
                Outcome::Found => return Some((target.0, inputs)),
                Outcome::GaveUp => rank(search, &inputs, &mut waiting),
                Outcome::Refuted if target.0 == 0 => return None,
                Outcome::Refuted => {}
            }
            target = waiting.pop()?;
        }
        None
    }
}

/// Decides inputs for `fault` up to a test, or up to the first conflict. `Refuted` means that
/// implication alone rules the fault out, and then `inputs` stay as they are.
fn advance(search: &mut Search<Cont>, inputs: &mut Cube, fault: Fault) -> Outcome {
    for excitation in search.start(inputs, fault) {
        let (outcome, _) = search.attempt(excitation, 0, 0);
        if outcome != Outcome::Refuted {
            *inputs = search.state.network.inputs();
            return outcome;
        }
    }
    Outcome::Refuted
}

/// Keeps the faults that `inputs` can excite, and puts the best last: one that they excite
/// already, and of those the nearest to an output.
fn rank(search: &mut Search<Cont>, inputs: &Cube, waiting: &mut Vec<(usize, Fault)>) {
    search.state.start(inputs, &[]);
    let network = &search.state.network;
    let effect = |fault: Fault| {
        let fault = fault.as_line_fault().expect("faults with guards have been refused");
        network.read(fault.line).map_faulty(|value| fault.map.apply(value))
    };
    waiting.retain(|&(_, fault)| effect(fault).may_differ());
    waiting.sort_by_cached_key(|&(_, fault)| {
        let distance = search.measures.distance(network.circuit.fault_site(fault.line));
        (effect(fault).differs(), Reverse(distance))
    });
}
