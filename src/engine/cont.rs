//! CONT (Takamatsu and Kinoshita, 1989) on value sets: PODEM that changes its target.
//!
//! A conflict shows that the inputs chosen so far are no use for the target. They may still be most
//! of a test for another open fault. So instead of taking them back, the search goes on from them
//! with the fault that they suit best. Only when they suit none does it backtrack, as PODEM does.

use std::cmp::Reverse;

use super::podem::Backtrace;
use super::symbolic::{Outcome, Search};
use super::{CubeSearch, Verdict};
use crate::fault::Fault;
use crate::pattern::Cube;

pub(crate) struct Cont<'a>(pub(crate) Search<'a>);

impl Cont<'_> {
    /// Decides inputs for `fault` up to a test, or up to the first conflict. `Refuted` means that
    /// implication alone rules the fault out, and then `inputs` stay as they are.
    fn advance(&mut self, inputs: &mut Cube, fault: Fault) -> Outcome {
        let search = &mut self.0;
        for excitation in search.start(inputs, fault) {
            let (outcome, _) = search.attempt::<Backtrace>(excitation, 0, 0);
            if outcome != Outcome::Refuted {
                *inputs = search.state.network.inputs();
                return outcome;
            }
        }
        Outcome::Refuted
    }

    /// Keeps the faults that `inputs` can excite, and puts the best last: one that they excite
    /// already, and of those the nearest to an output.
    fn rank(&mut self, inputs: &Cube, waiting: &mut Vec<(usize, Fault)>) {
        let search = &mut self.0;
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
}

impl CubeSearch for Cont<'_> {
    const NAME: &'static str = "cont";

    fn search(&mut self, cube: &Cube, fault: Fault, most_backtracks: u64) -> (Verdict, u64) {
        let excitations = self.0.start(cube, fault);
        self.0.run::<Backtrace>(excitations, most_backtracks)
    }

    fn search_any<'f>(
        &mut self,
        cube: &Cube,
        faults: impl Iterator<Item = Fault<'f>>,
    ) -> Option<(usize, Cube)> {
        let mut faults = faults.enumerate();
        let (mut target, mut inputs) = (faults.next()?, cube.clone());
        let mut waiting: Vec<_> = faults.collect();
        while !self.0.stop.is_due() {
            match self.advance(&mut inputs, target.1) {
                Outcome::Found => return Some((target.0, inputs)),
                Outcome::GaveUp => self.rank(&inputs, &mut waiting),
                Outcome::Refuted if target.0 == 0 => return None,
                Outcome::Refuted => {}
            }
            target = waiting.pop()?;
        }
        None
    }
}
