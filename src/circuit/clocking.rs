//! When a flip-flop or latch stores. Full scan has no use for this, but scan chains do.

/// `N` is a net, or a wire of a module.
#[derive(Clone, Debug)]
pub(crate) struct Clocking<N> {
    pub(crate) trigger: Trigger<N>,
    /// Each overrides those after it.
    pub(crate) resets: Vec<Reset<N>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trigger<N> {
    /// The format has one clock, and no net for it.
    Implied,
    /// The edge that brings the net to this level.
    Edge(N, bool),
    /// A latch that is open at this level.
    Level(N, bool),
    /// A gate that feeds itself.
    Feedback,
    /// The source does not show it.
    Unknown,
}

/// An asynchronous set, reset or load.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reset<N> {
    pub(crate) net: N,
    pub(crate) active_at: bool,
    pub(crate) stores: Stored<N>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stored<N> {
    Constant(bool),
    Net(N),
    Unknown,
}

impl<N> From<Option<bool>> for Stored<N> {
    fn from(value: Option<bool>) -> Self {
        value.map_or(Self::Unknown, Self::Constant)
    }
}

impl<N: Copy> Trigger<N> {
    /// The clock, and its level after the edge or while the latch is open.
    pub(crate) fn clock(self) -> Option<(N, bool)> {
        match self {
            Self::Edge(net, level) | Self::Level(net, level) => Some((net, level)),
            _ => None,
        }
    }
}

impl<N: Copy> Clocking<N> {
    pub(crate) fn of(trigger: Trigger<N>) -> Self {
        Self { trigger, resets: Vec::new() }
    }

    pub(crate) fn map<M>(&self, mut other: impl FnMut(N) -> M) -> Clocking<M> {
        let trigger = match self.trigger {
            Trigger::Implied => Trigger::Implied,
            Trigger::Edge(net, level) => Trigger::Edge(other(net), level),
            Trigger::Level(net, level) => Trigger::Level(other(net), level),
            Trigger::Feedback => Trigger::Feedback,
            Trigger::Unknown => Trigger::Unknown,
        };
        let reset = |&Reset { net, active_at, stores }: &Reset<N>| {
            let stores = match stores {
                Stored::Constant(value) => Stored::Constant(value),
                Stored::Net(net) => Stored::Net(other(net)),
                Stored::Unknown => Stored::Unknown,
            };
            Reset { net: other(net), active_at, stores }
        };
        Clocking { trigger, resets: self.resets.iter().map(reset).collect() }
    }
}
