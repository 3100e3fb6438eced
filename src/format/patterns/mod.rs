//! Pattern files: input vectors, with or without responses.

mod atalanta;
mod columns;
mod csv;
pub(super) mod cycles;
mod file;
mod formats;
mod json;
mod mrcs;
pub(super) mod pat;
mod stil;

pub use crate::logic::Digits;
pub use file::PatternFile;
pub use formats::{PatternFormat, PatternOptions, PatternReading};
