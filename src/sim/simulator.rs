//! The handle through which a circuit is simulated.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Lanes;
use super::binary::Graph;
use super::netlist::Netlist;
use crate::Circuit;
use crate::circuit::Line;
use crate::logic::Radix;
use crate::tuning::TUNING;

/// A circuit compiled for simulation. It holds no values, so threads can share it.
#[derive(Debug)]
pub(crate) struct Simulator<'a> {
    pub(super) netlist: Netlist<'a>,
    /// Made for the first fault simulation.
    for_faults: OnceLock<ForFaults>,
    pub(super) lanes: Lanes,
    /// The gates that fault simulation has evaluated or traced so far.
    pub(super) visits: AtomicU64,
}

/// What only fault simulation needs.
#[derive(Debug)]
pub(super) struct ForFaults {
    /// By line: the end of its region.
    pub(super) ends: Vec<Line>,
    /// None unless every net is binary.
    pub(super) binary: Option<Graph>,
}

impl<'a> Simulator<'a> {
    pub(crate) fn new(circuit: &'a Circuit) -> Self {
        Self::with_lanes(circuit, Lanes::DEFAULT)
    }

    pub(crate) fn with_lanes(circuit: &'a Circuit, lanes: Lanes) -> Self {
        Self {
            netlist: Netlist::of(circuit),
            for_faults: OnceLock::new(),
            lanes,
            visits: AtomicU64::new(0),
        }
    }

    /// Does now what the first fault simulation would, while its other threads wait.
    pub(crate) fn ready_for_faults(self) -> Self {
        self.for_faults();
        self
    }

    pub(super) fn for_faults(&self) -> &ForFaults {
        self.for_faults.get_or_init(|| {
            let circuit = self.circuit();
            let is_binary = circuit.functions().iter().all(|it| it.output() == Radix::BINARY);
            let lines = (0..circuit.all_line_count() as u32).map(Line);
            ForFaults {
                ends: lines.map(|line| circuit.region_end(line)).collect(),
                binary: is_binary.then(|| Graph::of(&self.netlist)),
            }
        })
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
