//! The library as a program uses it, through its public items alone.

mod building;
mod errors;
mod faults;
mod walking;

use mvatpg::format::ReadOptions;
use mvatpg::{Circuit, FaultList, Patterns};

fn sample(path: &str) -> String {
    format!("{}/tests/samples/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// A netlist of library cells, with flip-flops and nets inside cells.
fn chip() -> Circuit {
    let mut options = ReadOptions::default();
    options.libraries.push(sample("chips/cells.lib").into());
    Circuit::read_with(sample("chips/chip.v"), &options).unwrap().circuit
}

fn every_gate() -> Circuit {
    Circuit::read(sample("own/every-gate.mvl")).unwrap()
}

fn faults(circuit: &Circuit, model: &str) -> FaultList {
    FaultList::new(circuit, &model.parse().unwrap()).unwrap()
}

fn random_patterns(circuit: &Circuit, count: usize) -> Patterns {
    let (radices, mut random) = (circuit.radices_of_inputs(), fastrand::Rng::with_seed(1));
    let row = |_| Vec::from_iter(radices.iter().map(|&radix| random.u8(..radix as u8)));
    Patterns::try_from_rows(radices.len(), (0..count).map(row)).unwrap()
}
