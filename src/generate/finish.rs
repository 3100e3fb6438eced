//! From the patterns that a method found to the set that is written.

use super::campaign::Standing;
use super::{Campaign, Effort, Method, TestSet};
use crate::compact::{Ambition, Bound, Problem, cover, minimise, relax, repeat_detections};
use crate::engine::structural::Solvers;
use crate::{Coverage, FaultStatus, Patterns};

/// How many faults a fast run looks at for its bound.
const QUICK_CANDIDATES: usize = 128;

pub(super) fn finish(mut campaign: Campaign) -> TestSet {
    let mut random = campaign.random.fork();
    let Campaign { faults, options, simulator, stop, pinned, .. } = &campaign;
    let targets = campaign.detected();
    let solvers = &Solvers::new(&campaign.network);
    let (needs, taken) = (vec![1; targets.len()], campaign.patterns.select([]));
    let mut problem = Problem { faults, simulator, solvers, stop, targets, needs, taken };

    let mut notes = campaign.notes.clone();
    let (mut patterns, rare) = drop_needless(&problem, &campaign);
    crate::tick(format_args!("dropped {}", patterns.len()));
    let wanted = u32::try_from(options.detections).unwrap_or(u32::MAX);
    if wanted > 1 && !repeat_detections(&mut problem, &mut patterns, wanted, random.fork()) {
        notes.push(format!("The run ended before every fault was detected {wanted} times."));
    }

    // The patterns of a paper's method are its result, so they are chosen from but never rewritten.
    let ambition = match (options.method, options.effort) {
        (_, Effort::Fast) => None,
        // Its few patterns cost no search, and proofs about cascades of adders cost a great deal.
        (Method::ReedMuller, Effort::Normal) => None,
        (Method::Auto, Effort::Normal) => Some(Ambition::Modest),
        (Method::Auto, Effort::Max) => Some(Ambition::Minimal),
        _ => Some(Ambition::BoundOnly),
    };
    let report = |size| campaign.report_size("compacting", pinned + size);
    let bound;
    (patterns, bound) = match ambition.filter(|_| !stop.is_due()) {
        None => (patterns, Bound::among(&problem, rare, &mut random)),
        Some(ambition) => {
            if *pinned > 0 && ambition != Ambition::BoundOnly {
                let (mut head, tail) =
                    (patterns.select(0..*pinned), patterns.select(*pinned..patterns.len()));
                head.extend(
                    minimise(&problem.after(&head), tail, ambition, &mut random, &report).0.rows(),
                );
                patterns = head;
            }
            let ambition = if *pinned > 0 { Ambition::BoundOnly } else { ambition };
            minimise(&problem, patterns, ambition, &mut random, &report)
        }
    };
    crate::tick(format_args!("minimised {} bound {}", patterns.len(), bound.size));
    if options.keep_dont_cares {
        patterns = relax(&problem, &patterns);
        options.start_from.iter().for_each(|given| restore_values(given, &mut patterns));
    }
    let witness = bound.witness.iter().map(|&place| problem.targets[place as usize].index());
    let mut witness: Vec<_> = witness.collect();
    witness.sort_unstable();
    let (responses, (coverage, by_method)) =
        rayon::join(|| simulator.responses(&patterns, &[]), || confirm(&campaign, &patterns));
    crate::tick(format_args!("confirmed"));
    TestSet {
        patterns,
        responses,
        coverage,
        lower_bound: bound.size,
        witness,
        by_method,
        indistinguishable: campaign.indistinguishable.clone(),
        notes,
    }
}

/// The patterns that are needed, and the places of some faults that few of them detect.
fn drop_needless(problem: &Problem, campaign: &Campaign) -> (Patterns, Vec<u32>) {
    let Campaign { simulator, faults, patterns, pinned, options, .. } = campaign;
    let is_in_haste =
        options.effort == Effort::Fast && options.method == Method::Auto || campaign.stop.is_due();
    let mut order: Vec<_> = (0..patterns.len()).collect();
    if !is_in_haste {
        order = cover::smallest(&simulator.detections(faults, &problem.targets, patterns), *pinned);
    }
    // Late patterns were made for few faults, and often detect all that an early one is left with.
    order[*pinned..].reverse();
    let firsts = simulator.first_detections(
        faults,
        &problem.targets,
        &patterns.select(order.iter().copied()),
    );
    let mut found_by = vec![Vec::new(); order.len()];
    for (place, first) in (0..).zip(firsts) {
        first.into_iter().for_each(|first| found_by[first as usize].push(place));
    }
    let is_needed = |&rank: &usize| rank < *pinned || !found_by[rank].is_empty();
    let mut kept: Vec<_> = (0..order.len()).filter(is_needed).map(|rank| order[rank]).collect();
    kept.sort_unstable();
    let rare = bottleneck(&found_by[*pinned..]);
    (patterns.select(kept), rare)
}

/// Faults that may well share no test, from what each pattern is needed for, the last one first.
///
/// The last patterns are left with the part of the circuit that needs the most. Every other pattern
/// gives the fault that lies nearest to theirs in the list.
fn bottleneck(found_by: &[Vec<u32>]) -> Vec<u32> {
    let needed: Vec<_> = found_by.iter().filter(|found| !found.is_empty()).collect();
    let anchors = needed.iter().skip(crate::knob("SKIP", 1)).take(crate::knob("ANCHORS", 2));
    let mut faults = Vec::new();
    for anchor in anchors.map(|found| found[found.len() / 2]) {
        let nearest = |found: &&Vec<u32>| found.iter().copied().min_by_key(|fault| fault.abs_diff(anchor));
        let mut near: Vec<_> = needed.iter().filter_map(nearest).collect();
        near.sort_by_key(|fault| fault.abs_diff(anchor));
        faults.extend(near.into_iter().take(QUICK_CANDIDATES));
    }
    faults.sort_unstable();
    faults.dedup();
    faults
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
    let firsts = simulator.first_detections(faults, classes.targets(), &patterns.zero_filled());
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
    (Coverage { statuses, classes: classes.targets().len() }, by_method)
}
