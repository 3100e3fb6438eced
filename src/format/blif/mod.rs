//! BLIF, and BLIF-MV, which differs from it in its tables.

mod entry;
mod line;
mod model;
mod parse;
mod table;
mod top;
mod write;

pub(super) use line::Line;
pub(super) use model::{Input, read};
pub(super) use write::write;
