//! Simulating given patterns: their responses, and the faults that they detect.

use crate::fault::Classes;
use crate::sim::{Lanes, Simulator};
use crate::{Circuit, FaultList, FaultStatus, Patterns, Result};

/// How each fault of a list ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage {
    pub(crate) statuses: Vec<FaultStatus>,
    pub(crate) classes: usize,
}

impl Coverage {
    /// One status for each fault, in the order of the list.
    pub fn statuses(&self) -> &[FaultStatus] {
        &self.statuses
    }

    /// The number of faults left after collapsing equivalent ones.
    pub fn collapsed(&self) -> usize {
        self.classes
    }

    /// The number of faults that the patterns detect.
    pub fn detected(&self) -> usize {
        self.count(|status| matches!(status, FaultStatus::Detected(_)))
    }

    /// The number of faults proved untestable.
    pub fn untestable(&self) -> usize {
        self.count(|status| status == FaultStatus::Untestable)
    }

    /// The number of faults at which a limit was hit.
    pub fn aborted(&self) -> usize {
        self.count(|status| status == FaultStatus::Aborted)
    }

    fn count(&self, is_wanted: impl Fn(FaultStatus) -> bool) -> usize {
        self.statuses.iter().filter(|&&status| is_wanted(status)).count()
    }
}

/// Options of [`grade`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GradeOptions {
    /// The width of simulation; by default the widest that the CPU has.
    pub lanes: Option<Lanes>,
}

/// Fault-simulates `patterns`. A don't-care in a pattern is applied as 0.
pub fn grade(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
    options: &GradeOptions,
) -> Result<Coverage> {
    require_simulable(circuit, faults, patterns)?;
    let classes = Classes::of(circuit, faults);
    let simulator = Simulator::with_lanes(circuit, options.lanes.unwrap_or_else(Lanes::widest));
    let firsts = simulator.first_detections(faults, classes.targets(), patterns);
    let status =
        |id| firsts[classes.class_of(id)].map_or(FaultStatus::Undetected, FaultStatus::Detected);
    Ok(Coverage { statuses: faults.ids().map(status).collect(), classes: classes.targets().len() })
}

/// The responses to `patterns` with all of the `injected` faults present at once.
///
/// Where a pattern has don't-cares, an output that they may change is a don't-care too.
pub fn simulate(
    circuit: &Circuit,
    patterns: &Patterns,
    injected: Option<&FaultList>,
) -> Result<Patterns> {
    let none = FaultList::of(circuit, []);
    let injected = injected.unwrap_or(&none);
    require_simulable(circuit, injected, patterns)?;
    let faults: Vec<_> = injected.ids().map(|id| injected.get(id)).collect();
    Ok(Simulator::new(circuit).responses(patterns, &faults))
}

/// Refuses a circuit with don't-cares, and faults or patterns that were made for another.
pub(crate) fn require_simulable(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
) -> Result<()> {
    circuit.require_specified()?;
    faults.require_for(circuit)?;
    patterns.require_over(circuit.input_radices())
}
