//! `--method auto`: weighted random patterns, structural search, and SAT for what is left.
//!
//! Random patterns are poor tests but good scouts: they show which faults are hard. Those are
//! decided one by one, and then packed hardest first into patterns that start out random, so that
//! the easy faults are detected on the way. Where few are hard, bred patterns get a chance too.

mod attempt;
mod known;
mod rounds;
mod survey;
mod wave;

use super::genetic;
use crate::compact::cover;
use crate::engine::structural::Solvers;
use crate::generate::Campaign;
use crate::stop::GRACE;
use crate::{Effort, Method, Options, Result};

const RANDOM: &str = "random";
const STRUCTURAL: &str = "structural";
const SAT: &str = "sat";

/// Settles every open fault. Other methods call it for the faults that they leave.
pub(in crate::generate) fn run(campaign: &mut Campaign) -> Result<()> {
    pack(campaign);
    let Options { method, effort, .. } = *campaign.options;
    let may_start_over = method == Method::Auto && effort > Effort::Fast && campaign.pinned == 0;
    if may_start_over && !campaign.stop.is_due() && genetic::is_promising(campaign) {
        start_over(campaign, |campaign| _ = genetic::breed(campaign));
    }
    Ok(())
}

fn pack(campaign: &mut Campaign) {
    let Some(network) = campaign.network.clone().filter(|_| !campaign.stop.is_due()) else {
        return;
    };
    let solvers = Solvers::new(&network, &campaign.stop);
    let survey = survey::run(campaign, &solvers);
    rounds::run(campaign, &solvers, survey);
}

/// Replaces the patterns by new ones for the same faults, if those come out fewer.
pub(in crate::generate) fn pack_afresh(campaign: &mut Campaign) {
    let standings = campaign.standings.clone();
    start_over(campaign, pack);
    campaign.standings = standings;
}

/// Lets `attempt` detect the same faults anew, and keeps its work if it needs fewer patterns.
fn start_over(campaign: &mut Campaign, attempt: impl FnOnce(&mut Campaign)) {
    let targets = campaign.detected();
    let given = campaign.reopen();
    attempt(campaign);
    // The other half is for the last simulation.
    let stop = &campaign.stop.with_grace(GRACE / 2);
    let needed = |patterns| {
        let matrix = campaign.simulator.detections(campaign.faults, &targets, patterns, stop);
        cover::smallest(&matrix, 0, stop).map(|cover| cover.len())
    };
    let is_better = campaign.open().is_empty()
        && campaign.detected().len() >= targets.len()
        && needed(&given.patterns)
            .zip(needed(&campaign.patterns))
            .is_some_and(|(old, new)| new < old);
    if !is_better {
        campaign.restore(given);
    }
}
