//! Pattern files: input vectors, with or without responses.

mod atalanta;
mod columns;
pub(super) mod comments;
mod csv;
mod cycles;
mod file;
mod formats;
mod json;
mod mrcs;
mod pat;
mod stil;

pub use crate::logic::Digits;
pub use file::PatternFile;
pub use formats::{PatternFormat, PatternOptions, PatternReading};
