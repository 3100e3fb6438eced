//! What other tools make of the files written. These fail if a tool is missing.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/simulators.rs"]
mod simulators;

mod abc;
#[cfg(unix)]
mod browser;
mod chips;
#[cfg(unix)]
mod chromium;
mod cycles;
mod differential;
mod formats;
mod scan;
mod stil;
mod transistors;
