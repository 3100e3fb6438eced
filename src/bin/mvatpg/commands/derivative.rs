//! `mvatpg derivative`.

use std::fmt;

use mvatpg::calculus::Condition;
use mvatpg::format::Digits;
use mvatpg::{Circuit, Error, Result};
use serde_json::json;

use crate::args::circuit::CircuitArgs;
use crate::args::value;
use crate::args::vectors::{Subject, VectorArgs};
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
    #[arg(long, value_name = "A:B", required = true, value_delimiter = ',', allow_hyphen_values = true, value_parser = change)]
    change: Vec<[String; 2]>,
    /// The output goes from J to K
    #[arg(long, value_name = "J:K", allow_hyphen_values = true, value_parser = change)]
    response: [String; 2],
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

fn change(text: &str) -> Result<[String; 2], String> {
    let (from, to) = text.split_once(':').ok_or("give two values, as in 0:1")?;
    Ok([value::checked(from)?, value::checked(to)?])
}

/// A line, and the values that it goes from and to.
struct Change<'a> {
    line: &'a str,
    values: [u8; 2],
    digits: Digits,
}

impl<'a> Change<'a> {
    fn of(circuit: &Circuit, line: &'a str, radix: usize, texts: &[String; 2]) -> Result<Self> {
        let values = value::on_line(circuit, (line, radix), texts)?;
        Ok(Self { line, values, digits: circuit.digits().at_radix(radix) })
    }
}

impl fmt::Display for Change<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [from, to] = self.values.map(|value| self.digits.symbol(value));
        write!(f, "d {}({from}->{to})", self.line)
    }
}

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    if args.inputs.len() != args.change.len() {
        let (inputs, changes) = (args.inputs.len(), args.change.len());
        return Err(Error::new(format!(
            "inputs and changes do not pair up: {inputs} and {changes}"
        ))
        .with_help("give one change for each input, as in: a b --change 0:1,2:0"));
    }
    let mut circuit = args.circuit.load()?;
    value::follow_signs(
        &mut circuit,
        args.change.iter().flatten().chain(&args.response).map(String::as_str),
    );
    let circuit = &circuit;
    let watched = args.output.as_deref().or(circuit.output_names().next()).unwrap_or_default();
    let mut changes = Vec::new();
    for (name, change) in args.inputs.iter().zip(&args.change) {
        changes.push(Change::of(circuit, name, circuit.view().line(name)?.net().radix(), change)?);
    }
    let radix = match circuit.output_names().position(|name| name == watched) {
        Some(output) => circuit.radices_of_outputs()[output],
        None => circuit.view().line(watched)?.net().radix(),
    };
    let response = Change::of(circuit, watched, radix, &args.response)?;
    let changed: Vec<_> = changes.iter().map(|it| (it.line, it.values)).collect();
    let condition =
        Condition::derivative(circuit, &changed, args.output.as_deref(), response.values)?;

    let by: Vec<_> = changes.iter().map(Change::to_string).collect();
    let subject = Subject {
        title: format!("{response} / {}", by.join(" ")),
        fields: json!({
            "lines": args.inputs,
            "changes": Vec::from_iter(changes.iter().map(|it| it.values)),
            "output": watched,
            "response": response.values,
        }),
    };
    if !args.vector {
        args.vectors.answer(circuit, &condition, subject, global)?;
        return Ok(Outcome::Done);
    }
    // These say where the derivative holds. They are no values of a line, and so never balanced.
    let values = condition.value_vector(args.vectors.budget.get())?;
    let values: String = values.into_iter().map(|value| Digits::Plain.symbol(value)).collect();
    if global.json {
        subject.print_json(circuit, json!({ "value_vector": values }))?;
    } else {
        output::print(values + "\n")?;
    }
    Ok(Outcome::Done)
}
