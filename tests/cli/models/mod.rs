//! Faults inside gates, between lines and across two cycles.

mod bridges;
mod defects;
mod gates;
mod transitions;

use crate::common::{Folder, assert_refused, count, words};

/// `f` is just `a`, so some faults of `low` are untestable.
const ADDER: &str = "RADIX(3)
INPUT(a, b)
OUTPUT(f, sum)
low = MIN(a, b)
f = MAX(a, low)
next = CYCLE[1](b)
sum = SUM(a, next)
";

fn folder_with(circuit: &str) -> Folder {
    let folder = Folder::new();
    folder.write("c.mvl", circuit);
    folder.write("all.pat", "00\n01\n02\n10\n11\n12\n20\n21\n22\n");
    folder
}

/// The responses that `simulate` gives, one string for each pattern.
fn responses(folder: &Folder, arguments: &str) -> serde_json::Value {
    folder.json(&words(&format!("simulate {arguments}")))["responses"].clone()
}

/// Generates, grades and certifies, and diagnoses the chip that has `fault`. `flags` are for every
/// command, and `faults` for those that take a list. Returns the counts of faults and untestable ones.
fn check_flow(folder: &Folder, flags: &str, faults: &str, fault: &str) -> [u64; 2] {
    let run = |command: String| folder.json(&Vec::from_iter(command.split_whitespace()));
    let made = run(format!("generate {flags} {faults} -o t.pat --status s.txt --witness w.txt"));
    assert_eq!(count(&made, "detected") + count(&made, "untestable"), count(&made, "faults"));
    let graded = run(format!("grade {flags} t.pat --fault-list s.txt"));
    assert_eq!([&graded["faults"], &graded["detected"]], [&made["faults"], &made["detected"]]);
    let certified = run(format!("certify {flags} s.txt --witness w.txt -o proofs"));
    assert_eq!(certified["untestable_proved"], made["untestable"]);
    assert_eq!(run(format!("compact {flags} t.pat {faults}"))["detected"], made["detected"]);
    run(format!("simulate {flags} t.pat --inject {fault} -o seen.pat"));
    let first = &run(format!("diagnose {flags} seen.pat {faults}"))["candidates"][0];
    assert!(first["exact"] == true && first["faults"].as_array().unwrap().contains(&fault.into()));
    ["faults", "untestable"].map(|key| count(&made, key))
}
