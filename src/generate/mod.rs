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

use campaign::{Campaign, ClassStatus};
use finish::finish;
pub use options::{Effort, Method, Options};
pub use test_set::TestSet;
use uncertain::Uncertainty;

use crate::fault::FaultId;
use crate::grade::{illegal_patterns, require_simulable};
use crate::lowering::Lowering;
use crate::statistics::PhaseLog;
use crate::stop::{GRACE, Stop};
use crate::{Circuit, Error, FaultList, Patterns, Result, UntestableReason};

/// The name in [`TestSet::by_method`] of the patterns that the caller gave.
const GIVEN: &str = "given";

/// That of the patterns and proofs of shards.
const SHARDS: &str = "shards";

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
    let is_only_chosen_from = options.rewrites_no_pattern() && options.detections <= 1;
    campaign.reserve = (options.method == Method::Auto && is_only_chosen_from).then_some(0);
    methods::run(&mut campaign)?;
    // Before reducing the set, which may take all the time that is left.
    let uncertainty = uncertain::of(&campaign)?;
    let reasons = reasons::of(&campaign, |id| uncertainty.includes(id))?;
    finish_with(campaign, uncertainty, reasons)
}

/// The set that the `patterns` and the `proofs` of shards give. Other faults are aborted.
pub(crate) fn complete(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
    mut proofs: Vec<(FaultId, Option<UntestableReason>)>,
    options: &Options,
    stop: &Stop,
) -> Result<TestSet> {
    let log = &PhaseLog::new();
    let (lowering, options) = for_given(circuit, faults, patterns, options)?;
    let mut campaign = Campaign::new(&lowering, &options, stop, log);
    campaign.add(&lowering.narrow(patterns).zero_filled(), SHARDS);
    proofs.sort_unstable_by_key(|&(id, _)| id);
    proofs.dedup_by_key(|&mut (id, _)| id);
    for &(id, _) in &proofs {
        if let ClassStatus::Detected(_) = campaign.status(id) {
            let name = lowering.name(id);
            return Err(Error::new(format!(
                "a shard says that `{name}` has no test, yet it has one"
            ))
            .with_help("if its status file has been edited, run that shard again"));
        }
        campaign.settle_untestable(id, SHARDS);
    }
    campaign.end_phase(SHARDS);
    let uncertainty = uncertain::of(&campaign)?;
    let reasons = proofs.into_iter().filter_map(|(id, reason)| Some((id, reason?))).collect();
    finish_with(campaign, uncertainty, reasons)
}

/// What a run that only reworks `patterns` starts from. It takes no other patterns, and no method.
fn for_given<'a>(
    circuit: &'a Circuit,
    faults: &'a FaultList,
    patterns: &Patterns,
    options: &Options,
) -> Result<(Lowering<'a>, Options)> {
    require_simulable(circuit, faults, patterns)?;
    faults.require_cycles_of(circuit)?;
    let options = Options { method: Method::Auto, start_from: None, ..options.clone() };
    Ok((Lowering::of(circuit, faults)?, options))
}

fn finish_with(
    campaign: Campaign,
    Uncertainty { statuses, current_tests }: Uncertainty,
    reasons: Vec<(FaultId, UntestableReason)>,
) -> Result<TestSet> {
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
    let (lowering, options) = for_given(circuit, faults, patterns, options)?;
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
