//! Names what a file is, once it has turned out to be no circuit that can be read.

use super::{cell_file, liberty};
use crate::{ApiName, Error};

const SYNTHESISE: &str = "synthesise it, and give the Verilog netlist";

/// How lines start that only one kind of file has, what that is, and what to do with it.
const SIGNS: [(&[&str], &str, &str); 6] = [
    (&["autoidx ", "attribute \\"], "RTLIL of Yosys", "have Yosys `write_verilog` it"),
    (&["library ieee", "end entity", "architecture "], "VHDL", SYNTHESISE),
    (&["end library", "end design"], "a layout in LEF or DEF", "give the netlist that it is from"),
    (&["(delayfile"], "timing in SDF", "give the netlist that it is for"),
    (&["stil 1"], "a file of patterns in STIL", "give the circuit that they are for"),
    (&["inputs:"], "a pattern file", "give the circuit first, and then the patterns"),
];

/// The error that says what `text` is, if that is plain.
pub(super) fn identify(text: &str) -> Option<Error> {
    let as_library =
        format!("give the netlist as the circuit, and this file with {}", ApiName::Libraries);
    let (kind, help) =
        library_kind(text).map(|kind| (kind, &*as_library)).or_else(|| other_kind(text))?;
    Some(Error::new(format!("this is {kind}, which is not read as a circuit")).with_help(help))
}

fn library_kind(text: &str) -> Option<&'static str> {
    if liberty::is_format(text) {
        return Some("a Liberty library of cells");
    }
    let has_cell = || text.lines().any(|line| starts(line, "cell("));
    (cell_file::is_format(text) && has_cell()).then_some("a library in a cell file")
}

/// What the file is, and what to do with it.
fn other_kind(text: &str) -> Option<(&'static str, &'static str)> {
    if text.trim_start().starts_with('{') {
        return Some(match text.contains("\"modules\"") {
            true => ("Yosys JSON", "convert it: yosys -p 'read_json FILE; write_verilog OUT.v'"),
            false => ("JSON", "if it holds patterns, give the circuit first"),
        });
    }
    // Verilog, BLIF and SPICE share some of the signs.
    let has = |sign: &str| text.lines().any(|line| starts(line, sign));
    if text.contains("endmodule") || [".model", ".inputs", ".names", ".ends"].into_iter().any(has) {
        return None;
    }
    let found = SIGNS.into_iter().find(|(signs, ..)| signs.iter().any(|sign| has(sign)));
    found.map(|(_, kind, help)| (kind, help))
}

fn starts(line: &str, sign: &str) -> bool {
    line.trim_start().get(..sign.len()).is_some_and(|start| start.eq_ignore_ascii_case(sign))
}
