//! Damaged copies of every sample are read or refused, and never cause a panic.
//!
//! `MVATPG_MUTATIONS` sets how many copies of each are tried.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use fastrand::Rng;
use mvatpg::format::{CircuitFormat, PatternFile, PatternOptions, ReadOptions};
use mvatpg::{Circuit, FaultList, Result};

use super::sample_text;
use crate::common::{Folder, sample};

const SPLICES: [&str; 24] = [
    "",
    " ",
    "\n",
    "0",
    "1",
    "-1",
    "31",
    "33",
    "255",
    "99999999999999999999",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    "\"",
    "\\",
    "=",
    "-",
    "é",
    ":",
    "'",
];

/// Words, and each other character by itself.
fn pieces(text: &str) -> Vec<&str> {
    let is_word = |a: &u8, b: &u8| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric();
    text.as_bytes().chunk_by(is_word).map(|piece| std::str::from_utf8(piece).unwrap()).collect()
}

fn mutated(text: &str, random: &mut Rng) -> Vec<u8> {
    let mut parts =
        if random.u8(..4) == 0 { text.split_inclusive('\n').collect() } else { pieces(text) };
    for _ in 0..random.usize(1..=3) {
        let (at, other) = (random.usize(..parts.len()), random.usize(..parts.len()));
        match random.u8(..12) {
            0 => parts.truncate(at + 1),
            1..=2 => parts[at] = "",
            3 => parts.swap(at, other),
            4..=5 => parts.insert(at, parts[other]),
            6..=8 => parts[at] = parts[other],
            _ => parts[at] = SPLICES[random.usize(..SPLICES.len())],
        }
    }
    let mut bytes = parts.concat().into_bytes();
    if random.u8(..16) == 0 && !bytes.is_empty() {
        let at = random.usize(..bytes.len());
        bytes[at] = random.u8(..);
    }
    bytes
}

fn damage(names: &[&str], read: impl Fn(&Path) -> Result<()>) {
    let copies = std::env::var("MVATPG_MUTATIONS").map_or(1000, |count| count.parse().unwrap());
    let folder = Folder::new();
    for name in names {
        let (text, file, mut refused) = (sample_text(name), name.replace('/', "-"), 0);
        for seed in 0..copies {
            let bytes = mutated(&text, &mut Rng::with_seed(seed));
            folder.write(&file, &bytes);
            let outcome = catch_unwind(AssertUnwindSafe(|| read(&folder.path(&file))));
            let outcome = outcome.unwrap_or_else(|_| {
                panic!("{name}, seed {seed}:\n{}", String::from_utf8_lossy(&bytes))
            });
            refused += u64::from(
                outcome.inspect_err(|error| assert!(error.file().is_some(), "{error}")).is_err(),
            );
        }
        assert!(0 < refused && refused < copies, "{name}: {refused} of {copies} were refused");
    }
}

fn read_with_cells(circuit: &Path, cells: &Path) -> Result<()> {
    let mut options = ReadOptions::default();
    options.cells = Some(cells.to_owned());
    let circuit = Circuit::read_with(circuit, &options)?.circuit;
    let copy = Circuit::parse(&circuit.to_text(CircuitFormat::Mvl)?).unwrap();
    assert_eq!(copy.line_count(), circuit.line_count());
    Ok(())
}

fn damage_circuits(names: &[&str]) {
    damage(names, |path| read_with_cells(path, sample("foreign/adder.cells").as_ref()));
}

#[test]
fn netlists() {
    damage_circuits(&[
        "own/every-gate.mvl",
        "foreign/adder.bench",
        "foreign/adder.blif",
        "foreign/lights.mv",
        "foreign/adder.edf",
    ]);
    damage(&["foreign/adder.cells"], |path| {
        read_with_cells(sample("foreign/adder.edf").as_ref(), path)
    });
}

#[test]
fn verilog() {
    damage_circuits(&["foreign/adder.v", "foreign/counter.v", "foreign/mrcs.v"]);
}

#[test]
fn libraries_and_mapped_netlists() {
    let read = |circuit: &Path, libraries: &[&Path]| {
        let mut options = ReadOptions::default();
        options.libraries = libraries.iter().map(Into::into).collect();
        let circuit = Circuit::read_with(circuit, &options)?.circuit;
        let faults = FaultList::new(&circuit, &Default::default())?;
        assert_eq!(faults.len(), 2 * circuit.line_count());
        Circuit::parse(&circuit.to_text(CircuitFormat::Mvl)?).unwrap();
        let none = PatternFile::new(mvatpg::Patterns::new(circuit.input_count()), None);
        // Not every source that is read can have a testbench.
        none.to_testbench(&circuit, mvatpg::format::Dut::Source).ok();
        Ok(())
    };
    let [chip, liberty, models, primitives] = ["chip.v", "cells.lib", "cells.v", "primitives.v"]
        .map(|name| PathBuf::from(sample(&format!("chips/{name}"))));
    damage(&["chips/chip.v", "chips/registers.v"], |path| read(path, &[&liberty]));
    damage(&["chips/cells.lib", "chips/cells.v"], |path| read(&chip, &[path, &primitives]));
    damage(&["chips/primitives.v"], |path| read(&chip, &[path, &models]));
}

#[test]
fn transistors() {
    let read = |netlist: &Path, devices: Option<&Path>| {
        let mut options = ReadOptions::default();
        options.spice.devices = devices.map(Into::into);
        let circuit = Circuit::read_with(netlist, &options)?.circuit;
        assert_eq!(
            FaultList::new(&circuit, &"short".parse()?).map_or(0, |it| it.len()),
            circuit.transistor_count()
        );
        Circuit::parse(&circuit.to_text(CircuitFormat::Mvl)?).unwrap();
        let none = PatternFile::new(mvatpg::Patterns::new(circuit.input_count()), None);
        // A deck cannot reach every circuit.
        none.to_deck(&circuit, None).ok();
        Ok(())
    };
    let [netlist, devices] =
        ["spice/quaternary.sp", "own/quaternary.toml"].map(|name| PathBuf::from(sample(name)));
    damage(&["spice/adder.sp"], |path| read(path, None));
    damage(&["spice/quaternary.sp"], |path| read(path, Some(&devices)));
    damage(&["own/quaternary.toml"], |path| read(&netlist, Some(path)));
}

#[test]
fn tables() {
    damage_circuits(&[
        "foreign/adder.pla",
        "foreign/adder.csv",
        "foreign/trits.csv",
        "foreign/trits.txt",
    ]);
}

#[test]
fn modules_and_vectors_of_mrcs() {
    damage_circuits(&["own/modules.mvl"]);
    let circuit = Circuit::read(sample("own/modules.mvl")).unwrap();
    damage(&["foreign/vectors.csv"], |path| PatternFile::read(path, &circuit).map(drop));
}

#[test]
fn patterns_and_faults() {
    let own = Circuit::read(sample("own/every-gate.mvl")).unwrap();
    let adder = Circuit::read(sample("foreign/adder.bench")).unwrap();
    let names = [
        "own/every-gate.pat",
        "own/every-gate.balanced.pat",
        "own/every-gate.csv",
        "own/every-gate.json",
    ];
    damage(&names, |path| PatternFile::read(path, &own).map(drop));
    damage(&["foreign/adder.test"], |path| PatternFile::read(path, &adder).map(drop));
    damage(&["own/every-gate.faults"], |path| FaultList::read(path, &own).map(drop));
    damage(&["foreign/adder.flt"], |path| FaultList::read(path, &adder).map(drop));
}

#[test]
fn stil_and_failure_logs() {
    let adder = Circuit::read(sample("foreign/adder.bench")).unwrap();
    damage(&["foreign/adder.stil"], |path| PatternFile::read(path, &adder).map(drop));
    let mut scanned = Circuit::read(sample("chips/scanned.v")).unwrap();
    scanned.find_scan(&Default::default()).unwrap();
    damage(&["chips/scanned.stil"], |path| PatternFile::read(path, &scanned).map(drop));
    damage(&["chips/scanned.failures"], |path| {
        let mut options = PatternOptions::default();
        options.failures = Some(path.to_owned());
        PatternFile::read_with(sample("chips/scanned.stil"), &scanned, &options).map(drop)
    });
}

#[test]
fn bridges_and_defects() {
    let adder = Circuit::read(sample("foreign/adder.bench")).unwrap();
    damage(&["foreign/adder.bridges"], |path| FaultList::read_bridges(path, &adder).map(drop));
    let mut options = ReadOptions::default();
    options.libraries = vec![sample("chips/cells.lib").into()];
    let chip = Circuit::read_with(sample("chips/chip.v"), &options).unwrap().circuit;
    damage(&["chips/cells.defects"], |path| chip.clone().read_defects(path).map(drop));
}
