//! One file for each `--method`.

mod auto;
mod difference;
mod gd;
mod genetic;
mod input_pairs;
mod podem;
mod reed_muller;
mod sat;
mod sensitivity;
mod targeting;

pub(super) use auto::regenerate;

use super::{Campaign, Method};
use crate::Result;

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    match campaign.options.method {
        Method::Auto => auto::run(campaign),
        Method::Podem => podem::run(campaign),
        Method::Sat => sat::run(campaign),
        Method::Genetic => genetic::run(campaign),
        Method::Gd => gd::run(campaign),
        Method::Sensitivity => sensitivity::run(campaign),
        Method::Difference => difference::run(campaign),
        Method::ReedMuller => reed_muller::run(campaign),
        Method::InputPairs => input_pairs::run(campaign),
    }
}

#[cfg(test)]
mod tests;
