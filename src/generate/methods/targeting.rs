//! Which faults a method with one engine takes on, and when.

use std::cmp::Reverse;

use super::random_phase;
use crate::engine::{CubeEngine, CubeSearch, Pool, Search, Sharing, Strategy, Testability};
use crate::fault::FaultId;
use crate::generate::attempt::Attempt;
use crate::generate::driver::{self, Job};
use crate::generate::{Campaign, Effort};
use crate::technology::Rules;
use crate::tuning::{CompactionBudget, Limits, TUNING};

/// Searches for every open fault without a limit.
pub(super) fn in_one_pass<S: CubeSearch>(
    campaign: &mut Campaign,
    budget: CompactionBudget,
    search: impl Fn() -> S + Sync,
) {
    let targets = campaign.open();
    search_each(campaign, &targets, Limits::NONE, budget, &search);
    campaign.end_phase(S::NAME);
}

/// Searches for every open fault with few backtracks, and then with the user's limit, those whose
/// changes most faults share first. Returns how often the search left a fault for another.
pub(super) fn in_passes<S: Strategy>(campaign: &mut Campaign, budget: CompactionBudget) -> usize {
    let (circuit, stop) = (campaign.circuit, &campaign.stop.clone());
    let (measures, sharing) = (&Testability::of(circuit), &Sharing::of(campaign.faults));
    let search = || Search::<S>::new(circuit, measures, sharing, stop);
    if campaign.options.random_first {
        random_phase::run(campaign);
    }
    let (rules, most) = (Rules::of(campaign.faults), campaign.options.backtracks);
    let none_tried = vec![false; campaign.classes.targets().len()];
    let (all, first) = (campaign.open().len(), next_targets(campaign, &rules, &none_tried).len());
    if first < all {
        campaign.note(format!("Rules 1 to 4 shortened the list of targets from {all} to {first}."));
    }
    let first_pass = Some(TUNING.named.first_pass_backtracks).filter(|&few| few < most);
    let mut switches = 0;
    for backtracks in first_pass.into_iter().chain([most]) {
        let mut is_tried = none_tried.clone();
        loop {
            let mut targets = next_targets(campaign, &rules, &is_tried);
            if targets.is_empty() || campaign.stop.is_due() {
                break;
            }
            targets.sort_by_cached_key(|&id| Reverse(sharing.most(campaign.faults.line_fault(id))));
            let postponed =
                search_each(campaign, &targets, Limits::conflicts(backtracks), budget, &search);
            targets.iter().for_each(|&id| is_tried[campaign.classes.class_of(id)] = true);
            // Each switch detects a fault, so this ends.
            postponed.iter().for_each(|&id| is_tried[campaign.classes.class_of(id)] = false);
            switches += postponed.len();
            for id in rules.also_untestable(|id| campaign.prover(id).is_some()) {
                campaign.settle_untestable(id, S::NAME);
            }
        }
    }
    campaign.end_phase(S::NAME);
    switches
}

/// Makes each of `targets` a primary fault once, unless it is settled before its turn. Returns
/// those that the search left for another.
fn search_each<S: CubeSearch>(
    campaign: &mut Campaign,
    targets: &[FaultId],
    limits: Limits,
    mut budget: CompactionBudget,
    search: &(impl Fn() -> S + Sync),
) -> Vec<FaultId> {
    let radices = campaign.circuit.input_radices();
    let make = &|| CubeEngine::new(search(), radices);
    let engines = &Pool::new(&campaign.log.meter, make);
    if campaign.options.effort == Effort::Fast {
        budget.failures = 0;
    }
    let (mut waiting, attempts) = (targets.to_vec(), &[Attempt::Search(limits)]);
    driver::run(campaign, engines, budget, |campaign| {
        waiting.retain(|&target| campaign.is_open(target));
        let job = |part: &[FaultId]| {
            let stride = part.len().div_ceil(TUNING.named.secondary_faults);
            let secondaries = part[1..].iter().copied().step_by(stride).collect();
            Job {
                primary: part[0],
                is_testable: false,
                attempts,
                found_by: None,
                secondaries,
                fill: Vec::new(),
            }
        };
        // Faults far apart in the list are unlikely to be detected by the same pattern.
        let size = waiting.len().div_ceil(TUNING.named.patterns_per_round).max(1);
        let jobs: Vec<_> = waiting.chunks(size).map(job).collect();
        waiting.retain(|&target| jobs.iter().all(|job| job.primary != target));
        jobs
    })
}

/// The open faults not yet tried, less those that a test for one of the others would detect.
fn next_targets(campaign: &Campaign, rules: &Rules, is_tried: &[bool]) -> Vec<FaultId> {
    let class = |id| campaign.classes.class_of(id);
    let mut is_deferred = vec![false; is_tried.len()];
    for id in rules.dominating(|id| campaign.is_open(id) && !is_tried[class(id)]) {
        is_deferred[class(id)] = true;
    }
    let waiting = campaign.open().into_iter().filter(|&id| !is_tried[class(id)]);
    let (later, now): (Vec<_>, Vec<_>) = waiting.partition(|&id| is_deferred[class(id)]);
    // Through equivalences, classes can defer each other.
    if now.is_empty() { later } else { now }
}
