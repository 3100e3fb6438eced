//! What a circuit keeps of the design that it was flattened from.

use std::sync::Arc;

use super::cells::Cells;
use super::hierarchy::Hierarchy;
use super::ids::Net;
use super::interface::Interface;
use super::schematic::Schematic;
use super::spice_source::SpiceSource;
use crate::Result;
use crate::logic::Radix;

/// The size of the clock and reset networks. Full scan leaves them out, so they have no faults
/// and no coverage figure includes them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct LeftOut {
    /// The gates that only clock, set or reset flip-flops.
    pub gates: usize,
    /// The inputs that do only that.
    pub inputs: usize,
    /// The signal pins of library cells that have no faults: those of such gates, and the clock,
    /// set and reset pins of flip-flops.
    pub pins: usize,
}

/// A clock, a reset or a supply: an input of the design that the circuit leaves out.
#[derive(Clone, Debug)]
pub(crate) struct LeftOutInput {
    pub(crate) name: String,
    pub(crate) radix: Radix,
    /// What a testbench holds it at.
    pub(crate) value: u8,
    pub(crate) is_supply: bool,
    /// The user has chosen the value.
    pub(crate) is_set: bool,
}

/// An instance whose function is left out. The nets on its outputs are unknown.
#[derive(Clone, Debug)]
pub(crate) struct BlackBox {
    pub(crate) instance: String,
    pub(crate) cell: String,
    /// For each input pin that is not left out, an internal buffer that nothing reads.
    pub(crate) inputs: Vec<Net>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub(crate) cells: Cells,
    pub(crate) hierarchy: Hierarchy,
    pub(crate) black_boxes: Vec<BlackBox>,
    /// Whether Liberty or Verilog models were given.
    pub(crate) has_library: bool,
    pub(crate) is_balanced: bool,
    pub(crate) left_out: LeftOut,
    pub(crate) inputs: Vec<LeftOutInput>,
    /// The inputs that set or reset a flip-flop asynchronously, each with the value that does.
    pub(crate) resets: Vec<(String, u8)>,
    /// The members of each bus, from the left.
    pub(crate) buses: Vec<(String, Vec<String>)>,
    /// Only for Verilog: how a testbench can reach the design, or why none can.
    pub(crate) interface: Option<Result<Interface>>,
    /// Only for a design with flip-flops, in a format that has more than the circuit does.
    pub(crate) schematic: Option<Arc<Schematic>>,
    /// Only for SPICE: how a deck can reach the design.
    pub(crate) spice: Option<Arc<SpiceSource>>,
}
