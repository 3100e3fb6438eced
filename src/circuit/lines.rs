//! Lines: every net, and one branch for each fanout of a net that has several.

use super::ids::{Line, Net};

/// One load of a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fanout {
    /// Input `pin`, counted from 0, of the gate that drives `gate`.
    Pin { gate: Net, pin: u32 },
    /// The output of the circuit that has this index.
    Output(u32),
}

impl Fanout {
    pub(crate) fn gate(self) -> Option<Net> {
        match self {
            Self::Pin { gate, .. } => Some(gate),
            Self::Output(_) => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lines {
    /// Net `n` is read by `fanouts[fanout_starts[n]..fanout_starts[n + 1]]`.
    pub(super) fanout_starts: Vec<u32>,
    pub(super) fanouts: Vec<Fanout>,
    /// The line that each gate pin reads, then the line that each output reads.
    pub(super) lines_into: Vec<Line>,
    pub(super) branches: Vec<(Net, Fanout)>,
    /// For each net, the stem at which its fanout-free region ends.
    pub(super) region_stems: Vec<Net>,
}

impl Lines {
    #[inline]
    pub(super) fn fanouts_of(&self, net: Net) -> &[Fanout] {
        let starts = &self.fanout_starts[net.index()..];
        &self.fanouts[starts[0] as usize..starts[1] as usize]
    }
}
