//! `.mvl`, and ISCAS `.bench`, of which it is a superset.

mod bench;
mod bus_hint;
mod calls;
mod definitions;
mod elaborate;
mod flat;
mod gate;
mod ports;
mod read;
mod scanner;
mod scope;
mod shape;
mod statement;
mod write;

pub(super) use bench::{classic_keyword, write as write_bench};
pub(super) use definitions::Defaults;
pub(super) use read::{read, read_cell};
pub(super) use scanner::test_input;
pub(super) use statement::keyword_named;
pub(super) use write::{gate_label, test_input_remark, write_mvl};

/// The two halves of the comment `# test input x0: normal value 0`.
const TEST_INPUT: [&str; 2] = ["test input ", ": normal value "];

/// The comment after which names are read back from the form that other tools can read.
const ESCAPED_NAMES: &str = "# names are escaped as in a URL\n";
