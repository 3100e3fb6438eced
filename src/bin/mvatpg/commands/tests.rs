//! `mvatpg tests`.

use mvatpg::Result;
use mvatpg::calculus::Condition;
use serde_json::json;

use crate::args::circuit::CircuitArgs;
use crate::args::vectors::{Subject, VectorArgs};
use crate::{Global, Outcome};

/// Show every test of one fault, as cubes with an exact count
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    /// The fault, such as n5/sa0 or n5@upper.2/shift+1
    fault: String,
    #[command(flatten)]
    vectors: VectorArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg tests adder.mvl carry/sa0
  mvatpg tests adder.mvl carry/window0-1 --list
  mvatpg tests c6288.bench N4241/sa1 --one

In a cube, {0,1} is either of these values and x is any value. No vector is in two cubes.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let circuit = &args.circuit.load()?;
    let subject = Subject {
        title: format!("tests of {}", args.fault),
        fields: json!({ "fault": args.fault }),
    };
    args.vectors.answer(circuit, &Condition::detects(circuit, &args.fault)?, subject, global)?;
    Ok(Outcome::Done)
}
