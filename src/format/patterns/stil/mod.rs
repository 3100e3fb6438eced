//! STIL (IEEE 1450), through scan chains or with flip-flops as parallel signals.
//!
//! | step of reading | gives | where |
//! |---|---|---|
//! | parsing | signals, waveforms and statements | `scanner`, `parse`, `syntax` |
//! | expansion | the vector of each tester cycle | `expand` |
//! | a virtual tester | patterns, and the responses that they expect | `read` |

mod expand;
mod failure_log;
mod names;
mod parse;
mod read;
mod scanner;
mod syntax;
#[cfg(test)]
mod tests;
mod wires;
mod write;

pub(super) use parse::is_format;
pub(super) use read::read;
pub(super) use write::write;
