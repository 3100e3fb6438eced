//! `mvatpg cubes`.

use mvatpg::calculus::{CubeOptions, DCube, GateCubes};
use mvatpg::{Circuit, Result};
use serde_json::{Value, json};

use crate::args::circuit::CircuitArgs;
use crate::args::value;
use crate::args::vectors::BudgetArg;
use crate::table::{aligned, plain};
use crate::{Global, Outcome, output};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    circuit: CircuitArgs,
    /// The gate that drives this net [default: one of each different gate]
    #[arg(group = "subject")]
    net: Option<String>,
    /// These pins, counted from 1, change at once [default: each pin in turn]
    #[arg(long, value_name = "PINS", value_delimiter = ',', requires = "net")]
    pins: Vec<usize>,
    /// Also show the mirror image of each D-cube, with every change reversed
    #[arg(long)]
    mirrors: bool,
    /// Print at most so many cubes of each kind for a gate
    #[arg(long, value_name = "CUBES", default_value_t = CubeOptions::default().most_cubes)]
    limit: usize,
    /// Instead, print the intersection of these cubes
    #[arg(long, value_name = "CUBE", num_args = 2.., group = "subject")]
    intersect: Vec<String>,
    /// Instead, print the union of two cubes, if that is one cube
    #[arg(long, value_name = "CUBE", num_args = 2, action = clap::ArgAction::Set, group = "subject")]
    union: Vec<String>,
    #[command(flatten)]
    budget: BudgetArg,
}

const EXAMPLES: &str = "\
Examples:
  mvatpg cubes adder.mvl
  mvatpg cubes adder.mvl carry --pins 1,2
  mvatpg cubes adder.mvl --intersect 'a=U_0 b=D(0->1)' 'a=U_2 c=1'

U is any value, U_01 is any but 0 and 1, and D(2->1) is 2 in the good circuit and 1 in the faulty.";

pub(crate) fn run(args: &Args, global: &Global) -> Result<Outcome> {
    let mut circuit = args.circuit.load()?;
    let entries = args.intersect.iter().chain(&args.union).flat_map(|cube| cube.split_whitespace());
    let symbols = entries.filter_map(|entry| entry.rsplit_once('='));
    value::follow_signs(&mut circuit, symbols.flat_map(|(_, symbol)| symbol.split("->")));
    let circuit = &circuit;
    if !args.intersect.is_empty() {
        let cube = combine(circuit, &args.intersect, DCube::intersection)?;
        print_cube(cube, "the intersection is empty", global)?;
    } else if !args.union.is_empty() {
        let cube = combine(circuit, &args.union, DCube::union)?;
        print_cube(cube, "the union is not one cube", global)?;
    } else {
        print_gates(circuit, args, global)?;
    }
    Ok(Outcome::Done)
}

fn combine(
    circuit: &Circuit,
    texts: &[String],
    operation: fn(&DCube, &DCube) -> Option<DCube>,
) -> Result<Option<DCube>> {
    let cubes = texts.iter().map(|text| DCube::parse(circuit, text)).collect::<Result<Vec<_>>>()?;
    Ok(cubes[1..].iter().try_fold(cubes[0].clone(), |so_far, cube| operation(&so_far, cube)))
}

fn print_cube(cube: Option<DCube>, otherwise: &str, global: &Global) -> Result<()> {
    if global.json {
        return output::print_json(&json!({ "cube": cube }));
    }
    output::print(cube.map_or(otherwise.to_owned(), |cube| plain(&cube.to_string())) + "\n")
}

fn print_gates(circuit: &Circuit, args: &Args, global: &Global) -> Result<()> {
    let mut options = CubeOptions::default();
    options.pins.clone_from(&args.pins);
    options.mirrors = args.mirrors;
    options.most_cubes = args.limit;
    options.budget = args.budget.get();
    let nets =
        args.net.as_deref().map_or_else(|| GateCubes::distinct_nets(circuit), |net| vec![net]);
    let gates = nets.iter().map(|net| GateCubes::of(circuit, net, &options));
    let gates = gates.collect::<Result<Vec<_>>>()?;
    if global.json {
        return output::print_json(
            &json!({ "gates": Value::from_iter(gates.iter().map(to_json)) }),
        );
    }
    output::print(gates.iter().map(describe).collect::<Vec<_>>().join("\n"))
}

fn symbols(cube: &DCube) -> Vec<String> {
    cube.coordinates().map(|(_, symbol)| symbol).collect()
}

fn to_json(gate: &GateCubes) -> Value {
    json!({
        "net": gate.net,
        "gate": gate.gate,
        "pins": gate.pins,
        "singular": Vec::from_iter(gate.singular.iter().map(symbols)),
        "directed": Vec::from_iter(gate.directed.iter().map(symbols)),
        "complete": gate.is_complete,
    })
}

fn describe(gate: &GateCubes) -> String {
    let mut text = plain(&format!("{} = {}({})", gate.net, gate.gate, gate.pins.join(", "))) + "\n";
    let header: Vec<_> = gate.pins.iter().chain([&gate.net]).cloned().collect();
    for (title, cubes) in [("singular cubes", &gate.singular), ("directed D-cubes", &gate.directed)]
    {
        text += &format!("{title}: {}\n", cubes.len());
        let rows =
            cubes.first().map(|_| header.clone()).into_iter().chain(cubes.iter().map(symbols));
        text += &aligned(rows.map(|row| [vec![String::new()], row].concat()));
    }
    if !gate.is_complete {
        text += "... there are more; raise --limit\n";
    }
    text
}
