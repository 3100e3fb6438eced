//! Reading and writing files.

mod commands;
mod cycles;
mod foreign;
mod mutation;
mod ordinary;
mod outputs;
mod own;
mod refusals;
mod stil;
mod verilog;

use std::fs;

use mvatpg::format::Reading;
use mvatpg::{Circuit, Patterns, simulate};

use crate::common::{Folder, sample};

fn sample_text(path: &str) -> String {
    fs::read_to_string(sample(path)).unwrap()
}

/// A file of `samples/cases`, each of which stands for a kind of misreading.
fn case(name: &str) -> Reading {
    let reading = Circuit::read_with(sample(&format!("cases/{name}")), &Default::default());
    reading.unwrap_or_else(|error| panic!("{error}"))
}

/// What the command says on standard error of a file with that name and text.
fn notes_on(name: &str, text: &str) -> String {
    let folder = Folder::new();
    folder.write(name, text);
    folder.run(&["info", name]).stderr
}

fn table_of(text: &str, radices: &[u8]) -> String {
    truth_table(&Circuit::parse(text).unwrap_or_else(|error| panic!("{error}")), radices)
}

fn digits(rows: &Patterns) -> String {
    let digit = |&value: &u8| char::from_digit(value.into(), 32).unwrap_or('x');
    rows.rows().map(|row| row.iter().map(digit).collect()).collect::<Vec<String>>().join(" ")
}

/// The responses to every input vector over `radices`, which must be those of the inputs.
fn truth_table(circuit: &Circuit, radices: &[u8]) -> String {
    assert!(circuit.radices_of_inputs().into_iter().eq(radices.iter().map(|&m| usize::from(m))));
    let extend = |rows: Vec<Vec<u8>>, &radix: &u8| {
        rows.iter()
            .flat_map(|row| (0..radix).map(move |value| [row, &[value][..]].concat()))
            .collect()
    };
    let mut patterns = Patterns::new(radices.len());
    radices.iter().fold(vec![Vec::new()], extend).iter().for_each(|row| patterns.push(row));
    digits(&simulate(circuit, &patterns, None).unwrap())
}
