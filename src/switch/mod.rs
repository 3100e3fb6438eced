//! Transistors as switches, after Bryant, "A Switch-Level Model and Simulator for MOS Digital
//! Systems", IEEE Transactions on Computers 33(2), 1984.
//!
//! Channels join transistors into *stages*, and signals pass from one stage to the next only
//! through gates. So each stage is a function of the levels on its inputs, found by following the
//! paths that conduct. There are two strengths and no time. `docs/transistors.md` gives the rules.

mod cell;
mod defect_tables;
mod netlist;
mod partition;
mod stage;

pub(crate) use cell::Cell;
pub(crate) use netlist::{Netlist, Node, Transistor};
pub(crate) use partition::{PlacedStage, partition};
pub(crate) use stage::Defect;
