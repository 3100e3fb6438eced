//! `.mvl`, and ISCAS `.bench`, of which it is a superset.

mod read;
mod scanner;
mod write;

pub(super) use read::{read, read_into};
pub(super) use write::{classic_keyword, gate_label, write_bench, write_mvl};

/// The two halves of the comment `# test input x0: normal value 0`.
const TEST_INPUT: [&str; 2] = ["test input ", ": normal value "];
