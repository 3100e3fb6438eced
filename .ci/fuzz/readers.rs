//! Feeds libFuzzer's inputs to the reader that `MVATPG_READER` names: a format of `--read-as`, or
//! `any`, `cells`, `patterns`, `stil`, `failures`, `faults`, `bridges`, `defects`, `certify`,
//! `devices` or `technology`. A reader may refuse, but not panic or hang.

#![no_main]

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use mvatpg::certify::{CertifyOptions, Claims, certify};
use mvatpg::format::{CircuitFormat, Dut, PatternFile, PatternOptions, ReadOptions, SourceFormat};
use mvatpg::scan::ScanOptions;
use mvatpg::technology::Technology;
use mvatpg::{Circuit, FaultList, Patterns, Result};
use tempfile::TempDir;

/// Larger circuits are only read, which keeps the fuzzer fast.
const MOST_GATES_WRITTEN: usize = 2000;

static READER: LazyLock<String> =
    LazyLock::new(|| std::env::var("MVATPG_READER").unwrap_or("any".to_owned()));
static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());
static CIRCUITS: LazyLock<[Circuit; 2]> = LazyLock::new(|| {
    ["own/every-gate.mvl", "foreign/adder.bench"].map(|name| Circuit::read(sample(name)).unwrap())
});
static CHIP: LazyLock<Circuit> = LazyLock::new(|| {
    let mut options = ReadOptions::default();
    options.libraries = vec![sample("chips/cells.lib")];
    Circuit::read_with(sample("chips/chip.v"), &options).unwrap().circuit
});
static SCANNED: LazyLock<Circuit> = LazyLock::new(|| {
    let mut circuit = Circuit::read(sample("chips/scanned.v")).unwrap();
    circuit.find_scan(&ScanOptions::default()).unwrap();
    circuit
});

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/samples").join(name)
}

fn format_named(name: &str) -> SourceFormat {
    match name {
        "mvl" | "bench" => SourceFormat::Mvl,
        "blif" => SourceFormat::Blif,
        "blif-mv" => SourceFormat::BlifMv,
        "pla" => SourceFormat::Pla,
        "edif" => SourceFormat::Edif,
        "verilog" => SourceFormat::Verilog,
        "mrcs" => SourceFormat::Mrcs,
        "csv" => SourceFormat::Csv,
        "ternary-table" => SourceFormat::TernaryTable,
        "aiger" => SourceFormat::Aiger,
        "spice" => SourceFormat::Spice,
        _ => panic!("there is no reader `{name}`"),
    }
}

/// What is read must also be written, and read back.
fn circuit(path: &Path, options: &ReadOptions) -> Result<()> {
    let circuit = Circuit::read_with(path, options)?.circuit;
    if circuit.gate_count() <= MOST_GATES_WRITTEN {
        let copy = Circuit::parse(&circuit.to_text(CircuitFormat::Mvl)?).unwrap();
        assert_eq!(copy.input_count(), circuit.input_count());
        let none = PatternFile::new(Patterns::new(circuit.input_count()), None);
        _ = none.to_deck(&circuit, None);
        none.to_testbench(&circuit, Dut::Source)?;
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = &FOLDER.path().join("input");
    std::fs::write(path, bytes).unwrap();
    let mut options = ReadOptions::default();
    match READER.as_str() {
        "patterns" => CIRCUITS.iter().for_each(|circuit| _ = PatternFile::read(path, circuit)),
        "stil" => {
            let mut options = PatternOptions::default();
            options.detect_cycles = true;
            for circuit in [&SCANNED, &CIRCUITS[1]] {
                _ = PatternFile::read_with(path, circuit, &options);
            }
        }
        "failures" => {
            let mut options = PatternOptions::default();
            options.failures = Some(path.clone());
            _ = PatternFile::read_with(sample("chips/scanned.stil"), &SCANNED, &options);
        }
        "faults" => CIRCUITS.iter().for_each(|circuit| _ = FaultList::read(path, circuit)),
        "bridges" => CIRCUITS.iter().for_each(|circuit| _ = FaultList::read_bridges(path, circuit)),
        "defects" => {
            for mut circuit in [CHIP.clone(), CIRCUITS[0].clone()] {
                _ = circuit.read_defects(path);
                _ = FaultList::new(&circuit, &"defect".parse().unwrap());
            }
        }
        "certify" => {
            let circuit = &CIRCUITS[1];
            _ = Claims::read(circuit, Some(path), None);
            _ = Claims::read(circuit, None, Some(path));
            // As the index of an earlier run. Nothing is committed, so no file is removed.
            std::fs::write(FOLDER.path().join("index.tsv"), bytes).unwrap();
            _ = certify(circuit, &Claims::default(), FOLDER.path(), &CertifyOptions::default());
        }
        "technology" => _ = Technology::load(path).and_then(|it| it.faults(&CIRCUITS[0])),
        "devices" => {
            options.spice.devices = Some(path.clone());
            _ = circuit(&sample("spice/quaternary.sp"), &options);
        }
        "cells" => {
            options.libraries = vec![path.clone(), sample("chips/primitives.v")];
            for netlist in ["chips/chip.v", "foreign/adder.edf"] {
                _ = circuit(&sample(netlist), &options);
            }
        }
        format => {
            options.format = (format != "any").then(|| format_named(format));
            options.tie_undriven = (bytes.len() % 2 == 1).then_some(1);
            _ = circuit(path, &options);
        }
    }
});
