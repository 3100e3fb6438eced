//! One file for each command. Its `Args` carries its help, and its `run` does the work.

mod certify;
mod compact;
mod compare;
mod completions;
mod convert;
mod cubes;
mod derivative;
mod diagnose;
mod equiv;
mod explain;
mod generate;
mod grade;
mod info;
mod merge;
mod scan;
mod sensitivity;
mod simulate;
mod synth;
mod tests;

use mvatpg::Result;

use crate::{Global, Outcome};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Generate(generate::Args),
    Grade(grade::Args),
    Simulate(simulate::Args),
    Compact(compact::Args),
    Merge(merge::Args),
    Scan(scan::Args),
    Certify(certify::Args),
    Diagnose(diagnose::Args),
    Tests(tests::Args),
    Explain(explain::Args),
    Sensitivity(sensitivity::Args),
    Derivative(derivative::Args),
    Cubes(cubes::Args),
    Synth(synth::Args),
    Compare(compare::Args),
    Equiv(equiv::Args),
    Convert(convert::Args),
    Info(info::Args),
    Completions(completions::Args),
}

impl Command {
    /// `grammar` describes the whole command line, for the completion scripts.
    pub(crate) fn run(self, global: &Global, grammar: fn() -> clap::Command) -> Result<Outcome> {
        match self {
            Self::Generate(args) => generate::run(&args, global),
            Self::Grade(args) => grade::run(&args, global),
            Self::Simulate(args) => simulate::run(&args, global),
            Self::Compact(args) => compact::run(&args, global),
            Self::Merge(args) => merge::run(&args, global),
            Self::Scan(args) => scan::run(&args, global),
            Self::Certify(args) => certify::run(&args, global),
            Self::Diagnose(args) => diagnose::run(&args, global),
            Self::Tests(args) => tests::run(&args, global),
            Self::Explain(args) => explain::run(&args, global),
            Self::Sensitivity(args) => sensitivity::run(&args, global),
            Self::Derivative(args) => derivative::run(&args, global),
            Self::Cubes(args) => cubes::run(&args, global),
            Self::Synth(args) => synth::run(&args, global),
            Self::Compare(args) => compare::run(&args, global),
            Self::Equiv(args) => equiv::run(&args, global),
            Self::Convert(args) => convert::run(&args, global),
            Self::Info(args) => info::run(&args, global),
            Self::Completions(args) => completions::run(&args, global, grammar()),
        }
    }
}
