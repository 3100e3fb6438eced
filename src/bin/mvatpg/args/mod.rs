//! Arguments that mean the same in every command that takes them.

pub(crate) mod circuit;
pub(crate) mod constraints;
pub(crate) mod faults;
pub(crate) mod outputs;
pub(crate) mod patterns;
pub(crate) mod report;
pub(crate) mod scan;
pub(crate) mod search;
mod spice;
pub(crate) mod value;
pub(crate) mod vectors;
