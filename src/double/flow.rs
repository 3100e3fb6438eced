//! The steps in order, and their result.

use super::compaction::few_patterns;
use super::detection::detected_by;
use super::pairs::{Pair, Pairs, STAGE};
use super::screen::screen;
use super::search::search;
use crate::diagnose::{PAIR_SEPARATOR, Resolution, add_diagnostic, require_diagnosable};
use crate::top_up::{TopUp, generate_and_top_up};
use crate::{ApiName, Circuit, Error, FaultList, Options, Result, TestSet};

/// The most faults whose pairs are taken on. Time and memory grow with the square of their number.
pub const MOST_FAULTS: usize = 20_000;

/// So many undetectable pairs are named.
const EXAMPLES: usize = 5;

/// How the pairs of a list ended. A pair is two faults that change no line in common, present at once
/// as [`simulate`](crate::simulate) has them. Either may be untestable alone.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct DoubleFaults {
    /// The sum of the next three.
    pub pairs: usize,
    /// Shown by a simulation of the patterns.
    pub detected: usize,
    /// Proved to have no test.
    pub undetectable: usize,
    /// Left open by the time limit or the interrupt.
    pub aborted: usize,
    /// Not among the `pairs`: two faults that close a loop together, as bridges can.
    pub with_feedback: usize,
    /// The detected pairs that the set for single faults had missed.
    pub detected_by_added: usize,
    /// How many patterns were added. They are few, but not proved to be the fewest.
    pub added_patterns: usize,
    /// The names of some undetectable pairs of which at least one fault is detected alone.
    pub examples: Vec<String>,
}

/// As [`generate`](crate::generate()), and then adds patterns until every pair of `faults` is detected
/// or proved undetectable. At [`Effort::Max`](crate::Effort::Max), half of a time limit is kept for that.
///
/// It is an error if there are more than [`MOST_FAULTS`].
pub fn generate_double(
    circuit: &Circuit,
    faults: &FaultList,
    options: &Options,
) -> Result<(TestSet, DoubleFaults)> {
    require_pairable(circuit, faults, options)?;
    generate_and_top_up(circuit, faults, options, &options.stop(), add_double)
}

/// As [`generate_double`], and then adds the patterns of
/// [`generate_diagnostic`](crate::diagnose::generate_diagnostic), which tell single faults apart.
pub fn generate_double_diagnostic(
    circuit: &Circuit,
    faults: &FaultList,
    options: &Options,
) -> Result<(TestSet, DoubleFaults, Resolution)> {
    require_pairable(circuit, faults, options)?;
    require_diagnosable(circuit, faults, options)?;
    let add = |top_up: &mut TopUp| Ok((add_double(top_up)?, add_diagnostic(top_up)?));
    let (tests, (pairs, resolution)) =
        generate_and_top_up(circuit, faults, options, &options.stop(), add)?;
    Ok((tests, pairs, resolution))
}

fn require_pairable(circuit: &Circuit, faults: &FaultList, options: &Options) -> Result<()> {
    if faults.len() > MOST_FAULTS {
        return Err(Error::limit(format!(
            "{} faults are over the limit of {MOST_FAULTS} for double faults",
            faults.len()
        ))
        .with_help(format!(
            "name some of the faults with {}, or choose fewer kinds with {}",
            ApiName::FaultList,
            ApiName::FaultModel
        )));
    }
    if options.keep_dont_cares {
        return Err(Error::new("patterns for double faults cannot keep don't-cares")
            .with_help("which pairs a pattern detects depends on how they are filled"));
    }
    // Lowering keeps only what such a fault does to known values, which is not enough for a pair.
    let has_unknown_values =
        circuit.has_unknown_nets() || circuit.has_unsure_rows() || faults.has_transistor_faults();
    match faults.guarded_family().filter(|_| has_unknown_values) {
        None => Ok(()),
        Some(family) => Err(Error::unsupported(format!(
            "pairs of `{family}` faults cannot be tested around unknown values"
        ))
        .with_help("use faults on lines, such as `stuck`")),
    }
}

pub(super) fn add_double(top_up: &mut TopUp) -> Result<DoubleFaults> {
    let TopUp { lowering, simulator, late, .. } = *top_up;
    let name = |pair: &Pair| pair.map(|id| lowering.name(id)).join(PAIR_SEPARATOR);
    let mut result = DoubleFaults::default();
    if let Some(pairs) = &Pairs::of(lowering, late) {
        let screened = screen(top_up, pairs);
        top_up.log.end("pair simulation", |_| {});
        let found = search(top_up, pairs, &screened.missed)?;
        top_up.log.end("pair search", |_| {});
        let added = few_patterns(top_up, pairs, &found)?;
        let is_detected = detected_by(pairs, &simulator.baseline(&added), &found.testable, late);
        if let Some(lost) = is_detected.iter().position(|&it| !it).filter(|_| !late.is_due()) {
            let name = name(&found.testable[lost]);
            return Err(Error::internal(format!("simulation refutes the test for `{name}`")));
        }
        top_up.append(&added, STAGE)?;
        let detected_by_added = is_detected.iter().filter(|&&it| it).count();
        let is_masked = |pair: &&Pair| pair.iter().any(|&id| top_up.is_detected(id));
        result = DoubleFaults {
            detected: screened.detected + detected_by_added,
            undetectable: screened.undetectable + found.undetectable.len(),
            with_feedback: screened.with_feedback,
            detected_by_added,
            added_patterns: added.len(),
            examples: found
                .undetectable
                .iter()
                .filter(is_masked)
                .take(EXAMPLES)
                .map(name)
                .collect(),
            ..result
        };
    }
    result.pairs = Pairs::count(lowering.whole_faults) - result.with_feedback;
    result.aborted = result.pairs - result.detected - result.undetectable;
    top_up.tests.is_cut_short |= result.aborted > 0;
    top_up.log.end("pair compaction", |phase| phase.patterns = top_up.tests.patterns.len());
    Ok(result)
}
