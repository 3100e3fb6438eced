//! Simulating given patterns: their responses, and the faults that they detect.

use crate::decomposition::Decomposition;
use crate::fault::FaultId;
use crate::restriction::Restriction;
use crate::sim::{Lanes, Simulator};
use crate::stop::Stop;
use crate::{Circuit, FaultList, FaultStatus, Patterns, Result, UntestableReason};

/// How each fault of a list ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage {
    pub(crate) statuses: Vec<FaultStatus>,
    pub(crate) classes: usize,
    /// Ascending.
    pub(crate) reasons: Vec<(FaultId, UntestableReason)>,
}

impl Coverage {
    /// One status for each fault, in the order of the list.
    pub fn statuses(&self) -> &[FaultStatus] {
        &self.statuses
    }

    /// Why the fault at this index of the list is untestable. None if it is not, or if a time limit
    /// ended the run before a blocked fault could be told from a redundant one.
    pub fn reason(&self, fault: usize) -> Option<UntestableReason> {
        let at = self.reasons.binary_search_by_key(&fault, |(id, _)| id.index()).ok()?;
        (self.statuses[fault] == FaultStatus::Untestable).then_some(self.reasons[at].1)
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
    let restriction = Restriction::of(circuit, faults)?;
    let (circuit, faults) = (restriction.circuit(), restriction.faults());
    let patterns = &restriction.narrow(patterns);
    let classes = restriction.classes();
    let simulator = Simulator::with_lanes(circuit, options.lanes.unwrap_or_else(Lanes::widest));
    let firsts = simulator.first_detections(faults, classes.targets(), patterns, &Stop::default());
    let status =
        |id| firsts[classes.class_of(id)].map_or(FaultStatus::Undetected, FaultStatus::Detected);
    let statuses = faults.ids().map(status).collect();
    Ok(Coverage { statuses, classes: classes.targets().len(), reasons: Vec::new() })
}

/// The responses to `patterns` with all of the `injected` faults present at once.
///
/// Where a pattern has don't-cares, an output that they may change is a don't-care too. So is a
/// masked output.
pub fn simulate(
    circuit: &Circuit,
    patterns: &Patterns,
    injected: Option<&FaultList>,
) -> Result<Patterns> {
    let none = FaultList::of(circuit, []);
    let injected = injected.unwrap_or(&none);
    require_simulable(circuit, injected, patterns)?;
    let decomposition = Decomposition::of(circuit, injected);
    let (circuit, injected) = Decomposition::or(&decomposition, circuit, injected);
    let faults: Vec<_> = injected.ids().map(|id| injected.get(id)).collect();
    let mut responses = Simulator::new(circuit).responses(patterns, &faults);
    circuit.hide_masked(&mut responses);
    Ok(responses)
}

/// Refuses a circuit with don't-cares, faults or patterns that were made for another, and patterns
/// that change a set input.
pub(crate) fn require_simulable(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
) -> Result<()> {
    circuit.require_specified()?;
    faults.require_for(circuit)?;
    patterns.require_over(&circuit.column_radices())?;
    patterns.rows().try_for_each(|pattern| circuit.require_obeyed(pattern))
}
