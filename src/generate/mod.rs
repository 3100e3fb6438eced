//! The main job: a small, complete set of tests.

mod campaign;
mod evidence;
mod finish;
mod methods;
mod options;
mod reasons;

pub(crate) use campaign::Campaign;
use finish::finish;
pub use options::{Effort, Method, Observer, Options, Progress};

use crate::grade::require_simulable;
use crate::restriction::Restriction;
use crate::stop::{GRACE, Stop};
use crate::{Circuit, Coverage, FaultList, Patterns, Result};

/// The name in [`TestSet::by_method`] of the patterns that the caller gave.
const GIVEN: &str = "given";

/// A set of tests, and what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestSet {
    /// The input patterns.
    pub patterns: Patterns,
    /// The good circuit's response to each.
    pub responses: Patterns,
    /// How each fault ended, by a last simulation of exactly these patterns. If the end of the run
    /// cuts that short, earlier simulations stand in, and a note says so.
    pub coverage: Coverage,
    /// Proved: no set that detects the same faults is smaller.
    pub lower_bound: usize,
    /// Places in the fault list of faults of which no two share a test.
    pub witness: Vec<usize>,
    /// How many faults each method settled.
    pub by_method: Vec<(&'static str, usize)>,
    /// From [`Method::Difference`]: the groups of testable stuck-at faults that no input vector
    /// tells apart, as places in the fault list.
    pub indistinguishable: Option<Vec<Vec<usize>>>,
    /// Remarks of the method, for a person to read.
    pub notes: Vec<String>,
    /// Whether the time limit or the interrupt ended any search.
    pub is_cut_short: bool,
}

/// Generates tests for `faults`, and proves the others untestable.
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
    let none = Patterns::new(circuit.input_count());
    require_simulable(circuit, faults, options.start_from.as_ref().unwrap_or(&none))?;
    let restriction = Restriction::of(circuit, faults)?;
    let start_from =
        options.start_from.as_ref().map(|given| restriction.narrow(given).into_owned());
    let options = Options { start_from, ..options.clone() };
    let mut campaign = Campaign::new(&restriction, &options, stop);
    if let Some(given) = &options.start_from {
        campaign.add(&given.zero_filled(), GIVEN);
        campaign.pin();
    }
    methods::run(&mut campaign)?;
    // Before shrinking the set, which may take all the time that is left.
    let reasons = reasons::of(&campaign)?;
    let mut tests = finish(campaign);
    tests.coverage.reasons = reasons;
    Ok(tests)
}

/// A set that detects every fault that `patterns` do, and is no larger unless the options ask for
/// repeated detection.
///
/// At [`Effort::Fast`] patterns are only dropped; otherwise they are rewritten too. Faults that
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
    require_simulable(circuit, faults, patterns)?;
    let options = Options { method: Method::Auto, start_from: None, ..options.clone() };
    let restriction = Restriction::of(circuit, faults)?;
    let mut campaign = Campaign::new(&restriction, &options, stop);
    campaign.add(&restriction.narrow(patterns).zero_filled(), GIVEN);
    if stop.with_grace(GRACE).is_due() && stop.is_due() {
        // What the patterns detect is not known in full, so none can go.
        campaign.pin();
        return Ok(finish(campaign));
    }
    campaign.want_no_more();
    if options.effort > Effort::Fast && !finish::is_provably_minimal(&campaign) {
        methods::pack_afresh(&mut campaign);
    }
    Ok(finish(campaign))
}

#[cfg(test)]
mod constrained_tests;
#[cfg(test)]
mod stopped_tests;
#[cfg(test)]
mod tests;
