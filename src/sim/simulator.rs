//! The handle through which a circuit is simulated.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Lanes;
use super::binary::Graph;
use super::netlist::Netlist;
use crate::Circuit;
use crate::logic::Radix;
use crate::tuning::TUNING;

/// A circuit compiled for simulation. It holds no values, so threads can share it.
#[derive(Debug)]
pub(crate) struct Simulator<'a> {
    pub(super) netlist: Netlist<'a>,
    /// Made for the first fault simulation. None unless every net is binary.
    binary: OnceLock<Option<Graph>>,
    pub(super) lanes: Lanes,
    /// The gates that fault simulation has evaluated or traced so far.
    pub(super) visits: AtomicU64,
}

impl<'a> Simulator<'a> {
    pub(crate) fn new(circuit: &'a Circuit) -> Self {
        Self::with_lanes(circuit, Lanes::DEFAULT)
    }

    pub(crate) fn with_lanes(circuit: &'a Circuit, lanes: Lanes) -> Self {
        Self {
            netlist: Netlist::of(circuit),
            binary: OnceLock::new(),
            lanes,
            visits: AtomicU64::new(0),
        }
    }

    pub(super) fn binary_graph(&self) -> Option<&Graph> {
        let is_binary = || self.circuit().functions().iter().all(|it| it.output() == Radix::BINARY);
        self.binary.get_or_init(|| is_binary().then(|| Graph::of(&self.netlist))).as_ref()
    }

    /// The work of all fault simulations so far, without that on the good circuit.
    pub(crate) fn steps(&self) -> u64 {
        self.steps_for(self.visits.load(Ordering::Relaxed)) / TUNING.simulation.propagated_per_step
    }

    /// What the good circuit costs under one block.
    pub(crate) fn steps_per_block(&self) -> u64 {
        self.steps_for(self.circuit().net_count() as u64) / TUNING.simulation.loaded_per_step
    }

    fn steps_for(&self, gates: u64) -> u64 {
        gates * self.netlist.mean_operations
    }

    pub(crate) fn circuit(&self) -> &'a Circuit {
        self.netlist.circuit
    }
}
