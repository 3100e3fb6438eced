//! `--method auto`: weighted random patterns, structural search, and SAT for what is left.
//!
//! Random patterns are poor tests, but the *random phase* shows which faults are hard. The
//! *deterministic phase* decides those one by one. *Dynamic compaction* then builds the set, hardest
//! fault first, from patterns that start out random, so that the easy faults are detected on the
//! way. Where few faults are hard, an evolved set competes with that one.

mod batch;
mod compaction_phase;
mod constants;
mod deterministic_phase;
mod exhaustive;
mod filtering;
mod images;
mod known;
mod ranking;
mod seeds;
#[cfg(test)]
mod testing;
mod unexcited;
mod variants;

use ranking::Ranking;

use crate::engine::Pool;
use crate::engine::structural::Solver;
use crate::generate::{Campaign, evolution};
use crate::pattern::WeightedRandom;
use crate::stop::GRACE;
use crate::tuning::TUNING;
use crate::{Effort, Method, Options, Result};

/// Settles every open fault. Other methods call it for the faults that they leave.
pub(in crate::generate) fn run(campaign: &mut Campaign) -> Result<()> {
    search(campaign);
    let Options { method, effort, .. } = *campaign.options;
    let may_start_over = method == Method::Auto && effort > Effort::Fast && campaign.pinned == 0;
    if may_start_over && !campaign.stop.is_due() && evolution::is_promising(campaign) {
        start_over(campaign, |campaign| _ = evolution::evolve(campaign));
    }
    Ok(())
}

/// Replaces the patterns by new ones for the same faults, if those come out fewer.
pub(in crate::generate) fn regenerate(campaign: &mut Campaign) {
    start_over(campaign, search);
}

fn search(campaign: &mut Campaign) {
    let Some(network) = campaign.network.clone().filter(|_| !campaign.stop.is_due()) else {
        return;
    };
    let (facts, stop) = (&campaign.facts.clone(), &campaign.stop.clone());
    let make = &|| Solver::knowing(&network, facts, stop);
    let solvers = &Pool::new(&campaign.log.meter, make);
    let mut source = WeightedRandom::new(campaign.circuit.input_radices(), campaign.random.fork());
    let block = source.draw(TUNING.simulation.block);
    let mut ranking = Ranking::by_simulating(campaign, &block);
    campaign.end_phase_with("random", ranking.undecided.len());
    let seeds = deterministic_phase::run(campaign, (&network, solvers), &mut ranking, block);
    campaign.end_phase_with("deterministic", ranking.undecided.len());
    facts.keep_shortest_lemmas(TUNING.dynamic.lemmas);
    compaction_phase::run(campaign, solvers, ranking, &seeds);
    campaign.end_phase("dynamic compaction");
}

/// Lets `attempt` detect the same faults anew, and keeps its work if it needs fewer patterns.
fn start_over(campaign: &mut Campaign, attempt: impl FnOnce(&mut Campaign)) {
    let targets = campaign.detected();
    let old = campaign.reopen();
    attempt(campaign);
    targets.iter().for_each(|&target| campaign.note_test_for(target));
    // The other half is for the last simulation.
    let stop = &campaign.stop.with_grace(GRACE / 2);
    let is_complete = campaign.open().is_empty() && campaign.detected().len() >= targets.len();
    let new_size = is_complete.then(|| campaign.cover(stop).map(<[usize]>::len)).flatten();
    let new = campaign.restore(old);
    if new_size.is_some_and(|size| campaign.cover(stop).is_some_and(|old| size < old.len())) {
        campaign.restore(new);
    }
}
