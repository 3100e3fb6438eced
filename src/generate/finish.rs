//! From the patterns that a method found to the set that is written.
//!
//! Any step may be cut short, the last simulation too. So the best set that simulation has shown to
//! be complete is kept at hand.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::evidence::Evidence;
use super::{Campaign, Effort, Method, TestSet};
use crate::Patterns;
use crate::compact::{Ambition, Bound, Needed, Problem, minimise, relax, repeat_detections};
use crate::engine::structural::Solvers;
use crate::stop::GRACE;

/// Where a simulation may outlast the grace, the shrinking set gets one after so many times as long.
const SHRINKING_PER_SIMULATION: u32 = 20;

/// This part of a time limit is kept for finding don't-cares.
const RELAXING_DIVISOR: u32 = 8;

pub(super) const UNCONFIRMED: &str = "There was no time for a last simulation. The patterns detect the faults \
    that are counted, and perhaps more or sooner; `grade` tells.";

pub(super) fn finish(mut campaign: Campaign) -> TestSet {
    let random = &mut campaign.random.fork();
    let mut found = Evidence {
        patterns: std::mem::take(&mut campaign.patterns),
        detectors: campaign.detectors.clone(),
    };
    let Campaign { faults, options, simulator, stop, pinned, .. } = &campaign;
    let (targets, mut notes) = (campaign.detected(), campaign.notes.clone());
    let solvers = campaign.network.as_ref().map(|network| Solvers::new(network, stop));
    let improved = solvers.as_ref().and_then(|solvers| {
        let (needs, taken) = (vec![1; targets.len()], found.patterns.select([]));
        let mut problem =
            Problem { faults, simulator, solvers, stop, targets: targets.clone(), needs, taken };
        let is_in_haste =
            (options.method, options.effort) == (Method::Auto, Effort::Fast) || stop.is_due();
        let select = if is_in_haste { Needed::in_haste } else { Needed::by_covering };
        let began = Instant::now();
        let needed = select(&problem, &found.patterns, *pinned)?;
        found.patterns = Patterns::default();
        Some(improve(&campaign, &mut problem, needed, began.elapsed(), random, &mut notes))
    });
    let (evidence, bound) = improved.unwrap_or_else(|| {
        notes.extend((!found.patterns.is_empty()).then(|| UNCONFIRMED.to_owned()));
        let witness = Vec::from_iter((!targets.is_empty()).then_some(0));
        (found.without_spare_patterns(*pinned), Bound { size: witness.len(), witness })
    });
    let witness = bound.witness.iter().map(|&place| targets[place as usize].index());
    let mut witness: Vec<_> = witness.collect();
    witness.sort_unstable();
    let (responses, (coverage, by_method)) = rayon::join(
        || simulator.responses(&evidence.patterns, &[]),
        || evidence.coverage(&campaign),
    );
    TestSet {
        patterns: campaign.restriction.widen(evidence.patterns),
        responses: campaign.restriction.widen_responses(responses),
        coverage,
        lower_bound: bound.size,
        witness,
        by_method,
        indistinguishable: campaign.indistinguishable.clone(),
        is_cut_short: stop.has_ended_search() || notes.iter().any(|note| note == UNCONFIRMED),
        notes,
    }
}

/// Whether the quick bound shows that no set is smaller than a cover of the patterns.
pub(super) fn is_provably_minimal(campaign: &Campaign) -> bool {
    let Campaign { faults, simulator, stop, patterns, network: Some(network), .. } = campaign
    else {
        return false;
    };
    let (targets, solvers) = (campaign.detected(), &Solvers::new(network, stop));
    let (needs, taken) = (vec![1; targets.len()], patterns.select([]));
    let problem = Problem { faults, simulator, solvers, stop, targets, needs, taken };
    let random = &mut Rng::with_seed(campaign.options.seed);
    Needed::by_covering(&problem, patterns, 0)
        .is_some_and(|needed| Bound::quick(&problem, &needed, random).size == needed.patterns.len())
}

/// Repeats, shrinks and relaxes as the options ask. `simulation` is about how long the last takes.
fn improve(
    campaign: &Campaign,
    problem: &mut Problem,
    mut needed: Needed,
    simulation: Duration,
    random: &mut Rng,
    notes: &mut Vec<String>,
) -> (Evidence, Bound) {
    let Campaign { options, stop, classes, .. } = campaign;
    let relaxing = options.keep_dont_cares.then(|| GRACE + stop.limit() / RELAXING_DIVISOR);
    stop.reserve(2 * simulation + relaxing.unwrap_or_default());
    let wanted = u32::try_from(options.detections).unwrap_or(u32::MAX);
    if wanted > 1 && !repeat_detections(problem, &mut needed.patterns, wanted, random.fork()) {
        notes.push(format!("The run ended before every fault was detected {wanted} times."));
    }
    let mut detectors = vec![None; classes.targets().len()];
    for (&target, row) in problem.targets.iter().zip(needed.detecting_rows()) {
        detectors[classes.class_of(target)] = row;
    }
    let safe =
        Mutex::new((Evidence { patterns: needed.patterns.clone(), detectors }, Instant::now()));
    let keep_safe = |best: &Patterns| {
        let (safe, since) = &mut *safe.lock().expect("no thread panics while it holds the lock");
        if simulation > GRACE / 2
            && since.elapsed() > SHRINKING_PER_SIMULATION * simulation
            && campaign.pinned + best.len() < safe.patterns.len()
        {
            let mut patterns = safe.patterns.select(0..campaign.pinned);
            patterns.extend(best.rows());
            if let Some(detectors) = Evidence::first_detections(campaign, &patterns) {
                (*safe, *since) = (Evidence { patterns, detectors }, Instant::now());
            }
        }
    };
    let (mut patterns, bound) = shrink_and_bound(campaign, problem, needed, random, &keep_safe);
    let mut is_relaxed = true;
    if options.keep_dont_cares {
        (patterns, is_relaxed) = relax(problem, &patterns);
        options.start_from.iter().for_each(|given| restore_values(given, &mut patterns));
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
fn shrink_and_bound(
    campaign: &Campaign,
    problem: &Problem,
    needed: Needed,
    random: &mut Rng,
    watch: &(impl Fn(&Patterns) + Sync),
) -> (Patterns, Bound) {
    let &Campaign { options, pinned, .. } = campaign;
    let bound = Bound::quick(problem, &needed, random);
    let ambition = match (options.method, options.effort) {
        (_, effort) if effort == Effort::Fast || problem.stop.is_due() => {
            return (needed.patterns, bound);
        }
        // Its few patterns cost no search, and proofs about cascades of adders cost a great deal.
        (Method::ReedMuller, Effort::Normal) => return (needed.patterns, bound),
        (Method::Auto, Effort::Max) => Ambition::Minimal,
        (Method::Auto, _) => Ambition::Modest,
        // The patterns of a named method are its result: they are chosen from, but never rewritten.
        _ => Ambition::BoundOnly,
    };
    let report = &|best: &Patterns| {
        campaign.report_size("compacting", pinned + best.len());
        watch(best);
    };
    if pinned == 0 || ambition == Ambition::BoundOnly {
        return minimise(problem, (needed.patterns, bound), ambition, random, report);
    }
    // Only what follows the given patterns can shrink, but the bound is for the whole set.
    let mut patterns = needed.patterns.select(0..pinned);
    let tail = (needed.patterns.select(pinned..needed.patterns.len()), Bound::default());
    let (tail, _) = minimise(&problem.after(&patterns), tail, ambition, random, report);
    patterns.extend(tail.rows());
    minimise(problem, (patterns, bound), Ambition::BoundOnly, random, report)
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
