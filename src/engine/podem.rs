//! PODEM (Goel, 1981) on value sets.
//!
//! Only inputs are decided. An objective, first to justify what the fault requires and then to pass
//! a gate of the D-frontier, is traced back to an input along the easiest cube of each gate and the
//! hardest pin of that cube. With `m` values a decision does not fix the input: it keeps the set of
//! values that serves the objective, and its alternative is the rest.
//!
//! Goel's algorithm only simulates a decision. Here its implications are drawn both ways, as in FAN.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::symbolic::{
    Assumptions, Front, Guide, Implications, Literal, Network, PinLiterals, Strategy, forcing_cube,
};
use crate::calculus::Symbol;
use crate::circuit::Net;

#[derive(Default)]
pub(crate) struct Podem {
    /// The objective that each gate was last traced for, and the cube chosen.
    cubes: FxHashMap<Net, (Symbol, PinLiterals)>,
}

impl Strategy for Podem {
    const NAME: &'static str = "podem";

    fn decide(&mut self, state: &mut Implications, guide: &mut Guide) -> Option<Assumptions> {
        let (mut net, mut wanted) = objective(state, guide)?;
        let (network, circuit) = (&state.network, state.network.circuit);
        if wanted.differs() {
            let (good, faulty) = guide.widest_change(wanted);
            wanted = Symbol::pair(good, faulty);
        }
        loop {
            let (pin, literal) = self.hardest_pin(network, net, wanted, guide);
            net = circuit.fanins(net)[pin];
            if circuit.is_input(net) {
                return Some(smallvec![(net, literal)]);
            }
            wanted = literal.narrow(network.symbol(net));
        }
    }
}

/// A gate, and what it should put out. None if the inputs are a test.
fn objective(state: &mut Implications, guide: &mut Guide) -> Option<(Net, Symbol)> {
    if let Some(gate) = state.next_to_justify() {
        return Some((gate, state.network.symbol(gate)));
    }
    let Front::Gates(frontier) = state.front(Symbol::differs)? else { return None };
    let gate = guide.nearest_to_output(frontier);
    Some((gate, state.network.symbol(gate).changing_part()))
}

impl Podem {
    /// A gate keeps its cube for as long as that is in reach, since deriving one for each pin of a
    /// wide gate would take cubic time.
    fn hardest_pin(
        &mut self,
        network: &Network,
        gate: Net,
        wanted: Symbol,
        guide: &mut Guide,
    ) -> (usize, Literal) {
        let fanins = network.circuit.fanins(gate);
        let can_be =
            |pin: usize, literal: Literal| !literal.narrow(network.symbol(fanins[pin])).is_empty();
        if let Some((earlier, cube)) = self.cubes.get(&gate)
            && *earlier == wanted
            && cube.iter().all(|&(pin, literal)| can_be(pin, literal))
            && let Some(&unmet) = cube.iter().find(|&&(pin, literal)| can_be(pin, !literal))
        {
            return unmet;
        }
        let cube = forcing_cube(network, gate, wanted, guide);
        let hardest = cube[0];
        self.cubes.insert(gate, (wanted, cube));
        hardest
    }
}
