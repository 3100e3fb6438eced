//! The indices of nets and lines.

/// A net, and the gate that drives it. Inputs come first, and a gate follows all its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Net(pub(crate) u32);

impl Net {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A fault site: a stem or a fanout branch. The stem of net `n` is line `n`; branches follow the
/// stems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Line(pub(crate) u32);

impl Line {
    pub(crate) fn stem(net: Net) -> Self {
        Self(net.0)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}
