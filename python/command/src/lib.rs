//! The command as a library.
//!
//! A wheel holds either an extension or programs. So the command's source is built once more here,
//! and the extension runs it for the console script.

#[path = "../../../src/bin/mvatpg/main.rs"]
#[allow(dead_code, reason = "a library has no use for `main`")]
mod program;

pub use program::exit_status;
// Its files find each other from the root of the crate.
use program::{Global, Outcome, args, memory, output, progress, signals, table, verbose};
