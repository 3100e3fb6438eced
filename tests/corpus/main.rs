//! Results on the public benchmark circuits. These fail if the corpus is missing.

#[path = "../common/mod.rs"]
mod common;

mod calculus;
mod diagnosis;
mod formats;
mod forms;
mod generate;
