//! How the circuit's inputs and outputs are reached in the Verilog that it was read from.

use super::Net;
use crate::bus;
use crate::logic::{Radix, TruthTable};

/// One level of a hierarchical name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) name: String,
    /// An element of an array of instances, or a bit of a bus.
    pub(crate) index: Option<i64>,
}

impl Step {
    pub(crate) fn named(name: &str) -> Self {
        Self { name: name.to_owned(), index: None }
    }

    /// The bit that a name such as `a[2]` selects.
    pub(crate) fn of_bit(name: &str) -> Option<Self> {
        bus::split(name).map(|(bus, index)| Self { index: index.parse().ok(), ..Self::named(bus) })
    }
}

/// A hierarchical name below the top module.
pub(crate) type Path = Vec<Step>;

/// The two bits with which MRCS spells the values 0, 1 and 2.
pub(crate) const TRIT_CODES: [[u8; 2]; 3] = [[0, 1], [1, 1], [1, 0]];

/// A binary value is one bit here, and a ternary one is two, by [`TRIT_CODES`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Interface {
    pub(crate) ports: Vec<Port>,
    /// Supplies that no port feeds and undriven nets that are tied, with their levels.
    pub(crate) supplies: Vec<(Path, bool)>,
    pub(crate) cells: Vec<StorageCell>,
    pub(crate) domains: Vec<ClockDomain>,
    /// The other states, each as an index into the circuit's flip-flops.
    pub(crate) forced: Vec<(usize, Path)>,
    /// The nets that feed those.
    pub(crate) probes: Vec<(Net, Path)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Port {
    /// Empty for one that is connected by position.
    pub(crate) name: String,
    /// From the left.
    pub(crate) members: Vec<Member>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Member {
    /// An index into the circuit's inputs.
    Input(usize),
    Output(usize),
    /// An input that the circuit leaves out, by its name.
    LeftOut(String, Radix),
    Supply(bool),
    /// A bidirectional port that nothing uses.
    Open,
}

/// An instance of a cell with flip-flops or latches, whose model need not show them by name.
/// In its functions, variable `i` is pin `i`, and the states follow the pins.
#[derive(Clone, Debug)]
pub(crate) struct StorageCell {
    pub(crate) instance: Path,
    pub(crate) pins: Vec<Step>,
    /// Each state as an index into the circuit's flip-flops, with its next value.
    pub(crate) states: Vec<(usize, TruthTable)>,
    /// Each connected output that depends on a state, with the function of each bit from the left.
    pub(crate) outputs: Vec<(String, Vec<TruthTable>)>,
}

/// The variables of `always` blocks that share a clock edge and asynchronous resets.
#[derive(Clone, Debug, Default)]
pub(crate) struct ClockDomain {
    /// The clock by each name that a block has for it.
    pub(crate) clocks: Vec<Path>,
    pub(crate) is_rising: bool,
    /// Each with its active level.
    pub(crate) resets: Vec<(Path, bool)>,
    /// Each as an index into the circuit's flip-flops, with its bits from the left.
    pub(crate) registers: Vec<(usize, Vec<Path>)>,
    /// The circuit's inputs on the reset nets that the registers also read as data, each with the
    /// value that patterns must keep it at.
    pub(crate) shared_resets: Vec<(usize, u8)>,
}
