//! Bit-parallel simulation of good and faulty circuits on thermometer planes.

mod detect;
mod machine;
mod netlist;
mod probe;
mod region;
mod respond;
mod sweep;
mod word;

use netlist::Netlist;
pub(crate) use probe::{Baseline, Deviation, Probe};
pub(crate) use sweep::{Effects, Totals};
pub use word::Lanes;

use crate::Circuit;

/// A circuit compiled for simulation. It holds no values, so threads can share it.
#[derive(Debug)]
pub(crate) struct Simulator<'a> {
    netlist: Netlist<'a>,
    lanes: Lanes,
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

#[cfg(test)]
mod tests;
