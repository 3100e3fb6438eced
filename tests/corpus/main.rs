//! Results on the public benchmark circuits. These fail if the corpus is missing.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/simulators.rs"]
mod simulators;

mod calculus;
mod certify;
mod chips;
mod diagnosis;
mod double;
mod formats;
mod forms;
mod gd_tables;
mod generate;
mod scan;
mod stil;
mod transistors;
