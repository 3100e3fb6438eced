//! The handle through which a circuit is simulated.

use super::Lanes;
use super::netlist::Netlist;
use crate::Circuit;

/// A circuit compiled for simulation. It holds no values, so threads can share it.
#[derive(Debug)]
pub(crate) struct Simulator<'a> {
    pub(super) netlist: Netlist<'a>,
    pub(super) lanes: Lanes,
}

impl<'a> Simulator<'a> {
    pub(crate) fn new(circuit: &'a Circuit) -> Self {
        Self::with_lanes(circuit, Lanes::widest())
    }

    pub(crate) fn with_lanes(circuit: &'a Circuit, lanes: Lanes) -> Self {
        Self { netlist: Netlist::of(circuit), lanes }
    }

    pub(crate) fn circuit(&self) -> &'a Circuit {
        self.netlist.circuit
    }
}
