//! How far the effect of the fault has come, and where it can go next.

use rustc_hash::FxHashSet;

use super::{Guide, Network};
use crate::calculus::Symbol;
use crate::circuit::{Fanout, Line, Net};

pub(crate) enum Front {
    /// The effect is on this line, which an output reads.
    Observed(Line),
    /// The most observable gate of the D-frontier that has an open path to an output.
    Gate(Net),
    /// No output can differ any more.
    Blocked,
}

impl Network<'_> {
    /// Follows the effect from the fault over the nets whose symbol `carries` it.
    pub(crate) fn front(&self, carries: fn(Symbol) -> bool, guide: &mut Guide) -> Front {
        let circuit = self.circuit;
        let (mut seen, mut frontier) = (FxHashSet::default(), Vec::new());
        let mut pending = circuit.line_fanouts(self.site()).to_vec();
        while let Some(fanout) = pending.pop() {
            let Some(gate) = fanout.gate() else {
                return Front::Observed(circuit.line_into(fanout));
            };
            if !carries(self.symbol(gate)) {
                frontier.extend(self.symbol(gate).may_differ().then_some(gate));
            } else if seen.insert(gate) {
                pending.extend(circuit.fanouts(gate));
            }
        }
        frontier.sort_by_cached_key(|&gate| guide.distance(gate));
        let open = frontier.into_iter().find(|&gate| self.has_open_path(gate, &mut seen));
        open.map_or(Front::Blocked, Front::Gate)
    }

    /// Whether some output can still differ.
    pub(crate) fn is_open(&self) -> bool {
        let mut seen = FxHashSet::default();
        let leads_out =
            |fanout: &Fanout| fanout.gate().is_none_or(|gate| self.has_open_path(gate, &mut seen));
        self.circuit.line_fanouts(self.site()).iter().any(leads_out)
    }

    /// Whether nets that may differ, and are not `seen`, lead from `gate` to an output.
    fn has_open_path(&self, gate: Net, seen: &mut FxHashSet<Net>) -> bool {
        let mut pending = vec![gate];
        while let Some(net) = pending.pop() {
            if self.symbol(net).may_differ() && seen.insert(net) {
                for fanout in self.circuit.fanouts(net) {
                    let Some(gate) = fanout.gate() else { return true };
                    pending.push(gate);
                }
            }
        }
        false
    }
}
