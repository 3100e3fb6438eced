//! `mvatpg tests`.

use mvatpg::calculus::Condition;
use mvatpg::form::derive_tests;
use mvatpg::{Error, Result};
use serde_json::json;

use crate::args::circuit::CircuitArgs;
use crate::args::faults::{DefectArgs, MultipleFault};
use crate::args::vectors::{Subject, VectorArgs};
use crate::table::plain;
use crate::{Global, Outcome, output};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    /// The fault, such as n5/sa0, n5@upper.2/shift+1 or n5/row01-2. Several are present at once, and
    /// two on one line act in the order given
    #[arg(value_name = "FAULT", required = true)]
    faults: Vec<String>,
    /// How the set is found [default: by comparing the good and the faulty circuit]
    #[arg(long, value_enum, conflicts_with = "one")]
    method: Option<Method>,
    #[command(flatten)]
    vectors: VectorArgs,
    #[command(flatten)]
    defects: DefectArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Boolean difference theorems, for one fault of a circuit in Allen-Givone form; shows the equation used
    Difference,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg tests adder.mvl carry/sa0
  mvatpg tests adder.mvl carry/window0-1 --list
  mvatpg tests adder.mvl carry/sa0 a/shift+1
  mvatpg tests c6288.bench N4241/sa1 --one
  mvatpg tests sop.mvl p1/sa1 --method difference

In a cube, {0,1} is either of these values and x is any value. No vector is in two cubes.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let mut circuit = args.circuit.load()?;
    args.defects.apply(&mut circuit)?;
    let circuit = &circuit;
    let faults = MultipleFault::of(circuit, &args.faults);
    let mut subject =
        Subject { title: format!("tests of {}", faults.name()), fields: faults.fields() };
    let Some(Method::Difference) = args.method else {
        let condition = Condition::detects_together(circuit, &faults.members)?;
        args.vectors.answer(circuit, &condition, subject, global)?;
        return Ok(Outcome::Done);
    };
    let [fault] = faults.members[..] else {
        return Err(Error::new("the Boolean difference theorems are for one fault at a time")
            .with_help("leave out --method to find the tests of several at once"));
    };
    let found = derive_tests(circuit, fault, args.vectors.budget.get())?;
    subject.fields["line_type"] = json!(found.line_type);
    subject.fields["equations"] = json!(found.equations);
    subject.fields["direct"] = json!(found.is_direct);
    subject.fields["steps"] = json!(found.steps);
    if !global.json && !args.vectors.is_list() {
        output::print(found.steps.iter().map(|step| plain(step) + "\n").collect::<String>())?;
    }
    args.vectors.show(circuit, &found.tests, subject, global)?;
    Ok(Outcome::Done)
}
