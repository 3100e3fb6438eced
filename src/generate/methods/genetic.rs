//! `--method genetic`: patterns evolved against the open faults, then search for the rest.

use crate::Result;
use crate::generate::{Campaign, evolution};

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let given = campaign.patterns.len();
    let generations = evolution::evolve(campaign);
    let taken = campaign.patterns.len() - given;
    campaign
        .note(format!("Generations evolved: {generations}. Patterns taken from them: {taken}."));
    super::auto::run(campaign)
}
