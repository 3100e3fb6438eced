//! The comments of a pattern file that say how to read it. They are comments so that scripts which
//! know only the rows and their names pass over them.

use super::{Digits, cycles};
use crate::Circuit;
use crate::logic::Radix;

/// In a file of two cycles that has the columns of one.
const HELD: &str = "two cycles with the inputs held";

const PLAIN: &str = "digits: plain";

/// The line that says that inputs are held, if one is needed. Comments start with `mark`.
pub(in crate::format) fn held_line(circuit: &Circuit, mark: char) -> String {
    if cycles::holds_inputs(circuit) { format!("{mark} {HELD}\n") } else { String::new() }
}

pub(super) fn plain_line() -> String {
    format!("# {PLAIN}\n")
}

/// The line of a `.pat` file that says which digits the rows have, if that can matter.
pub(in crate::format) fn digits_line(circuit: &Circuit, digits: Digits) -> String {
    let has_trits = |radices: &[Radix]| radices.contains(&Radix::TERNARY);
    match digits {
        Digits::Balanced => "digits: balanced\n".to_owned(),
        _ if has_trits(circuit.input_radices()) || has_trits(&circuit.output_radices()) => {
            plain_line()
        }
        _ => String::new(),
    }
}

pub(super) fn says_held(line: &str, mark: char) -> bool {
    says(line, mark, HELD)
}

pub(super) fn says_plain(line: &str) -> bool {
    says(line, '#', PLAIN)
}

/// A spreadsheet may have added quotes and empty cells.
fn says(line: &str, mark: char, words: &str) -> bool {
    let line = line.trim_matches(|c: char| c.is_whitespace() || "\",;|".contains(c));
    line.strip_prefix(mark).is_some_and(|text| text.trim().eq_ignore_ascii_case(words))
}
