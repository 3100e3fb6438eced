//! `mvatpg sensitivity`.

use mvatpg::calculus::{Condition, DecisiveFunction, fs_detectable, sensitivity_steps};
use mvatpg::{Circuit, Result};
use serde_json::json;

use crate::args::circuit::CircuitArgs;
use crate::args::faults::FaultArgs;
use crate::args::value;
use crate::args::vectors::{Subject, VectorArgs};
use crate::{Global, Outcome, output, table};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_group("FaultArgs", |group| group.requires("detectable")))]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    /// An input, a net or a branch, such as n5 or n5@upper.2
    #[arg(required_unless_present = "detectable")]
    line: Option<String>,
    /// The line also carries K, so that each vector detects every fault of it that changes K
    #[arg(long, value_name = "K", allow_hyphen_values = true, value_parser = value::checked)]
    value: Option<String>,
    /// Instead, say which faults such a vector detects: those of LINE, or else all
    #[arg(long, conflicts_with_all = ["value", "view", "limit", "node_budget"])]
    detectable: bool,
    /// Instead, calculate it as the paper does: the decisive functions, each with the line struck
    /// out, and their product
    #[arg(long, conflicts_with_all = ["detectable", "value", "view", "limit", "node_budget", "FaultArgs"])]
    steps: bool,
    #[command(flatten)]
    vectors: VectorArgs,
    #[command(flatten)]
    faults: FaultArgs,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg sensitivity adder.mvl carry --literals
  mvatpg sensitivity adder.mvl carry --value 1 --list
  mvatpg sensitivity adder.mvl carry --steps
  mvatpg sensitivity adder.mvl --detectable --faults all

At radix 2 the full sensitivity is the Boolean difference.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let mut circuit = args.circuit.load()?;
    value::follow_signs(&mut circuit, args.value.as_deref());
    let circuit = &circuit;
    match &args.line {
        Some(line) if args.steps => report_steps(circuit, line, global)?,
        Some(line) if !args.detectable => {
            let radix = circuit.view().line(line)?.net().radix();
            let value =
                args.value.clone().map(|text| value::on_line(circuit, (line, radix), &[text]));
            let value = value.transpose()?.map(|[value]| value);
            let condition = Condition::fully_sensitive(circuit, line, value)?;
            let at = value.map(|it| format!(" at {}", circuit.digits().at_radix(radix).symbol(it)));
            let subject = Subject {
                title: format!("full sensitivity to {line}{}", at.unwrap_or_default()),
                fields: json!({ "line": line, "value": value }),
            };
            args.vectors.answer(circuit, &condition, subject, global)?;
        }
        _ => report_detectable(circuit, args, global)?,
    }
    Ok(Outcome::Done)
}

fn report_steps(circuit: &Circuit, line: &str, global: &Global) -> Result<()> {
    let steps = sensitivity_steps(circuit, line)?;
    if !global.json {
        return output::print(format_args!(
            "full sensitivity to {}\n\n{steps}",
            table::plain(line)
        ));
    }
    let function = |function: &DecisiveFunction| {
        let DecisiveFunction { response, products, struck, .. } = function;
        json!({ "response": response, "products": products, "struck": struck })
    };
    let mut others = steps.variables.clone();
    others.remove(steps.line);
    output::print_json(&json!({
        "line": line,
        "variables": steps.variables,
        "other_variables": others,
        "outputs": steps.outputs,
        "functions": Vec::from_iter(steps.functions.iter().map(function)),
        "factors": steps.factors,
        "product": steps.product,
    }))
}

fn report_detectable(circuit: &Circuit, args: &Args, global: &Global) -> Result<()> {
    let circuit = &mut circuit.clone();
    let mut faults = args.faults.list(circuit)?;
    if let Some(line) = &args.line {
        faults = faults.on_line(circuit, line)?;
    }
    let verdicts: Vec<_> = faults.names(circuit).zip(fs_detectable(circuit, &faults)?).collect();
    let those = |wanted| verdicts.iter().filter(move |each| each.1 == wanted).map(|each| &each.0);
    if global.json {
        return output::print_json(&json!({
            "faults": faults.len(),
            "fs_detectable": Vec::from_iter(those(true)),
            "not_fs_detectable": Vec::from_iter(those(false)),
        }));
    }
    let row = |(name, is_detectable): &(String, bool)| {
        vec![name.clone(), format!("{}FS-detectable", if *is_detectable { "" } else { "not " })]
    };
    let (rows, count) = (table::aligned(verdicts.iter().map(row)), those(true).count());
    output::print(format_args!("{rows}{count} of {} faults are FS-detectable\n", faults.len()))
}
