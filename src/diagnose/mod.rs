//! Finds the fault that caused wrong responses, and makes patterns that tell faults apart.
//!
//! This is cause-effect diagnosis: each suspect is simulated, and its responses are compared with
//! the observed ones. No fault dictionary is stored.
//!
//! 1. The suspects are the faults on lines that have a path to a failing output.
//! 2. Those with the same responses form one candidate. The fewest mismatches rank first.
//! 3. If none fits exactly, each line is tried with the value map that fits it best.
//! 4. If no map fits either, each gate is tried with several wrong rows, and each line with several
//!    slow transitions.
//! 5. Last, pairs of faults are tried.
//!
//! With scan chains, the faults that would spoil a shift are tried before step 3.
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

mod chains;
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
mod several;

use std::cmp::Reverse;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;

pub(crate) use defect::Defect;
use defect::defect_of;
pub use defect::{PAIR_SEPARATOR, members};
pub use diagnosis::{Candidate, Cause, Diagnosis};
use evidence::{Case, Fit};
pub(crate) use failures::Failures;
pub use masking::{Masking, sample_double_faults};
pub use refine::{Resolution, generate_diagnostic};
pub(crate) use refine::{add_diagnostic, require_diagnosable};

use crate::fault::FaultId;
use crate::lowering::Lowering;
use crate::sim::Simulator;
use crate::stop::Stop;
use crate::{Circuit, FaultList, GradeOptions, Observer, Patterns, Progress, Result, grade};

/// Options of [`diagnose`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DiagnoseOptions {
    /// The most candidates to return; 10 by default.
    pub candidates: usize,
    /// How many faults, the likeliest first, are tried with every partner in the search for a
    /// pair. By default as many as take a few seconds, and only a few hundred after a find.
    pub pair_tries: Option<usize>,
    /// Setting this flag ends the work with an error.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Told of progress. In the stage `pairs` it counts the faults that are tried.
    pub observer: Option<Observer>,
}

impl Default for DiagnoseOptions {
    fn default() -> Self {
        Self { candidates: 10, pair_tries: None, interrupt: None, observer: None }
    }
}

/// Ranks `faults` by how many values of their responses differ from the `observed` ones. If none
/// fits exactly, looks for one line with any value map or several of `faults`, and then for a pair.
///
/// A don't-care in a pattern is applied as 0. One in a response was not observed, and fits any value.
pub fn diagnose(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
    observed: &Patterns,
    options: &DiagnoseOptions,
) -> Result<Diagnosis> {
    faults.require_cycles_of(circuit)?;
    let DiagnoseOptions { interrupt, observer, .. } = options.clone();
    let stop = &Stop::at(interrupt.as_ref());
    let grading = GradeOptions { interrupt, observer, ..GradeOptions::default() };
    let coverage = grade(circuit, faults, patterns, &grading)?;
    let tell = |stage, settled, total| {
        let progress = Progress { stage, settled, total, patterns: patterns.len() };
        options.observer.iter().for_each(|observer| observer.tell(progress));
    };
    let (failures, good_responses) = Failures::with_good_responses(circuit, patterns, observed)?;
    let mut diagnosis = Diagnosis {
        coverage,
        failures,
        candidates: Vec::new(),
        notes: Vec::new(),
        patterns: patterns.clone(),
        observed: observed.clone(),
    };
    diagnosis.observed.hide_dont_cares_of(&good_responses);
    let wrong = diagnosis.failures.values;
    if wrong == 0 {
        return Ok(diagnosis);
    }
    let lowering = &Lowering::for_diagnosis(circuit, faults)?;
    let simulator = Simulator::new(lowering.circuit());
    let good = simulator.baseline(&lowering.narrow(patterns).zero_filled());
    let observed = &lowering.narrow_responses(&diagnosis.observed);
    let case = Case::new(good, lowering.faults(), observed, wrong);
    tell("ranking", 0, diagnosis.coverage.collapsed());
    let (groups, mappings) = rank(&case, lowering, stop);
    stop.check()?;
    let listed = groups.iter().take(options.candidates).map(|(fit, ids)| {
        let defects = ids.iter().map(|&id| defect_of(faults, &[id])).collect();
        Candidate::new(circuit, Cause::Fault, defects, *fit, wrong)
    });
    diagnosis.candidates = listed.collect();
    if let Some(scan) = circuit.scan() {
        let run = chains::Run {
            circuit,
            faults,
            patterns,
            good: &good_responses,
            observed: &diagnosis.observed,
        };
        // What the sweep makes of a fault on the scan path is not what a tester would see.
        let on_chains = chains::candidates(&run, scan, wrong)?;
        diagnosis.candidates.splice(..0, on_chains);
        diagnosis.candidates.sort_by_key(|candidate| candidate.mismatches);
        diagnosis.candidates.truncate(options.candidates);
    }
    if !diagnosis.is_explained() {
        let fits = groups.iter().flat_map(|(fit, ids)| ids.iter().map(|&id| (id, *fit)));
        let several = several::on_one_line(faults, fits.clone(), wrong);
        let (cause, defects) = if !mappings.is_empty() {
            (Cause::Map, maps::spell_out(circuit, mappings, &mut diagnosis.notes))
        } else if !several.is_empty() {
            (Cause::Several, several.iter().map(|ids| defect_of(faults, ids)).collect())
        } else {
            let likely = fits.map(|(id, _)| id);
            let (tries, notes) = (options.pair_tries, &mut diagnosis.notes);
            let pairs = pairs::search(&case, likely, tries, notes, stop, |tried, all| {
                tell("pairs", tried, all)
            });
            stop.check()?;
            let is_possible = |pair: &&[FaultId; 2]| faults.two_in_one_cell(**pair).is_none();
            let pairs = pairs.iter().filter(is_possible);
            (Cause::Pair, pairs.map(|pair| defect_of(faults, pair)).collect())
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
/// lines on which some map explains everything.
fn rank(
    case: &Case,
    lowering: &Lowering,
    stop: &Stop,
) -> (Vec<(Fit, Vec<FaultId>)>, Vec<maps::Mapping>) {
    let (whole, suspects) = (lowering.whole, case.lines_behind_any_failure());
    // A map would be in both of two cycles, and the sweep changes only the second.
    let mut sites = vec![None; suspects.len()];
    for line in whole.lines().filter(|&line| !whole.has_two_cycles() && whole.is_fault_site(line)) {
        let lowered = lowering.line(line).index();
        sites[lowered] = suspects[lowered].then_some(line);
    }
    let mut is_wanted: Vec<_> = sites.iter().map(Option::is_some).collect();
    for fault in case.faults.ids().map(|id| case.faults.get(id)) {
        // What a bridge does to its other net may spoil the fit.
        let is_suspect = fault.lines().iter().any(|line| suspects[line.index()]);
        fault.lines().iter().for_each(|line| is_wanted[line.index()] |= is_suspect);
    }
    let by_line = case.good.sweep(
        stop,
        |line| is_wanted[line.index()],
        |deviation| Fit::of(deviation, case.observed),
        |effects| {
            let totals = effects.totals();
            let fits = case.fits(&effects, &totals).filter(|(_, fit)| *fit != Fit::default());
            let mapping = sites[effects.line().index()].and_then(|site| {
                maps::Mapping::exact(site, whole.line_radix(site), &totals, case.wrong)
            });
            (fits.collect::<Vec<_>>(), mapping)
        },
    );
    let (fits, mappings): (Vec<_>, Vec<_>) = by_line.into_iter().unzip();
    let mut by_fault = FxHashMap::<_, Fit>::default();
    fits.into_iter().flatten().for_each(|(id, fit)| *by_fault.entry(id).or_default() += fit);
    let mut fits: Vec<_> = by_fault.into_iter().filter(|(_, fit)| fit.explained > 0).collect();
    fits.sort_unstable_by_key(|&(id, fit)| (fit.signature, id));
    let mut groups: Vec<(Fit, Vec<_>)> = (fits.chunk_by(|a, b| a.1 == b.1))
        .map(|group| (group[0].1, group.iter().map(|&(id, _)| id).collect()))
        .collect();
    groups.sort_by_key(|(fit, ids)| {
        (fit.mismatches(case.wrong), Reverse(fit.explained), fit.unknown, ids[0])
    });
    (groups, mappings.into_iter().flatten().collect())
}

#[cfg(test)]
mod tests;
