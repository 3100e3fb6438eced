//! The forward and the backward phase: which cube is intersected next.

use smallvec::smallvec;

use crate::calculus::Symbol;
use crate::circuit::Net;
use crate::engine::symbolic::{
    Assumptions, Front, Guide, Implications, Literal, Network, Strategy, forcing_cube,
};
use crate::logic::ValueSet;

#[derive(Default)]
pub(crate) struct Gd {
    /// The gate whose output was just given a change, and whose D-cube is to be completed.
    driven: Option<Net>,
}

impl Strategy for Gd {
    const NAME: &'static str = "gd";

    fn decide(&mut self, state: &mut Implications, guide: &mut Guide) -> Option<Assumptions> {
        let mut gate = self.driven.take().filter(|&gate| state.is_unjustified(gate));
        if gate.is_none() && guide.has_restarted() {
            gate = state.next_to_justify();
        }
        if gate.is_none()
            && let Some(Front::Gates(frontier)) = state.front(Symbol::is_change)
        {
            let gate = *self.driven.insert(guide.nearest_to_output(frontier));
            return Some(output_coordinate(&state.network, gate, guide));
        }
        let gate = gate.or_else(|| state.next_to_justify())?;
        Some(pin_coordinates(&state.network, gate, guide))
    }
}

/// Of a directed D-cube of a frontier gate.
fn output_coordinate(network: &Network, gate: Net, guide: &mut Guide) -> Assumptions {
    let (good, faulty) = guide.widest_change(network.symbol(gate));
    smallvec![
        (gate, Literal::Differs(true)),
        (gate, Literal::Good(ValueSet::only(good))),
        (gate, Literal::Faulty(ValueSet::only(faulty))),
    ]
}

/// Of a cube for what an unjustified gate must put out.
fn pin_coordinates(network: &Network, gate: Net, guide: &mut Guide) -> Assumptions {
    let cube = forcing_cube(network, gate, network.symbol(gate), guide);
    cube.into_iter().map(|(pin, literal)| (network.circuit.fanins(gate)[pin], literal)).collect()
}
