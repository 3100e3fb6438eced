//! Pattern files: input vectors, with or without responses.

mod atalanta;
mod columns;
mod csv;
pub(super) mod cycles;
mod file;
mod formats;
mod json;
mod pat;
mod stil;

pub use file::{Digits, PatternFile};
pub use formats::{PatternFormat, PatternOptions, PatternReading};
