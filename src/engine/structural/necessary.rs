//! Necessary assignments: those that every test of a change makes, read off its fanout-free region.
//! Implication finds the ones further on.

use std::ops::Range;

use super::literal::Lit;
use super::network::Network;
use crate::circuit::{Fanout, Line};
use crate::fault::{Change, GuardedChange};
use crate::logic::Lattice;
use crate::tuning::TUNING;

/// The planes in which the good and the faulty value of a change may differ.
pub(super) fn differing_planes(Change { low, high, to }: Change) -> Range<usize> {
    usize::from(low.min(to))..usize::from(high.max(to))
}

impl Network<'_> {
    /// Whether `accept` holds for each literal that a test of a change must make true: the line
    /// carries a changed value, the guard holds, and no side input of a MIN or MAX on the way hides
    /// the difference.
    #[inline]
    pub(super) fn all_necessary(
        &self,
        guarded: GuardedChange,
        mut accept: impl FnMut(Lit) -> bool,
    ) -> bool {
        let (circuit, mut line, change) = (self.circuit, guarded.line, guarded.change);
        let mut carries = |line: Line, low: u8, high: u8| {
            let planes = self.planes(circuit.line_net(line));
            let at_least = low.checked_sub(1).map(|plane| planes[usize::from(plane)]);
            let at_most = planes.get(usize::from(high)).map(|&above| !above);
            at_least.is_none_or(&mut accept) && at_most.is_none_or(&mut accept)
        };
        if !carries(line, change.low, change.high)
            || !guarded.guard().all(|(line, low, high)| carries(line, low, high))
        {
            return false;
        }
        let mut differing = differing_planes(change);
        for _ in 0..TUNING.structural.necessary_gates {
            let &[Fanout::Pin { gate, pin }] = circuit.line_fanouts(line) else { break };
            let function = circuit.function(gate);
            let planes = function.output().planes();
            line = Line::stem(gate);
            let Some(Lattice { is_max, inverts }) = function.lattice() else {
                differing = 0..planes;
                continue;
            };
            let plane = if is_max { differing.end - 1 } else { differing.start };
            for (other, &side) in (0..).zip(circuit.fanins(gate)) {
                if other != pin && !accept(self.planes(side)[plane] ^ is_max) {
                    return false;
                }
            }
            if inverts {
                differing = planes - differing.end..planes - differing.start;
            }
        }
        true
    }
}
