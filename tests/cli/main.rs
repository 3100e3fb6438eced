//! The commands, run as a user would.

#[path = "../common/mod.rs"]
mod common;

mod balanced;
mod calculus;
mod certify;
mod chips;
mod commands;
mod compaction;
mod diagnosis;
mod double;
mod formats;
mod forms;
mod generate;
mod hierarchy;
mod limits;
mod models;
mod phases;
mod scan;
mod shards;
mod transistors;
