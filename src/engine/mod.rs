//! The searches for tests, behind one interface, and dynamic compaction over any of them.

pub(crate) mod cont;
mod cube;
mod dynamic_compaction;
pub(crate) mod gd;
mod interface;
pub(crate) mod podem;
mod pool;
pub(crate) mod sat;
pub(crate) mod structural;
mod symbolic;

pub(crate) use cube::{CubeEngine, CubeSearch, Verdict};
pub(crate) use dynamic_compaction::{Tally, add_secondary_faults};
pub(crate) use interface::{Engine, Fit, Test, Work};
pub(crate) use pool::{Meter, Pool};
pub(crate) use symbolic::{Search, Sharing, Strategy, Testability};

#[cfg(test)]
pub(crate) mod tests;
