//! Circuits of transistors, from SPICE.

mod decks;
mod defects;
mod reading;

use crate::common::{Folder, assert_refused, example, sample, words};

/// The ternary inverter drives a binary one, which is unsure at the middle level.
const MISMATCHED: &str = ".include inverter.sp
.subckt pair a y vdd
x1 a mid vdd sti
xp y mid vdd 0 PCNFET n1=19
xn y mid 0 0 NCNFET n1=19
.ends
";

/// With `inverter.sp`, `adder.sp`, `quaternary.sp`, `quaternary.toml` and `pair.sp`.
fn folder() -> Folder {
    let folder = Folder::new();
    let samples = ["spice/adder.sp", "spice/quaternary.sp", "own/quaternary.toml"].map(sample);
    for path in samples.into_iter().chain([example("inverter.sp")]) {
        folder.write(path.rsplit('/').next().unwrap(), std::fs::read(&path).unwrap());
    }
    folder.write("pair.sp", MISMATCHED);
    folder
}

/// The responses to `patterns`. In both, blanks stand between the rows.
fn responses(folder: &Folder, circuit: &str, patterns: &str) -> String {
    folder.write("given.pat", patterns.replace(' ', "\n") + "\n");
    let result = folder.json(&words(&format!("simulate {circuit} given.pat")));
    let rows = result["responses"].as_array().unwrap().iter().map(|row| row.as_str().unwrap());
    rows.collect::<Vec<_>>().join(" ")
}
