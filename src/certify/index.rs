//! The index from claims to files, and the names of those files. No user's name is part of one.

use std::fmt::Write;

use super::verdict::{CheckedClaim, Verdict};
use crate::circuit::{BlackBox, Circuit, Cycles, Net};
use crate::format::words::quoted;
use crate::logic::digit;

pub(super) const INDEX_FILE: &str = "index.tsv";

/// The pattern of each false claim, in the order of the index.
pub(super) const TESTS_FILE: &str = "counterexamples.pat";

const HEADER: &str = "# mvatpg certify: verdict, formula, evidence, faults\n";

pub(super) fn formula_file(claim: &str) -> String {
    format!("{claim}.cnf")
}

pub(super) fn proof_file(claim: &str) -> String {
    format!("{claim}.drat")
}

/// Whether some run could write a file of this name, and list it in its index.
pub(super) fn is_reserved(file: &str) -> bool {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|it| it.is_ascii_digit());
    let Some((claim, "cnf" | "drat")) = file.split_once('.') else { return file == TESTS_FILE };
    match Vec::from_iter(claim.split('-'))[..] {
        ["witness"] => true,
        ["fault", fault] => is_number(fault),
        ["pair", first, second] => is_number(first) && is_number(second),
        _ => false,
    }
}

pub(super) fn text(circuit: &Circuit, claims: &[CheckedClaim]) -> String {
    let mut text = HEADER.to_owned();
    for (input, value) in circuit.held() {
        _ = writeln!(text, "# set {}={}", quoted(circuit.name(Net(input as u32))), digit(value));
    }
    for output in circuit.masked() {
        _ = writeln!(text, "# mask {}", quoted(&circuit.outputs()[output].name));
    }
    for (cycle, label) in ["unknown", "unknown after a capture"].into_iter().enumerate() {
        for input in circuit.inputs().filter(|input| circuit.is_unknown_in(cycle, input.index())) {
            _ = writeln!(text, "# {label} {}", quoted(circuit.name(input)));
        }
    }
    text += match circuit.cycles() {
        Cycles::One => "",
        Cycles::Two => "# two cycles\n",
        Cycles::TwoWithInputsHeld => "# two cycles, inputs held\n",
    };
    for BlackBox { instance, cell, .. } in &circuit.origin.black_boxes {
        _ = writeln!(text, "# black box {} {}", quoted(instance), quoted(cell));
    }
    for CheckedClaim { name, faults, verdict } in claims {
        _ = match verdict {
            Verdict::Proved => write!(text, "proved\t{}\t{}", formula_file(name), proof_file(name)),
            Verdict::Refuted(_) => write!(text, "false\t-\t{TESTS_FILE}"),
            Verdict::Undecided => write!(text, "undecided\t-\t-"),
        };
        faults.iter().for_each(|fault| _ = write!(text, "\t{}", quoted(fault)));
        text.push('\n');
    }
    text
}

/// The files that an index lists; `None` if the text is no index.
pub(super) fn listed_files(text: &str) -> Option<impl Iterator<Item = &str>> {
    let mut rows = text.lines();
    rows.next().filter(|&first| first == HEADER.trim_end())?;
    Some(rows.flat_map(|row| row.split('\t').skip(1).take(2)).filter(|file| is_reserved(file)))
}
