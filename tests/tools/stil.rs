//! Semi-ATE-STIL and KyuPy on the STIL of scan designs, and the log of a run in Icarus Verilog.
//!
//! `MVATPG_PYTHON` names a Python that has both, if `python3` does not.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::common::{Folder, example, rows, sample, words};
use crate::simulators::{run, succeed};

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

/// The value that KyuPy's pattern has for each input of a `.pat`, and for each output.
fn values(groups: &Value, chains: &Value, pattern: &Value) -> [BTreeMap<String, char>; 2] {
    let of_group = |call: &Value, group: &str, suffix: &str| {
        let names = texts(&groups[group]).into_iter().map(|name| format!("{name}{suffix}"));
        names.zip(data(call, group)).collect::<BTreeMap<_, _>>()
    };
    let [load, launch, capture, unload] = [0, 1, 2, 3].map(|at| &pattern[at]);
    let first = if launch.get("_pi").is_some() { launch } else { capture };
    let (mut inputs, mut outputs) = (of_group(first, "_pi", ""), of_group(capture, "_po", ""));
    inputs.extend(of_group(capture, "_pi", ".launch"));
    for chain in chains.as_object().unwrap().values().map(texts) {
        let [input, cells @ .., output] = &chain[..] else { panic!("{chain:?}") };
        let (mut loaded, mut unloaded) = (data(load, input), data(unload, output));
        for (at, cell) in cells.iter().enumerate().filter(|(_, cell)| **cell != "!") {
            let past = |cells: &[&str], digit: char| {
                let inverts = cells.iter().filter(|&&cell| cell == "!").count() % 2 == 1;
                if inverts && digit != 'x' { (digit as u8 ^ 1) as char } else { digit }
            };
            inputs.insert(cell.to_string(), past(&cells[..at], loaded.pop().unwrap()));
            outputs.insert(format!("{cell}.next"), past(&cells[at..], unloaded.pop().unwrap()));
        }
    }
    [inputs, outputs]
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
            let names: Vec<_> = headers.map(words).collect();
            let row = |pattern| {
                let sides = names.iter().zip(values(&groups, &chains, pattern));
                let side = |(names, values): (&Vec<&str>, BTreeMap<_, char>)| {
                    names.iter().map(|&name| values[name]).collect::<String>()
                };
                Vec::from_iter(sides.map(side)).join(" ")
            };
            assert!(patterns.len() > 3);
            assert_eq!(Vec::from_iter(patterns.iter().map(row)), rows(&pat), "{command}");
        }
    }
}

#[test]
fn the_log_of_a_testbench_counts_the_cycles_of_the_stil() {
    let folder = folder();
    let source = folder.read("inverted.v");
    folder.write("faulty.v", source.replace("p & a", "p").replace("q ^ a", "q | a"));
    for faults in ["stuck", "transition"] {
        let with = |command: &str| format!("{command} --scan --faults {faults}");
        folder.succeed(&words(&with("generate inverted.v -o tb.v")));
        folder.succeed(&words(&with("generate inverted.v -o p.stil")));
        succeed(&folder, "iverilog", &words("-o simulation tb.v faulty.v"));
        assert!(!run(&folder, "vvp", &words("simulation +observed=seen.pat +failures=log")).0);
        assert!(folder.read("log").contains(" y") && folder.read("log").contains(" test_so"));
        let [by_log, by_rows] = ["p.stil --failures log", "seen.pat"]
            .map(|seen| folder.run(&words(&with(&format!("diagnose inverted.v {seen}")))).stdout);
        assert!(by_log.contains("wrong"), "{by_log}");
        assert_eq!(by_log, by_rows);
    }
}
