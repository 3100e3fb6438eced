//! The main job: a small, complete set of tests.

mod attempt;
mod campaign;
mod driver;
mod evidence;
mod evolution;
mod finish;
mod improve;
mod methods;
mod options;
mod reasons;
mod second_search;
mod test_set;
mod uncertain;

use campaign::Campaign;
use finish::finish;
pub use options::{Effort, Method, Observer, Options, Progress};
pub use test_set::TestSet;
use uncertain::Uncertainty;

use crate::grade::{illegal_patterns, require_simulable};
use crate::lowering::Lowering;
use crate::statistics::PhaseLog;
use crate::stop::{GRACE, Stop};
use crate::{Circuit, Error, FaultList, Patterns, Result};

/// The name in [`TestSet::by_method`] of the patterns that the caller gave.
const GIVEN: &str = "given";

/// Generates tests for `faults`, and proves the others untestable.
///
/// Should simulation ever refute one of its proofs, that is an error which names the fault.
pub fn generate(circuit: &Circuit, faults: &FaultList, options: &Options) -> Result<TestSet> {
    generate_until(circuit, faults, options, &options.stop())
}

/// The same, with `stop` in place of the limit and the interrupt of the options.
pub(crate) fn generate_until(
    circuit: &Circuit,
    faults: &FaultList,
    options: &Options,
    stop: &Stop,
) -> Result<TestSet> {
    let log = &PhaseLog::new();
    let none = Patterns::new(circuit.column_count());
    require_simulable(circuit, faults, options.start_from.as_ref().unwrap_or(&none))?;
    if let Some(row) =
        illegal_patterns(circuit, options.start_from.as_ref().unwrap_or(&none)).first()
    {
        return Err(Error::new(format!(
            "given pattern {} is illegal: it leaves a stage unsure",
            row + 1
        ))
        .with_help("remove it, or compact the given set first, which drops such patterns"));
    }
    faults.require_cycles_of(circuit)?;
    methods::require_suited(options, circuit, faults)?;
    let lowering = Lowering::of(circuit, faults)?;
    let start_from = options.start_from.as_ref().map(|given| lowering.narrow(given).into_owned());
    let options = Options { start_from, ..options.clone() };
    let mut campaign = Campaign::new(&lowering, &options, stop, log);
    if let Some(given) = &options.start_from {
        campaign.add(&given.zero_filled(), GIVEN);
        campaign.pin();
        campaign.end_phase(GIVEN);
    }
    methods::run(&mut campaign)?;
    // Before reducing the set, which may take all the time that is left.
    let Uncertainty { statuses, current_tests } = uncertain::of(&campaign)?;
    let is_uncertain = |id| statuses.binary_search_by_key(&id, |&(id, _)| id).is_ok();
    let reasons = reasons::of(&campaign, is_uncertain)?;
    let mut tests = finish(campaign)?;
    statuses.into_iter().for_each(|(id, status)| tests.coverage.statuses[id.index()] = status);
    (tests.coverage.reasons, tests.coverage.current_tests) = (reasons, current_tests);
    Ok(tests)
}

/// A set that detects every fault that `patterns` do, and is no larger unless the options ask for
/// repeated detection.
///
/// At [`Effort::Fast`] patterns are only chosen from; otherwise they are rewritten too. Faults that
/// they miss are not searched for. A don't-care is applied as 0. The method and `start_from` of
/// the options do not apply.
pub fn compact(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
    options: &Options,
) -> Result<TestSet> {
    compact_until(circuit, faults, patterns, options, &options.stop())
}

fn compact_until(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
    options: &Options,
    stop: &Stop,
) -> Result<TestSet> {
    let log = &PhaseLog::new();
    require_simulable(circuit, faults, patterns)?;
    faults.require_cycles_of(circuit)?;
    let options = Options { method: Method::Auto, start_from: None, ..options.clone() };
    let lowering = Lowering::of(circuit, faults)?;
    let mut campaign = Campaign::new(&lowering, &options, stop, log);
    campaign.add(&lowering.narrow(patterns).zero_filled(), GIVEN);
    if stop.with_grace(GRACE).is_due() && stop.is_due() {
        // What the patterns detect is not known in full, so none can go.
        campaign.pin();
        return finish(campaign);
    }
    campaign.stop_targeting();
    campaign.end_phase(GIVEN);
    if options.effort > Effort::Fast && !finish::is_provably_minimal(&mut campaign) {
        methods::regenerate(&mut campaign);
        campaign.credit_detections_to(GIVEN);
    }
    finish(campaign)
}

#[cfg(test)]
mod constrained_tests;
#[cfg(test)]
mod refuted_tests;
#[cfg(test)]
mod stopped_tests;
#[cfg(test)]
mod tests;
