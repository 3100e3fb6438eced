//! `--method auto`: weighted random patterns, structural search, and SAT for what is left.
//!
//! Random patterns are poor tests but good scouts: they show which faults are hard. Those are
//! decided one by one, and then packed hardest first into patterns that start out random, so that
//! the easy faults are detected on the way.

mod decide;
mod rounds;
mod survey;

use std::sync::Arc;

use crate::Result;
use crate::compact::cover;
use crate::engine::structural::Solvers;
use crate::generate::Campaign;

/// Settles every open fault. Other methods call it for the faults that they leave.
pub(in crate::generate) fn run(campaign: &mut Campaign) -> Result<()> {
    pack(campaign);
    Ok(())
}

fn pack(campaign: &mut Campaign) {
    let network = Arc::clone(&campaign.network);
    let solvers = Solvers::new(&network);
    let survey = survey::run(campaign, &solvers);
    rounds::run(campaign, &solvers, survey);
    crate::tick(format_args!("rounds {}", campaign.patterns().len()));
}

/// Replaces the patterns by new ones for the same faults, if those come out fewer.
pub(in crate::generate) fn pack_afresh(campaign: &mut Campaign) {
    let (given, standings) = campaign.reopen();
    pack(campaign);
    let needed = |patterns| {
        let matrix = campaign.simulator.detections(campaign.faults, &campaign.detected(), patterns);
        cover::smallest(&matrix, 0).len()
    };
    if !campaign.open().is_empty() || needed(&given) <= needed(&campaign.patterns) {
        campaign.patterns = given;
    }
    campaign.standings = standings;
}
