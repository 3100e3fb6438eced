//! From the patterns that a method found to the set that is written.

use fastrand::Rng;

use super::campaign::Standing;
use super::{Campaign, Effort, Method, TestSet};
use crate::compact::{Ambition, Bound, Needed, Problem, minimise, relax, repeat_detections};
use crate::engine::structural::Solvers;
use crate::{Coverage, FaultStatus, Patterns};

pub(super) fn finish(mut campaign: Campaign) -> TestSet {
    let random = &mut campaign.random.fork();
    let Campaign { faults, options, simulator, stop, pinned, .. } = &campaign;
    let targets = campaign.detected();
    let solvers = &Solvers::new(&campaign.network);
    let (needs, taken) = (vec![1; targets.len()], campaign.patterns.select([]));
    let mut problem = Problem { faults, simulator, solvers, stop, targets, needs, taken };

    let is_in_haste =
        (options.method, options.effort) == (Method::Auto, Effort::Fast) || stop.is_due();
    let select = if is_in_haste { Needed::in_haste } else { Needed::by_covering };
    let mut needed = select(&problem, &campaign.patterns, *pinned);
    let mut notes = campaign.notes.clone();
    let wanted = u32::try_from(options.detections).unwrap_or(u32::MAX);
    if wanted > 1 && !repeat_detections(&mut problem, &mut needed.patterns, wanted, random.fork()) {
        notes.push(format!("The run ended before every fault was detected {wanted} times."));
    }
    let (mut patterns, bound) = shrink_and_bound(&campaign, &problem, needed, random);
    if options.keep_dont_cares {
        patterns = relax(&problem, &patterns);
        options.start_from.iter().for_each(|given| restore_values(given, &mut patterns));
    }
    let witness = bound.witness.iter().map(|&place| problem.targets[place as usize].index());
    let mut witness: Vec<_> = witness.collect();
    witness.sort_unstable();
    let (responses, (coverage, by_method)) =
        rayon::join(|| simulator.responses(&patterns, &[]), || confirm(&campaign, &patterns));
    TestSet {
        patterns: campaign.restriction.widen(patterns),
        responses: campaign.restriction.widen_responses(responses),
        coverage,
        lower_bound: bound.size,
        witness,
        by_method,
        indistinguishable: campaign.indistinguishable.clone(),
        notes,
    }
}

fn shrink_and_bound(
    campaign: &Campaign,
    problem: &Problem,
    needed: Needed,
    random: &mut Rng,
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
    let report = &|size| campaign.report_size("compacting", pinned + size);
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

/// Simulates the final patterns: "detected" means this, whatever a method has claimed.
fn confirm(campaign: &Campaign, patterns: &Patterns) -> (Coverage, Vec<(&'static str, usize)>) {
    let Campaign { simulator, faults, classes, standings, .. } = campaign;
    let firsts = simulator.first_detections(faults, classes.targets(), patterns);
    let mut by_method: Vec<_> = campaign.methods.iter().map(|&method| (method, 0)).collect();
    by_method.push(("compaction", 0));
    let by_chance = by_method.len() as u8 - 1;
    let status = |id| {
        let class = classes.class_of(id);
        let (status, method) = match (firsts[class], standings[class]) {
            (Some(first), Standing::Detected(method)) => (FaultStatus::Detected(first), method),
            (Some(first), Standing::Open | Standing::Unwanted) => {
                (FaultStatus::Detected(first), by_chance)
            }
            (None, Standing::Untestable(method)) => (FaultStatus::Untestable, method),
            (None, Standing::Unwanted) => return FaultStatus::Undetected,
            _ => return FaultStatus::Aborted,
        };
        by_method[usize::from(method)].1 += 1;
        status
    };
    let statuses = faults.ids().map(status).collect();
    by_method.retain(|&(_, count)| count > 0);
    (Coverage { statuses, classes: classes.targets().len(), reasons: Vec::new() }, by_method)
}
