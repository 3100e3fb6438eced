//! A generated set to which patterns are added for a further purpose.

use crate::fault::FaultId;
use crate::generate::generate_until;
use crate::lowering::Lowering;
use crate::sim::Simulator;
use crate::statistics::PhaseLog;
use crate::stop::{GRACE, Stop};
use crate::{
    Circuit, Effort, Error, FaultList, FaultStatus, Options, Patterns, Progress, Result, TestSet,
};

pub(crate) struct TopUp<'a> {
    pub(crate) lowering: &'a Lowering<'a>,
    pub(crate) simulator: &'a Simulator<'a>,
    pub(crate) options: &'a Options,
    /// Ends the searches.
    pub(crate) stop: &'a Stop,
    /// Ends the simulation of what they have found.
    pub(crate) late: &'a Stop,
    pub(crate) log: &'a PhaseLog,
    /// Its patterns are those of the lowered circuit.
    pub(crate) tests: TestSet,
}

/// Generates a set, and has `add` top it up. At [`Effort::Max`], half of the time is kept for that.
pub(crate) fn generate_and_top_up<T>(
    circuit: &Circuit,
    faults: &FaultList,
    options: &Options,
    stop: &Stop,
    add: impl FnOnce(&mut TopUp) -> Result<T>,
) -> Result<(TestSet, T)> {
    let half = || Stop::new(Some(stop.limit() / 2), options.interrupt.clone());
    let first = if options.effort == Effort::Max { half() } else { stop.clone() };
    let mut tests = generate_until(circuit, faults, options, &first)?;
    // Of the two stops, the first that saw an interrupt starts the grace period.
    let late = &if first.is_interrupted() { &first } else { stop }.with_grace(GRACE + GRACE / 4);

    let log = &PhaseLog::after(std::mem::take(&mut tests.phases));
    let lowering = &Lowering::of(circuit, faults)?;
    tests.patterns = lowering.narrow(&tests.patterns).into_owned();
    let simulator = &Simulator::new(lowering.circuit());
    let mut top_up = TopUp { lowering, simulator, options, stop, late, log, tests };
    let result = add(&mut top_up)?;
    let mut tests = top_up.tests;
    tests.phases = log.phases();
    tests.is_cut_short |= stop.has_ended_search();
    tests.patterns = lowering.widen(tests.patterns);
    Ok((tests, result))
}

impl TopUp<'_> {
    /// Adds patterns, and returns how many aborted faults they happen to detect, which are credited
    /// to `method`. It is an error if they refute a proof.
    pub(crate) fn append(&mut self, added: &Patterns, method: &'static str) -> Result<usize> {
        let undetected: Vec<_> =
            self.lowering.faults().ids().filter(|&id| !self.is_detected(id)).collect();
        let Self { lowering, simulator, late, ref mut tests, .. } = *self;
        let (faults, statuses) = (lowering.faults(), &mut tests.coverage.statuses);
        let firsts = simulator.first_detections(faults, &undetected, added, late);
        let found: Vec<_> =
            undetected.iter().zip(firsts).filter_map(|(id, first)| Some((id, first?))).collect();
        for &(id, first) in &found {
            if matches!(statuses[id.index()], FaultStatus::Untestable | FaultStatus::Uncertain) {
                let name = lowering.name(*id);
                return Err(Error::internal(format!(
                    "`{name}` was proved untestable, yet it has a test"
                )));
            }
            statuses[id.index()] = FaultStatus::Detected(tests.patterns.len() as u32 + first);
        }
        match tests.by_method.last_mut() {
            Some((last, settled)) if *last == method => *settled += found.len(),
            _ => tests.by_method.extend((!found.is_empty()).then_some((method, found.len()))),
        }
        tests.patterns.extend(added.rows());
        tests.responses.extend(lowering.widen_responses(simulator.responses(added)).rows());
        Ok(found.len())
    }

    pub(crate) fn is_detected(&self, fault: FaultId) -> bool {
        matches!(self.tests.coverage.statuses[fault.index()], FaultStatus::Detected(_))
    }

    /// Tells the observer, if there is one.
    pub(crate) fn report(&self, stage: &'static str, settled: usize, total: usize) {
        if let Some(observer) = &self.options.observer {
            observer.tell(Progress { stage, settled, total, patterns: self.tests.patterns.len() });
        }
    }
}
