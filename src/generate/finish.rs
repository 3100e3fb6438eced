//! From the patterns that a method found to the set that is written.
//!
//! Any step may be cut short, the last simulation too. So the best set that simulation has shown to
//! be complete is kept at hand.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::evidence::Evidence;
use super::{Campaign, Effort, Method, TestSet};
use crate::compact::{Bound, Goal, Problem, Subset, minimise, relax, repeat_detections};
use crate::engine::Pool;
use crate::engine::structural::Solver;
use crate::fault::FaultId;
use crate::stop::GRACE;
use crate::tuning::TUNING;
use crate::{Error, FaultStatus, Patterns, Result};

pub(super) const UNCONFIRMED: &str = "There was no time for a last simulation. The patterns detect the faults \
    that are counted, and perhaps more or sooner; `grade` tells.";

pub(super) fn finish(mut campaign: Campaign) -> Result<TestSet> {
    let (random, began) = (&mut campaign.random.fork(), Instant::now());
    let rows = rows_to_compact(&mut campaign);
    let mut found = Evidence {
        patterns: std::mem::take(&mut campaign.patterns),
        detectors: campaign.detectors.clone(),
    };
    let Campaign { faults, simulator, stop, pinned, log, .. } = &campaign;
    let (targets, mut notes) = (campaign.detected(), campaign.notes.clone());
    let improved = campaign.network.as_deref().and_then(|network| {
        let make = &|| Solver::new(network, stop);
        let solvers = &Pool::new(&log.meter, make);
        let mut problem =
            Problem::new(faults, targets.clone(), simulator, (network, solvers), stop);
        let subset = Subset::of(&problem, &found.patterns, rows, *pinned)?;
        log.end("static compaction", |phase| phase.patterns = subset.patterns.len());
        found.patterns = Patterns::default();
        let (evidence, bound) =
            improve(&campaign, &mut problem, subset, began.elapsed(), random, &mut notes);
        let witness = bound.witness.iter().map(|&target| problem.targets[target]).collect();
        Some((evidence, bound.size, witness))
    });
    let (evidence, lower_bound, mut witness) = improved.unwrap_or_else(|| {
        notes.extend((!found.patterns.is_empty()).then(|| UNCONFIRMED.to_owned()));
        let witness = Vec::from_iter(targets.first().copied());
        (found.without_spare_patterns(*pinned), witness.len(), witness)
    });
    witness.sort_unstable();
    require_bound_holds(&campaign, &evidence, lower_bound, &witness)?;
    let (responses, coverage) = rayon::join(
        || simulator.responses(&evidence.patterns, &[]),
        || evidence.coverage(&campaign),
    );
    let (coverage, by_method) = coverage?;
    log.end("last simulation", |phase| {
        (phase.patterns, phase.lower_bound) = (evidence.patterns.len(), lower_bound);
        let is_undecided =
            |&&class: &&FaultId| coverage.statuses[class.index()] == FaultStatus::Aborted;
        phase.undecided = campaign.classes.targets().iter().filter(is_undecided).count();
    });
    Ok(TestSet {
        patterns: campaign.restriction.widen(evidence.patterns),
        responses: campaign.restriction.widen_responses(responses),
        coverage,
        lower_bound,
        witness: witness.into_iter().map(FaultId::index).collect(),
        by_method,
        indistinguishable: campaign.indistinguishable.clone(),
        is_cut_short: stop.has_ended_search() || notes.iter().any(|note| note == UNCONFIRMED),
        notes,
        phases: log.phases(),
    })
}

/// The patterns that reverse-order simulation chooses among: a cover, if there is time for one.
fn rows_to_compact(campaign: &mut Campaign) -> Vec<usize> {
    let (stop, options) = (campaign.stop.clone(), campaign.options);
    let has_time = (options.method, options.effort) != (Method::Auto, Effort::Fast)
        && campaign.network.is_some()
        && !stop.is_due();
    let cover = has_time.then(|| campaign.cover(&stop).map(Vec::from)).flatten();
    cover.unwrap_or_else(|| (0..campaign.patterns.len()).collect())
}

/// The bound is proved too, so the set must not be smaller, nor two faults of the witness share one
/// of its patterns.
fn require_bound_holds(
    campaign: &Campaign,
    evidence: &Evidence,
    lower_bound: usize,
    witness: &[FaultId],
) -> Result<()> {
    let mut by_pattern = vec![None; evidence.patterns.len()];
    for &fault in witness {
        let detector = evidence.detectors[campaign.classes.class_of(fault)];
        if let Some(other) = detector.and_then(|row| by_pattern[row as usize].replace(fault)) {
            let [a, b] = [other, fault].map(|fault| campaign.restriction.name(fault));
            return Err(Error::internal(format!(
                "`{a}` and `{b}` were proved to share no test, yet one pattern detects both"
            )));
        }
    }
    match evidence.patterns.len() {
        size if size < lower_bound => Err(Error::internal(format!(
            "{lower_bound} patterns were proved to be needed, yet {size} do"
        ))),
        _ => Ok(()),
    }
}

/// Whether the quick bound shows that no set is smaller than a cover of the patterns.
pub(super) fn is_provably_minimal(campaign: &mut Campaign) -> bool {
    let size = campaign.cover(&campaign.stop.clone()).map(<[usize]>::len);
    let Campaign { faults, simulator, stop, log, .. } = &*campaign;
    let (Some(size), Some(network)) = (size, campaign.network.as_deref()) else { return false };
    let make = &|| Solver::new(network, stop);
    let solvers = &Pool::new(&log.meter, make);
    let problem = Problem::new(faults, campaign.detected(), simulator, (network, solvers), stop);
    let detectors = campaign.detectors.iter().copied().filter(Option::is_some).collect();
    let bound = Bound::quick(&problem, &detectors, &mut Rng::with_seed(campaign.options.seed));
    log.end("quick bound", |phase| (phase.patterns, phase.lower_bound) = (size, bound.size));
    bound.size == size
}

/// Repeats, reduces and relaxes as the options ask. `simulation` is about how long the last takes.
fn improve(
    campaign: &Campaign,
    problem: &mut Problem,
    mut subset: Subset,
    simulation: Duration,
    random: &mut Rng,
    notes: &mut Vec<String>,
) -> (Evidence, Bound) {
    let Campaign { options, stop, classes, log, .. } = campaign;
    let relaxing =
        options.keep_dont_cares.then(|| GRACE + stop.limit() / TUNING.deadline.relaxation_divisor);
    stop.reserve(2 * simulation + relaxing.unwrap_or_default());
    let wanted = u32::try_from(options.detections).unwrap_or(u32::MAX);
    if wanted > 1 {
        if !repeat_detections(problem, &mut subset.patterns, wanted, random.fork()) {
            notes.push(format!("The run ended before every fault was detected {wanted} times."));
        }
        log.end("repeated detection", |phase| phase.patterns = subset.patterns.len());
    }
    let mut detectors = vec![None; classes.targets().len()];
    for (&target, &row) in problem.targets.iter().zip(&subset.detectors) {
        detectors[classes.class_of(target)] = row;
    }
    let safe =
        Mutex::new((Evidence { patterns: subset.patterns.clone(), detectors }, Instant::now()));
    let keep_safe = |best: &Patterns| {
        let (safe, since) = &mut *safe.lock().expect("no thread panics while it holds the lock");
        if simulation > GRACE / 2
            && since.elapsed() > TUNING.deadline.reduction_per_simulation * simulation
            && campaign.pinned + best.len() < safe.patterns.len()
        {
            let mut patterns = safe.patterns.select(0..campaign.pinned);
            patterns.extend(best.rows());
            if let Some(detectors) = Evidence::first_detections(campaign, &patterns) {
                (*safe, *since) = (Evidence { patterns, detectors }, Instant::now());
            }
        }
    };
    let (mut patterns, bound) = reduce_and_bound(campaign, problem, subset, random, &keep_safe);
    let mut is_relaxed = true;
    if options.keep_dont_cares {
        (patterns, is_relaxed) = relax(problem, &patterns);
        options.start_from.iter().for_each(|given| restore_values(given, &mut patterns));
        log.end("relaxation", |_| {});
    }
    let evidence = match Evidence::first_detections(campaign, &patterns) {
        Some(detectors) => Evidence { patterns, detectors },
        None => {
            notes.push(UNCONFIRMED.to_owned());
            is_relaxed = !options.keep_dont_cares;
            safe.into_inner().expect("no thread panics while it holds the lock").0
        }
    };
    if !is_relaxed {
        notes.push("The run ended before every unneeded input was left as x.".to_owned());
    }
    (evidence, bound)
}

/// `watch` is told of the best patterns so far, without the pinned ones.
fn reduce_and_bound(
    campaign: &Campaign,
    problem: &Problem,
    subset: Subset,
    random: &mut Rng,
    watch: &(impl Fn(&Patterns) + Sync),
) -> (Patterns, Bound) {
    let &Campaign { options, pinned, log, .. } = campaign;
    let bound = Bound::quick(problem, &subset.ranks, random);
    log.end("quick bound", |phase| phase.lower_bound = bound.size);
    let goal = match (options.method, options.effort) {
        (_, effort) if effort == Effort::Fast || campaign.stop.is_due() => {
            return (subset.patterns, bound);
        }
        // Its few patterns cost no search. On cascades of adders the full bound takes many times as
        // long as the rest of the run, and gains little.
        (Method::ReedMuller, Effort::Normal) => return (subset.patterns, bound),
        (Method::Auto, Effort::Max) => Goal::Minimal,
        (Method::Auto, _) => Goal::Smaller,
        // The patterns of a named method are its result: they are chosen from, but never rewritten.
        _ => Goal::BoundOnly,
    };
    let report = &|best: &Patterns| {
        campaign.report_size("compacting", pinned + best.len());
        watch(best);
    };
    let end_phase = |name, size, bound| {
        log.end(name, |phase| (phase.patterns, phase.lower_bound) = (size, bound));
    };
    if pinned == 0 || goal == Goal::BoundOnly {
        return minimise(problem, (subset.patterns, bound), goal, random, report, end_phase);
    }
    // Only what follows the given patterns can be reduced, but the bound is for the whole set.
    let mut patterns = subset.patterns.select(0..pinned);
    let tail = (subset.patterns.select(pinned..subset.patterns.len()), Bound::default());
    let end_tail_phase = |name, size, _| end_phase(name, pinned + size, bound.size);
    let (tail, _) = minimise(&problem.after(&patterns), tail, goal, random, report, end_tail_phase);
    patterns.extend(tail.rows());
    minimise(problem, (patterns, bound), Goal::BoundOnly, random, report, end_phase)
}

/// Puts back every value that the user gave.
fn restore_values(given: &Patterns, patterns: &mut Patterns) {
    for (index, row) in given.rows().enumerate() {
        let values = patterns.row_mut(index).iter_mut().zip(row);
        values
            .filter(|&(_, &given)| given != Patterns::DONT_CARE)
            .for_each(|(value, &given)| *value = given);
    }
}
