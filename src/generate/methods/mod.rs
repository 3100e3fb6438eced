//! One file for each `--method`.

mod auto;
mod cont;
mod difference;
mod gd;
mod genetic;
mod input_pairs;
mod podem;
mod random_phase;
mod reed_muller;
mod sat;
mod sensitivity;
mod targeting;

pub(super) use auto::regenerate;

use super::{Campaign, Method, Options};
use crate::fault::only_line_faults;
use crate::{ApiName, Circuit, Error, FaultList, Result};

/// Refuses a model that the method, as it is published, knows nothing of.
pub(super) fn require_suited(
    options: &Options,
    circuit: &Circuit,
    faults: &FaultList,
) -> Result<()> {
    let method = options.method;
    if options.random_first && !matches!(method, Method::Podem | Method::Cont | Method::Gd) {
        return Err(Error::new(
            "random patterns can come first only for PODEM, CONT and the GD algorithm",
        )
        .with_help(format!(
            "choose one of those; {} always begins with them",
            ApiName::AutoMethod
        )));
    }
    // The closed-form tests are what they are for any fault, and the general engine adds the rest.
    let (name, takes_guards) = match method {
        Method::Auto | Method::Sat | Method::Genetic => return Ok(()),
        Method::Podem => ("PODEM", false),
        Method::Cont => ("CONT", false),
        Method::Gd => ("the GD algorithm", false),
        Method::Sensitivity => ("full sensitivity", false),
        Method::Difference => ("the Boolean difference", false),
        Method::ReedMuller => ("the Reed-Muller method", true),
        Method::InputPairs => ("the method of input pairs", true),
    };
    if let Some(family) = faults.guarded_family().filter(|_| !takes_guards) {
        return Err(only_line_faults(name, family));
    }
    circuit.require_sure(name)?;
    let unsuited = match (circuit.has_two_cycles(), circuit.has_unknown_nets()) {
        (true, _) => "patterns of two cycles",
        (_, true) => "unknown values, such as those of a black box",
        _ => return Ok(()),
    };
    Err(Error::unsupported(format!("{name} knows no {unsuited}"))
        .with_help(format!("{} takes every model", ApiName::AutoMethod)))
}

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    match campaign.options.method {
        Method::Auto => auto::run(campaign),
        Method::Podem => podem::run(campaign),
        Method::Cont => cont::run(campaign),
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
