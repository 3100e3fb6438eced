//! Finds the fault that caused wrong responses, and makes patterns that tell faults apart.
//!
//! This is cause-effect diagnosis: each suspect is simulated, and its responses are compared with
//! the observed ones. No fault dictionary is stored.
//!
//! 1. The suspects are the faults on lines that have a path to a failing output.
//! 2. Those with the same responses form one candidate. The fewest mismatches rank first.
//! 3. If none fits exactly, each line is tried with the value map that fits it best.
//! 4. If no map fits either, pairs of faults are tried.
//!
//! ```
//! use mvatpg::diagnose::{DiagnoseOptions, diagnose};
//! use mvatpg::{Circuit, FaultList, FaultModel, Options, generate, simulate};
//!
//! let circuit = Circuit::parse("RADIX(3)\nINPUT(a)\nINPUT(b)\nOUTPUT(f)\nf = MIN(a, b)")?;
//! let faults = FaultList::new(&circuit, &FaultModel::default())?;
//! let patterns = generate(&circuit, &faults, &Options::default())?.patterns;
//! let broken = FaultList::named(&circuit, ["f/sa2"])?;
//! let observed = simulate(&circuit, &patterns, Some(&broken))?;
//!
//! let diagnosis = diagnose(&circuit, &faults, &patterns, &observed, &DiagnoseOptions::default())?;
//! assert!(diagnosis.candidates[0].is_exact());
//! assert_eq!(diagnosis.candidates[0].faults, ["f/sa2"]);
//! # Ok::<(), mvatpg::Error>(())
//! ```

mod contrast;
mod defect;
mod diagnosis;
mod evidence;
mod failures;
mod maps;
mod masking;
mod pairs;
mod partition;
mod refine;

use std::cmp::Reverse;

pub(crate) use defect::Defect;
pub use defect::PAIR_SEPARATOR;
use defect::defect_of;
pub use diagnosis::{Candidate, Cause, Diagnosis};
use evidence::{Case, Fit};
pub(crate) use failures::Failures;
pub use masking::{Masking, sample_double_faults};
pub use refine::{Resolution, generate_diagnostic};

use crate::circuit::Line;
use crate::decomposition::Decomposition;
use crate::fault::FaultId;
use crate::sim::Simulator;
use crate::stop::Stop;
use crate::{Circuit, FaultList, GradeOptions, Patterns, Result, grade};

/// Options of [`diagnose`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DiagnoseOptions {
    /// The most candidates to return; 10 by default.
    pub candidates: usize,
    /// How many faults, the likeliest first, are tried with every partner in the search for a
    /// pair. By default as many as take a few seconds, and only a few hundred after a find.
    pub pair_tries: Option<usize>,
}

impl Default for DiagnoseOptions {
    fn default() -> Self {
        Self { candidates: 10, pair_tries: None }
    }
}

/// Ranks `faults` by how many values of their responses differ from the `observed` ones. If none
/// fits exactly, looks for one line with any value map that does, and then for a pair of `faults`.
///
/// A don't-care in a pattern is applied as 0. One in a response was not observed, and fits any value.
pub fn diagnose(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
    observed: &Patterns,
    options: &DiagnoseOptions,
) -> Result<Diagnosis> {
    let mut diagnosis = Diagnosis {
        coverage: grade(circuit, faults, patterns, &GradeOptions::default())?,
        failures: Failures::among(circuit, patterns, observed)?,
        candidates: Vec::new(),
        notes: Vec::new(),
        patterns: patterns.clone(),
        observed: observed.clone(),
    };
    circuit.hide_masked(&mut diagnosis.observed);
    let (observed, wrong) = (&diagnosis.observed, diagnosis.failures.values);
    if wrong == 0 {
        return Ok(diagnosis);
    }
    let decomposition = Decomposition::of(circuit, faults);
    let (simulated, suspects) = Decomposition::or(&decomposition, circuit, faults);
    let simulator = Simulator::new(simulated);
    let case = Case::new(simulator.baseline(&patterns.zero_filled()), suspects, observed, wrong);
    let site = |line| {
        let original = decomposition.as_ref().map_or(Some(line), |trees| trees.original(line));
        original.filter(|&line| circuit.is_fault_site(line))
    };
    let (groups, mappings) = rank(&case, site);
    let listed = groups.iter().take(options.candidates).map(|(fit, ids)| {
        let defects = ids.iter().map(|&id| defect_of(faults, &[id])).collect();
        Candidate::new(circuit, Cause::Fault, defects, *fit, wrong)
    });
    diagnosis.candidates = listed.collect();
    if groups.first().is_none_or(|(fit, _)| fit.mismatches(wrong) > 0) {
        let (cause, defects) = if mappings.is_empty() {
            let likely = groups.iter().flat_map(|(_, ids)| ids).copied();
            let pairs = pairs::search(&case, likely, options.pair_tries, &mut diagnosis.notes);
            (Cause::Pair, pairs.iter().map(|pair| defect_of(faults, pair)).collect())
        } else {
            (Cause::Map, maps::spell_out(circuit, mappings, &mut diagnosis.notes))
        };
        if !defects.is_empty() {
            let exact = Fit { explained: wrong as u32, ..Fit::default() };
            diagnosis.candidates.insert(0, Candidate::new(circuit, cause, defects, exact, wrong));
            diagnosis.candidates.truncate(options.candidates);
        }
    }
    Ok(diagnosis)
}

/// The faults that explain some wrong value, best first and grouped by their responses, and the
/// lines on which some map explains everything. `site` gives the user's line for one that is
/// simulated, if that can be faulty.
fn rank(
    case: &Case,
    site: impl Fn(Line) -> Option<Line> + Sync,
) -> (Vec<(Fit, Vec<FaultId>)>, Vec<maps::Mapping>) {
    let suspects = case.lines_behind_any_failure();
    let by_line = case.good.sweep(
        &Stop::default(),
        |line| suspects[line.index()] && site(line).is_some(),
        |deviation| Fit::of(deviation, case.observed),
        |effects| {
            let (line, totals) = (effects.line(), effects.totals());
            let fits = case.fits(line, &totals).filter(|(_, fit)| fit.explained > 0);
            let mapping =
                site(line).and_then(|site| maps::Mapping::exact(site, &totals, case.wrong));
            (fits.collect::<Vec<_>>(), mapping)
        },
    );
    let (fits, mappings): (Vec<_>, Vec<_>) = by_line.into_iter().unzip();
    let mut fits = fits.concat();
    fits.sort_unstable_by_key(|&(id, fit)| (fit.signature, id));
    let mut groups: Vec<(Fit, Vec<_>)> = (fits.chunk_by(|a, b| a.1 == b.1))
        .map(|group| (group[0].1, group.iter().map(|&(id, _)| id).collect()))
        .collect();
    groups.sort_by_key(|(fit, ids)| (fit.mismatches(case.wrong), Reverse(fit.explained), ids[0]));
    (groups, mappings.into_iter().flatten().collect())
}

#[cfg(test)]
mod tests;
