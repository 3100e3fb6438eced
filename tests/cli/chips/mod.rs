//! Netlists of library cells, constraints, and the choice of testbench.

mod black_boxes;
mod constraints;
mod faults;
mod libraries;
mod names;
mod testbench;

use crate::common::{Folder, sample, words};

/// A folder with the files of `samples/chips`.
fn folder() -> Folder {
    let folder = Folder::new();
    for name in ["chip.v", "cells.lib", "cells.v", "primitives.v", "registers.v"] {
        folder.write(name, std::fs::read(sample(&format!("chips/{name}"))).unwrap());
    }
    folder
}

fn assert_holds(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in\n{text}"));
}

/// Each output of `t.v` over all vectors of its inputs in ascending order.
fn columns(folder: &Folder, flags: &str) -> Vec<String> {
    let width =
        folder.json(&words(&format!("info t.v {flags}")))["inputs"].as_u64().unwrap() as usize;
    folder
        .write("t.pat", (0..1 << width).map(|row| format!("{row:0width$b}\n")).collect::<String>());
    let result = folder.json(&words(&format!("simulate t.v t.pat {flags}")));
    let rows = result["responses"].as_array().unwrap().iter().map(|row| row.as_str().unwrap());
    let column = |at| rows.clone().map(|row| &row[at..=at]).collect();
    (0..result["outputs"].as_array().unwrap().len()).map(column).collect()
}
