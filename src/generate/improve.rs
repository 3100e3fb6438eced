//! The steps after static compaction: repeated detection, reduction, bounds and relaxation.
//!
//! Any of them may be cut short, and the last simulation too. So the best set that simulation has
//! shown to be complete is kept at hand.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::evidence::{Evidence, UNCONFIRMED};
use super::{Campaign, Effort, Method};
use crate::Patterns;
use crate::compact::{Bound, Goal, Problem, Subset, minimise, relax, repeat_detections};
use crate::stop::GRACE;
use crate::tuning::TUNING;

/// Does what the options ask, and then the last simulation, which takes about `simulation`.
pub(super) fn improve(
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
            if let Some(evidence) = Evidence::of(campaign, patterns) {
                (*safe, *since) = (evidence, Instant::now());
            }
        }
    };
    // The bound keeps one thread busy. Another can simulate a set that will not change any more.
    let (bound, simulated) = rayon::join(
        || Bound::quick(problem, [&subset.ranks, &subset.detectors], random),
        || options.rewrites_no_pattern().then(|| Evidence::of(campaign, subset.patterns.clone())),
    );
    log.end("quick bound", |phase| phase.lower_bound = bound.size);
    let (mut patterns, bound) = reduce(campaign, problem, (subset, bound), random, &keep_safe);
    let mut is_relaxed = true;
    if options.keep_dont_cares {
        (patterns, is_relaxed) = relax(problem, &patterns);
        options.start_from.iter().for_each(|given| restore_values(given, &mut patterns));
        log.end("relaxation", |_| {});
    }
    let evidence = match simulated.unwrap_or_else(|| Evidence::of(campaign, patterns)) {
        Some(evidence) => evidence,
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

/// Shrinks the set and raises its bound. `watch` is told of the best patterns so far, without the
/// pinned ones.
fn reduce(
    campaign: &Campaign,
    problem: &Problem,
    (subset, bound): (Subset, Bound),
    random: &mut Rng,
    watch: &(impl Fn(&Patterns) + Sync),
) -> (Patterns, Bound) {
    let &Campaign { options, pinned, log, .. } = campaign;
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
