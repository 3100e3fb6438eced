//! Icarus Verilog and the reader, on random modules and all their input vectors. Each bit that
//! Icarus knows must be the same; where it has x, any value is right.
//!
//! `MVATPG_MODULES` sets how many modules are tried.

mod expression;
mod module;
mod statement;

use std::fmt::Write;

use mvatpg::{Circuit, Patterns, simulate};

use crate::common::Folder;
use crate::simulators::succeed;

/// The bits of a vector from the left: the inputs, and what the states are loaded with.
const STIMULUS: [&str; 12] = [
    "h[1]", "h[0]", "r[2]", "r[1]", "r[0]", "a[2]", "a[1]", "a[0]", "b[0]", "b[1]", "s[1]", "s[0]",
];
const VECTORS: usize = 128;
const MODULES_AT_ONCE: u64 = 25;

/// Every value of the inputs comes once, beside states that vary with it.
fn vector(number: usize) -> usize {
    (number * 11 % 31) << 7 | number
}

/// For each vector, a line for each module: `y`, and then `r` and `h` after a clock.
fn testbench(names: &[String]) -> String {
    let each = |line: &dyn Fn(&str) -> String| names.iter().map(|it| line(it)).collect::<String>();
    let mut text = format!(
        "module tb; reg ck = 0; reg [11:0] v;\n{}task apply(input [11:0] next); begin\n\
         v = next; #1 {} #1 {} ck = 1; #1 {} ck = 0; #1; end endtask\ninitial begin #1;\n",
        each(&|it| format!("{it} d{it} (.ck(ck), .a(v[6:4]), .b(v[3:2]), .s(v[1:0]));\n")),
        each(&|it| format!("{{d{it}.h, d{it}.r}} = v[11:7];\n")),
        each(&|it| format!("$display(\"%b\", d{it}.y);\n")),
        each(&|it| format!("$display(\"%b%b\", d{it}.r, d{it}.h);\n")),
    );
    (0..VECTORS).for_each(|number| writeln!(text, "apply({});", vector(number)).unwrap());
    text + "end endmodule\n"
}

/// For each vector, the same bits as the testbench prints.
fn responses(circuit: &Circuit) -> Vec<Vec<u8>> {
    let mut patterns = Patterns::new(circuit.input_count());
    for vector in (0..VECTORS).map(vector) {
        let index = |name| STIMULUS.iter().rev().position(|&known| known == name).expect(name);
        let row = circuit.input_names().map(|name| (vector >> index(name) & 1) as u8);
        patterns.push(&row.collect::<Vec<_>>());
    }
    let column = |name: &str| circuit.output_names().position(|output| output == name);
    let next = |name: &str| column(&format!("{name}.next")).or(column(name));
    let outputs = (0..module::OUTPUT_BITS).rev().map(|at| column(&format!("y[{at}]")));
    let states = ["r[2]", "r[1]", "r[0]", "h[1]", "h[0]"].map(next);
    let columns: Vec<_> = outputs.chain(states).map(Option::unwrap).collect();
    let responses = simulate(circuit, &patterns, None).unwrap();
    responses.rows().map(|row| columns.iter().map(|&at| b'0' + row[at]).collect()).collect()
}

/// Returns how many bits were compared.
fn compare(folder: &Folder, seeds: std::ops::Range<u64>) -> usize {
    let names: Vec<_> = seeds.clone().map(|seed| format!("m{seed}")).collect();
    let designs: Vec<_> =
        names.iter().zip(seeds).map(|(it, seed)| module::design(it, seed)).collect();
    folder.write("all.v", testbench(&names) + &designs.concat());
    succeed(folder, "iverilog", &["-g2005", "-gstrict-expr-width", "-o", "simulation", "all.v"]);
    let printed = succeed(folder, "vvp", &["-n", "simulation"]);
    let lines: Vec<_> = printed.lines().collect();
    assert_eq!(lines.len(), 2 * VECTORS * names.len(), "{printed}");
    let mut compared = 0;
    for (at, design) in designs.iter().enumerate() {
        let circuit = Circuit::parse(design).unwrap_or_else(|error| panic!("{error}\n{design}"));
        for (number, (ours, lines)) in
            responses(&circuit).iter().zip(lines.chunks(2 * names.len())).enumerate()
        {
            let theirs = [lines[at], lines[names.len() + at]].concat();
            let known = theirs.bytes().zip(ours).filter(|(bit, _)| b"01".contains(bit));
            compared += known.clone().count();
            let (vector, shown) = (vector(number), String::from_utf8_lossy(ours));
            assert!(
                known.into_iter().all(|(theirs, &ours)| theirs == ours),
                "{design}\nvector {vector:012b}\nIcarus {theirs}\nmvatpg {shown}"
            );
        }
    }
    compared
}

#[test]
fn icarus_agrees_on_random_modules() {
    let count = std::env::var("MVATPG_MODULES").map_or(300, |count| count.parse().unwrap());
    let folder = Folder::new();
    let batches = (0..count).step_by(MODULES_AT_ONCE as usize);
    let compared: usize =
        batches.map(|it| compare(&folder, it..count.min(it + MODULES_AT_ONCE))).sum();
    let all = count as usize * VECTORS * (module::OUTPUT_BITS + 5);
    println!("{count} modules: {compared} of {all} bits are known, and the same");
    assert!(compared > all * 3 / 4, "{compared} of {all}");
}
