//! What other tools make of the files written. These fail if a tool is missing.

#[path = "../common/mod.rs"]
mod common;

mod browser;
mod formats;
