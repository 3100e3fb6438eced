//! The checked netlist: nets in topological order, their fanouts, and the lines that can be faulty.

mod assembly;
mod builder;
mod cells;
mod census;
pub(crate) mod clocking;
pub(crate) mod coding;
mod constraints;
mod cycles;
mod defects;
mod digits;
mod drawing;
mod fingerprint;
mod hierarchical_names;
mod hierarchy;
mod ids;
pub(crate) mod interface;
mod lift;
mod line_names;
mod lines;
mod names;
mod netlist;
mod origin;
pub(crate) mod scan;
pub(crate) mod schematic;
mod spice_source;
mod switch_level;
mod topology;
mod window;

pub(crate) use assembly::{Assembly, Image};
pub(crate) use builder::{NetlistBuilder, driven_twice};
pub(crate) use cells::{CellInstance, Cells, InstancePin};
pub(crate) use cycles::LAUNCH_SUFFIX;
pub(crate) use defects::{DefectSite, Defects, NamedDefect};
pub(crate) use hierarchy::{Hierarchy, ModuleInstance};
pub(crate) use ids::{Line, Net};
pub use lift::Basis;
pub(crate) use lines::Fanout;
pub use netlist::{Circuit, Cycles};
pub(crate) use netlist::{Fingerprint, Output, TestInput};
pub use origin::LeftOut;
pub(crate) use origin::{BlackBox, LeftOutInput, Origin};
pub(crate) use spice_source::{SpicePart, SpiceSource};
pub(crate) use switch_level::{SwitchLevel, TransistorSite};
pub(crate) use window::Window;

#[cfg(test)]
mod tests;
