//! Transistors as switches.

mod netlist;

pub(crate) use netlist::{Netlist, Node, Transistor};
