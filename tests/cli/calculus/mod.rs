//! The commands and methods of the logic differential calculus.

mod cubes;
mod explain;
mod methods;
mod sensitivity;
mod sets;
mod technology;

use crate::common::{Folder, example};

/// A folder with the papers' two circuits, as `fs.mvl` and `gd.mvl`.
fn folder() -> Folder {
    let folder = Folder::new();
    for (from, to) in [("sensitivity.mvl", "fs.mvl"), ("two-paths.mvl", "gd.mvl")] {
        folder.write(to, std::fs::read(example(from)).unwrap());
    }
    folder
}

/// Writes `gate.mvl`: one gate `f` over so many inputs `x1`, `x2`, ...
fn write_gate(folder: &Folder, radix: usize, gate: &str, inputs: usize) {
    let names: Vec<_> = (1..=inputs).map(|input| format!("x{input}")).collect();
    let inputs: String = names.iter().map(|name| format!("INPUT({name})\n")).collect();
    let pins = names.join(", ");
    folder.write("gate.mvl", format!("RADIX({radix})\n{inputs}OUTPUT(f)\nf = {gate}({pins})\n"));
}

/// Writes `hidden.mvl`, whose output is always 0. No implication shows that, so it takes a search.
fn write_hidden_redundancy(folder: &Folder) {
    let text = "INPUT(a)\nINPUT(b)\nINPUT(e)\nOUTPUT(f)\n\
                odd = XOR(a, b)\neven = XNOR(a, b)\nf = AND(e, odd, even)";
    folder.write("hidden.mvl", text);
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}
