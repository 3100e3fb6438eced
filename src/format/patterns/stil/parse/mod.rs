//! Parses STIL.

mod blocks;
mod data;
mod parser;
mod signals;
mod statements;
mod timing;

pub(in crate::format::patterns) use blocks::is_format;
pub(super) use blocks::parse;
