//! Semi-ATE-STIL and KyuPy on the STIL of scan designs.
//!
//! `MVATPG_PYTHON` names a Python that has both, if `python3` does not.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::common::{Folder, example, rows, sample, words};
use crate::simulators::succeed;

const SEMI_ATE: &str = "import sys; from Semi_ATE.STIL.parsers.STILParser import STILParser; \
    p = STILParser(sys.argv[1]); p.parse_syntax(); p.parse_semantic(); \
    sys.exit(p.err_line != -1 or not p.is_parsing_done)";

/// Each pattern is its load, launch, capture and unload.
const KYUPY: &str = "import json, sys; from kyupy import stil; s = stil.load(sys.argv[1]); \
    json.dump([s.signal_groups, s.scan_chains, s.patterns], open('kyupy.json', 'w'))";

fn python(folder: &Folder, script: &str) {
    let python = std::env::var("MVATPG_PYTHON").unwrap_or("python3".to_owned());
    succeed(folder, &python, &["-c", script, "p.stil"]);
}

/// With a chain that inverts as `inverted.v`, and three of unequal length as `uart.v`.
fn folder() -> Folder {
    let folder = Folder::new();
    std::fs::copy(sample("chips/scanned.v"), folder.path("inverted.v")).unwrap();
    folder.succeed(&["scan", &example("uart.v"), "--chains", "3", "-o", "uart.v"]);
    folder
}

#[test]
fn semi_ate_parses_scan_stil() {
    let folder = folder();
    folder.succeed(&["scan", &sample("own/every-gate.mvl"), "-o", "mixed.mvl"]);
    for circuit in ["inverted.v", "uart.v", "mixed.mvl"] {
        for faults in ["stuck", "transition"] {
            let command = format!("generate {circuit} --scan --faults {faults} --keep-x -o p.stil");
            folder.succeed(&words(&command));
            python(&folder, SEMI_ATE);
        }
    }
}

fn texts(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

/// What KyuPy has for a signal or group in one call, as digits.
fn data(call: &Value, name: &str) -> Vec<char> {
    let digit = |c| match c {
        '0' | 'L' => '0',
        '1' | 'H' => '1',
        _ => 'x',
    };
    call[name][0].as_str().unwrap().trim().chars().map(digit).collect()
}

/// The value that KyuPy's pattern has for each input and output of a `.pat`.
fn values(groups: &Value, chains: &Value, pattern: &Value) -> BTreeMap<String, char> {
    let mut values = BTreeMap::new();
    let mut add = |call: &Value, group: &str, suffix: &str| {
        let names = texts(&groups[group]).into_iter().map(|name| format!("{name}{suffix}"));
        values.extend(names.zip(data(call, group)));
    };
    let [load, launch, capture, unload] = [0, 1, 2, 3].map(|at| &pattern[at]);
    add(capture, "_po", "");
    if launch.get("_pi").is_some() {
        add(launch, "_pi", "");
        add(capture, "_pi", ".launch");
    } else {
        add(capture, "_pi", "");
    }
    for chain in chains.as_object().unwrap().values().map(texts) {
        let [input, cells @ .., output] = &chain[..] else { panic!("{chain:?}") };
        let (mut loaded, mut unloaded) = (data(load, input), data(unload, output));
        for (at, cell) in cells.iter().enumerate().filter(|(_, cell)| **cell != "!") {
            let past = |cells: &[&str], digit: char| {
                let inverts = cells.iter().filter(|&&cell| cell == "!").count() % 2 == 1;
                if inverts && digit != 'x' { (digit as u8 ^ 1) as char } else { digit }
            };
            values.insert(cell.to_string(), past(&cells[..at], loaded.pop().unwrap()));
            values.insert(format!("{cell}.next"), past(&cells[at..], unloaded.pop().unwrap()));
        }
    }
    values
}

#[test]
fn kyupy_reads_the_loads_and_responses_that_we_generate() {
    let folder = folder();
    for circuit in ["inverted.v", "uart.v"] {
        for faults in ["stuck", "transition"] {
            let command = format!("generate {circuit} --scan --faults {faults} --keep-x");
            let pat = folder.succeed(&words(&command));
            folder.succeed(&words(&format!("{command} -o p.stil")));
            python(&folder, KYUPY);
            let (groups, chains, patterns): (Value, Value, Vec<Value>) =
                serde_json::from_str(&folder.read("kyupy.json")).unwrap();
            let headers = pat.lines().filter_map(|line| Some(line.split_once(": ")?.1));
            let names: Vec<_> = headers.flat_map(str::split_whitespace).collect();
            let row = |pattern| {
                let values = values(&groups, &chains, pattern);
                names.iter().map(|&name| values[name]).collect::<String>()
            };
            let ours: Vec<_> = rows(&pat).iter().map(|row| row.replace(' ', "")).collect();
            assert!(ours.len() > 3);
            assert_eq!(Vec::from_iter(patterns.iter().map(row)), ours, "{command}");
        }
    }
}
