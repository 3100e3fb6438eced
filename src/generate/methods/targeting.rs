//! Which faults a search method takes on, and when.

use crate::engine::Engine;
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::generate::campaign::Standing;
use crate::technology::Rules;

/// The backtracks of a first look at each fault. A test for another often detects a hard one.
const FIRST_LOOK_BACKTRACKS: u64 = 64;

/// Searches for every open fault with engines made for a limit on backtracks, and nothing else.
pub(super) fn run<E: Engine + Send>(
    campaign: &mut Campaign,
    method: &'static str,
    engine: impl Fn(u64) -> E,
) {
    let (rules, most) = (Rules::of(campaign.faults), campaign.options.backtracks);
    let none_tried = vec![false; campaign.classes.targets().len()];
    let (all, first) = (campaign.open().len(), next_targets(campaign, &rules, &none_tried).len());
    if first < all {
        campaign.note(format!("Rules 1 to 4 shortened the list of targets from {all} to {first}."));
    }
    let first_look = (most > FIRST_LOOK_BACKTRACKS).then_some(FIRST_LOOK_BACKTRACKS);
    for backtracks in first_look.into_iter().chain([most]) {
        let mut is_tried = none_tried.clone();
        loop {
            let targets = next_targets(campaign, &rules, &is_tried);
            if targets.is_empty() || campaign.stop.is_due() {
                break;
            }
            campaign.run_engine(&targets, method, || engine(backtracks));
            targets.iter().for_each(|&id| is_tried[campaign.classes.class_of(id)] = true);
            let standing = |id| campaign.standings[campaign.classes.class_of(id)];
            for id in rules.also_untestable(|id| matches!(standing(id), Standing::Untestable(_))) {
                campaign.settle_untestable(id, method);
            }
        }
    }
}

/// The open faults not yet tried, less those that a test for one of the others would detect.
fn next_targets(campaign: &Campaign, rules: &Rules, is_tried: &[bool]) -> Vec<FaultId> {
    let class = |id| campaign.classes.class_of(id);
    let mut is_put_off = vec![false; is_tried.len()];
    for id in rules.dominating(|id| campaign.is_open(id) && !is_tried[class(id)]) {
        is_put_off[class(id)] = true;
    }
    let waiting = campaign.open().into_iter().filter(|&id| !is_tried[class(id)]);
    let (later, now): (Vec<_>, Vec<_>) = waiting.partition(|&id| is_put_off[class(id)]);
    // Through equivalences, classes can put each other off.
    if now.is_empty() { later } else { now }
}
