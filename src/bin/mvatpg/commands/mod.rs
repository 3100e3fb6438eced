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

// Only the flags of the command that runs are built: all of them take as long as a small circuit.
// A doc comment on a struct of flags would then replace the command's description.
#[derive(clap::Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Write a small set of patterns that detects every testable fault, and prove the rest untestable
    Generate(generate::Args),
    /// Find the faults that given patterns detect, and check their responses
    Grade(grade::Args),
    /// Print a pattern file with the circuit's responses, good or with faults injected
    Simulate(simulate::Args),
    /// Shrink a set of patterns, and lose no fault that it detects
    Compact(compact::Args),
    /// Join the patterns and statuses of `generate --shard` into one compacted set
    Merge(merge::Args),
    /// Write a design with scan chains, proved equivalent to it while the new inputs are 0
    Scan(scan::Args),
    /// Write a formula and a proof, for another program to check, that each untestable fault is so
    Certify(certify::Args),
    /// Rank the faults that explain a failing circuit's responses
    Diagnose(diagnose::Args),
    /// Show every test of one fault, or of several at once, as cubes with an exact count
    Tests(tests::Args),
    /// Show the cubes by which the GD algorithm finds a test for a fault, or why there is none
    Explain(explain::Args),
    /// Show the input vectors under which every value of a line gives a different response
    Sensitivity(sensitivity::Args),
    /// Show the input vectors under which a given change of inputs gives a given change of an output
    Derivative(derivative::Args),
    /// Show the singular cubes and directed D-cubes of gates, or combine cubes
    Cubes(cubes::Args),
    /// Rebuild a function in a form that is easy to test, and prove the result equivalent
    Synth(synth::Args),
    /// Weigh area against test length: the circuit as given, and its function in each form
    Compare(compare::Args),
    /// Prove that two circuits compute the same function, or show a vector on which they differ
    Equiv(equiv::Args),
    /// Write a circuit in another format
    Convert(convert::Args),
    /// Show a circuit's size, radices, gates and faults, and its scan chains
    Info(info::Args),
    /// Print a completion script for a shell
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
