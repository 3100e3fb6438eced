//! Finds the scan flip-flops that a capture does not treat as full scan would.
//!
//! Patterns assume that each flip-flop keeps its load until the clock, and then stores what its
//! logic made of the loads. A reset or a clock that patterns can change breaks the first. A gated
//! clock breaks the second, and so does data that changes before the flip-flop takes it.

use std::collections::{BTreeMap, BTreeSet};

use super::mode::{Domain, Mode, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hazard {
    /// A pattern can reset or clock it, so even its load is unknown.
    Disturbed,
    Gated,
    /// Its data comes from a clock, from an earlier edge, or from the same edge of another pin.
    Race,
}

/// `cells` holds the domain that each scan flip-flop has in a shift, `held` the pins that are
/// constant in a capture, and `rests` every clock.
pub(super) fn hazards(
    mode: &mut Mode,
    cells: &BTreeMap<usize, Domain>,
    held: &Settings,
    rests: &Settings,
) -> BTreeMap<usize, Hazard> {
    let elements = &mode.logic.elements;
    mode.set(held, Some(rests));
    let mut hazards: BTreeMap<_, _> =
        races(mode, cells, rests).into_iter().map(|cell| (cell, Hazard::Race)).collect();
    for (&cell, &domain) in cells {
        if !mode.is_never_reset(&elements[cell]) {
            hazards.insert(cell, Hazard::Disturbed);
        } else if mode.domain(&elements[cell]) != Some(domain) {
            hazards.insert(cell, Hazard::Gated);
        }
    }
    mode.add(rests, Some(rests));
    for (cell, hazard) in hazards.iter_mut().filter(|(_, hazard)| **hazard == Hazard::Gated) {
        let at_rest = elements[*cell].clock.and_then(|clock| mode.values.constant(clock));
        if at_rest != Some(cells[cell].is_trailing(rests).into()) {
            *hazard = Hazard::Disturbed;
        }
    }
    hazards
}

/// The `cells` whose data may change before they store it.
pub(super) fn races(mode: &Mode, cells: &BTreeMap<usize, Domain>, rests: &Settings) -> Vec<usize> {
    let (logic, mut racing) = (mode.logic, Vec::new());
    for &own in cells.values().collect::<BTreeSet<_>>() {
        let may_be_earlier = |other: Domain| match [other, own].map(|it| it.is_trailing(rests)) {
            [false, true] => true,
            [true, false] => false,
            _ => other != own,
        };
        let mut is_unsafe = vec![false; logic.circuit.net_count()];
        rests.keys().for_each(|&clock| is_unsafe[logic.pins[clock].0.index()] = true);
        for (&cell, &domain) in cells {
            is_unsafe[logic.elements[cell].state.index()] = may_be_earlier(domain);
        }
        mode.values.spread(&mut is_unsafe);
        let members = cells.iter().filter(|&(_, &domain)| domain == own).map(|(&cell, _)| cell);
        racing.extend(members.filter(|&cell| is_unsafe[logic.elements[cell].data.index()]));
    }
    racing
}
