//! `mvatpg derivative`.

use mvatpg::calculus::Condition;
use mvatpg::{Error, Result};
use serde_json::json;

use crate::args::circuit::CircuitArgs;
use crate::args::vectors::{self, Subject, VectorArgs, digits};
use crate::{Global, Outcome, output};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    /// The input that changes, or several that change at once; any other line will do too
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<String>,
    /// From A to B; one change for each INPUT
    #[arg(long, value_name = "A:B", required = true, value_delimiter = ',', value_parser = change)]
    change: Vec<[u8; 2]>,
    /// The output goes from J to K
    #[arg(long, value_name = "J:K", value_parser = change)]
    response: [u8; 2],
    /// The output, or any other line, to watch [default: the only output]
    #[arg(long, value_name = "NAME")]
    output: Option<String>,
    /// Print the value vector: one digit for each input vector, ascending
    #[arg(long, group = "view", conflicts_with = "limit")]
    vector: bool,
    #[command(flatten)]
    vectors: VectorArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg derivative gate.mvl x1 --change 0:1 --response 1:2
  mvatpg derivative gate.mvl x1 --change 0:1 --response 1:2 --vector
  mvatpg derivative adder.mvl a0 b0 --change 0:1,2:0 --response 2:1 --output s0";

fn change(text: &str) -> Result<[u8; 2], String> {
    let (from, to) = text.split_once(':').ok_or("give two values, as in 0:1")?;
    Ok([vectors::value(from)?, vectors::value(to)?])
}

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    if args.inputs.len() != args.change.len() {
        let (inputs, changes) = (args.inputs.len(), args.change.len());
        return Err(Error::new(format!(
            "inputs and changes do not pair up: {inputs} and {changes}"
        ))
        .with_help("give one change for each input, as in: a b --change 0:1,2:0"));
    }
    let circuit = &args.circuit.load()?;
    let changes: Vec<_> = args.inputs.iter().map(String::as_str).zip(args.change.clone()).collect();
    let condition =
        Condition::derivative(circuit, &changes, args.output.as_deref(), args.response)?;

    let watched = args.output.as_deref().or(circuit.output_names().next()).unwrap_or_default();
    let directed = |(name, [from, to]): (&str, [u8; 2])| {
        format!("d {name}({}->{})", digits(&[from]), digits(&[to]))
    };
    let by: Vec<_> = changes.iter().copied().map(directed).collect();
    let subject = Subject {
        title: format!("{} / {}", directed((watched, args.response)), by.join(" ")),
        fields: json!({
            "lines": args.inputs,
            "changes": args.change,
            "output": watched,
            "response": args.response,
        }),
    };
    if !args.vector {
        args.vectors.answer(circuit, &condition, subject, global)?;
        return Ok(Outcome::Done);
    }
    let values = digits(&condition.value_vector(args.vectors.budget.get())?);
    if global.json {
        subject.print_json(circuit, json!({ "value_vector": values }))?;
    } else {
        output::print(values + "\n")?;
    }
    Ok(Outcome::Done)
}
