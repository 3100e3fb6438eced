//! Simulating given patterns: their responses, and the faults that they detect.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::fault::FaultId;
use crate::lowering::{FaultyCircuit, Lowering, illegality};
use crate::sim::{Lanes, Simulator};
use crate::stop::Stop;
use crate::tuning::TUNING;
use crate::{Circuit, Error, FaultList, FaultStatus, Patterns, Result, UntestableReason};

/// How each fault of a list ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage {
    pub(crate) statuses: Vec<FaultStatus>,
    pub(crate) classes: usize,
    /// Ascending.
    pub(crate) reasons: Vec<(FaultId, UntestableReason)>,
    /// Ascending.
    pub(crate) current_tests: Vec<(FaultId, Vec<u8>)>,
}

impl Coverage {
    pub(crate) fn new(statuses: Vec<FaultStatus>, classes: usize) -> Self {
        Self { statuses, classes, reasons: Vec::new(), current_tests: Vec::new() }
    }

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

    /// For an [uncertain](FaultStatus::Uncertain) defect, a legal pattern under which it makes a
    /// path between the rails, so that the supply current shows it. None if it never does, or if a
    /// time limit ended the run first. The pattern need not be in the set.
    pub fn current_test(&self, fault: usize) -> Option<&[u8]> {
        let at = self.current_tests.binary_search_by_key(&fault, |(id, _)| id.index()).ok()?;
        Some(&self.current_tests[at].1)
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

    /// The number of defects that have no test, but can leave their cell unsure.
    pub fn uncertain(&self) -> usize {
        self.count(|status| status == FaultStatus::Uncertain)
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
    /// The width of simulation; by default the widest.
    pub lanes: Option<Lanes>,
    /// A response for each pattern, with a don't-care for each value that a tester does not compare.
    /// No fault is detected there. By default every output is compared.
    pub compared: Option<Patterns>,
}

/// Fault-simulates `patterns`. A don't-care in a pattern is applied as 0. A pattern with an
/// [illegal vector](Circuit::illegal_vectors) detects nothing.
///
/// Patterns of two cycles can be graded for faults on lines too, which are then present in both.
pub fn grade(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
    options: &GradeOptions,
) -> Result<Coverage> {
    require_simulable(circuit, faults, patterns)?;
    let is_in_both_cycles = circuit.has_two_cycles() && faults.guarded_family().is_none();
    if !is_in_both_cycles {
        faults.require_cycles_of(circuit)?;
    }
    let (lowering, patterns) = match &options.compared {
        None => {
            let lowering = Lowering::of(circuit, faults)?;
            let patterns = lowering.narrow(patterns);
            (lowering, patterns)
        }
        Some(compared) => {
            compared.require_over(&circuit.output_radices())?;
            if compared.len() != patterns.len() {
                return Err(Error::new("there is not one compared response for each pattern"));
            }
            let (lowering, patterns) = Lowering::comparing(circuit, faults, patterns, compared)?;
            (lowering, Cow::Owned(patterns))
        }
    };
    let (patterns, classes) = (&patterns, lowering.classes());
    let lanes = options.lanes.unwrap_or(Lanes::DEFAULT);
    let (simulator, targets) =
        (Simulator::with_lanes(lowering.circuit(), lanes), classes.targets());
    let firsts = match is_in_both_cycles {
        true => first_detections_in_both_cycles(&lowering, &simulator, targets, patterns),
        false => simulator.first_detections(lowering.faults(), targets, patterns, &Stop::default()),
    };
    let status =
        |id| firsts[classes.class_of(id)].map_or(FaultStatus::Undetected, FaultStatus::Detected);
    let statuses = faults.ids().map(status).collect();
    Ok(Coverage::new(statuses, targets.len()))
}

/// A fault in both cycles is two at once, which may hide each other. So each is simulated by itself.
fn first_detections_in_both_cycles(
    lowering: &Lowering,
    simulator: &Simulator,
    targets: &[FaultId],
    patterns: &Patterns,
) -> Vec<Option<u32>> {
    let (earlier, good) = (lowering.faults_in_first_cycle(), simulator.baseline(patterns));
    let both = |id| [earlier.get(id), lowering.faults().get(id)];
    let tasks = targets.par_chunks(TUNING.simulation.faults_per_task);
    let task = |targets: &[FaultId]| {
        let mut probe = good.probe();
        Vec::from_iter(targets.iter().map(|&id| probe.first_detection(&both(id))))
    };
    tasks.flat_map_iter(task).collect()
}

/// The responses to `patterns` with all of the `injected` faults present at once. Under patterns of
/// two cycles, a fault that takes only one is present in both.
///
/// Where a pattern has don't-cares, an output that they may change is a don't-care too. So is a
/// masked output, one that is unknown or unsure, and each under an illegal vector.
pub fn simulate(
    circuit: &Circuit,
    patterns: &Patterns,
    injected: Option<&FaultList>,
) -> Result<Patterns> {
    let none = FaultList::of(circuit, []);
    let injected = injected.unwrap_or(&none);
    require_simulable(circuit, injected, patterns)?;
    let faulty = FaultyCircuit::of(circuit, injected)?;
    Ok(faulty.responses(patterns, |circuit, patterns| Simulator::new(circuit).responses(patterns)))
}

/// The indices of the patterns that apply an illegal vector in some cycle, with don't-cares as 0.
pub(crate) fn illegal_patterns(circuit: &Circuit, patterns: &Patterns) -> Vec<usize> {
    if patterns.is_empty() || !circuit.switch_level.has_illegal_vectors {
        return Vec::new();
    }
    // Such a circuit has no flip-flops, so a pattern is one whole vector or two.
    let (flag, width, patterns) =
        (illegality(circuit), circuit.input_count(), patterns.zero_filled());
    let vectors = Patterns::from_rows(width, patterns.rows().flat_map(|row| row.chunks(width)));
    let flags = Simulator::new(&flag).responses(&vectors);
    let illegal = flags.rows().enumerate().filter(|(_, row)| row[0] == 1);
    let mut rows: Vec<_> = illegal.map(|(at, _)| at / (patterns.width() / width)).collect();
    rows.dedup();
    rows
}

/// Refuses a circuit with don't-cares, faults or patterns that were made for another, faults that
/// take more cycles than the patterns have, and patterns that change a set input.
pub(crate) fn require_simulable(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
) -> Result<()> {
    circuit.require_no_dont_cares()?;
    faults.require_for(circuit)?;
    if faults.need_two_cycles()? {
        faults.require_cycles_of(circuit)?;
    }
    patterns.require_over(&circuit.column_radices())?;
    patterns.rows().try_for_each(|pattern| circuit.require_obeyed(pattern))
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use proptest::prelude::*;

    use super::*;
    use crate::logic::DONT_CARE;
    use crate::testing::cases;
    use crate::testing::models::{Case, Model};

    proptest! {
        #![proptest_config(cases(12))]

        #[test]
        fn a_fault_is_detected_only_at_a_value_that_is_compared(seed: u64) {
            let random = &mut Rng::with_seed(seed);
            let own_cycles = Model::ALL.map(|model| (model, model.takes_two_cycles()));
            for (model, has_two_cycles) in own_cycles.into_iter().chain([(Model::Lines, true)]) {
                let case = Case::new(seed, model, has_two_cycles);
                let mut compared = simulate(&case.circuit, &case.patterns, None).unwrap();
                for row in 0..compared.len() {
                    let hidden = compared.row_mut(row).iter_mut().filter(|_| random.u8(..3) > 0);
                    hidden.for_each(|value| *value = DONT_CARE);
                }
                let options = GradeOptions { compared: Some(compared.clone()), lanes: None };
                let coverage = grade(&case.circuit, &case.faults, &case.patterns, &options).unwrap();
                for id in case.faults.ids() {
                    let first = case.patterns.rows().zip(compared.rows()).position(|(pattern, good)| {
                        let mut pairs = case.response(pattern, Some(id)).into_iter().zip(good);
                        pairs.any(|(a, &b)| a != b && a != DONT_CARE && b != DONT_CARE)
                    });
                    let wanted = first.map_or(FaultStatus::Undetected, |it| FaultStatus::Detected(it as u32));
                    prop_assert_eq!(coverage.statuses()[id.index()], wanted, "{:?}", model);
                }
            }
        }
    }
}
