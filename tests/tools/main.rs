//! What other tools make of the files written. These fail if a tool is missing.

#[path = "../common/mod.rs"]
mod common;

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
mod formats;
