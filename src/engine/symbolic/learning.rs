//! Dynamic learning, as SOCRATES does it for a hard fault (Schulz and Auth, 1989), for `m` values.
//!
//! Each value of a net is tried in turn, with all its implications. A value that meets a
//! contradiction is impossible. And what follows from every value that is left holds without any
//! choice, as in recursive learning (Kunz and Pradhan, 1994).

use rustc_hash::FxHashMap;

use super::Implications;
use crate::calculus::Symbol;
use crate::circuit::Net;
use crate::logic::ValueSet;
use crate::stop::Stop;

/// Learns from the pins of so many gates, where the search has had most trouble, until nothing is
/// new. False on a contradiction.
pub(super) fn learn(state: &mut Implications, gates: usize, stop: &Stop) -> bool {
    let circuit = state.network.circuit;
    loop {
        let troubled = state.troubled_gates().into_iter().take(gates);
        let mut nets: Vec<_> = troubled.flat_map(|gate| circuit.fanins(gate)).copied().collect();
        nets.sort_unstable();
        nets.dedup();
        let before = state.mark();
        if !nets.into_iter().all(|net| stop.is_due() || try_each_value(state, net)) {
            return false;
        }
        if state.mark() == before {
            return true;
        }
    }
}

fn try_each_value(state: &mut Implications, net: Net) -> bool {
    let (symbol, mark) = (state.network.symbol(net), state.mark());
    if symbol.is_pair() {
        return true;
    }
    let cases = [symbol.steady_part(), symbol.changing_part()]
        .into_iter()
        .flat_map(|part| part.good().iter().map(move |good| part.with_good(ValueSet::only(good))));
    // The nets that each consistent case has narrowed, with all that those cases leave on them.
    let mut common: Option<FxHashMap<Net, Symbol>> = None;
    for case in cases {
        if state.assume(net, case) {
            let merged = |net| match &common {
                Some(earlier) => Some((net, earlier.get(&net)?.hull(state.network.symbol(net)))),
                None => Some((net, state.network.symbol(net))),
            };
            common = Some(state.narrowed_since(mark).filter_map(merged).collect());
        }
        state.undo(mark);
    }
    let Some(common) = common else { return false };
    let mut learned = Vec::from_iter(common);
    learned.retain(|&(net, symbol)| symbol != state.network.symbol(net));
    learned.sort_unstable();
    state.assume_all(&learned)
}
