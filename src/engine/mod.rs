//! Search methods for one fault at a time.

pub(crate) mod gd;
pub(crate) mod podem;
pub(crate) mod sat;
pub(crate) mod structural;
mod symbolic;

pub(crate) use symbolic::{DEFAULT_BACKTRACKS, Testability};

use crate::fault::Fault;
use crate::pattern::Cube;

/// How the search for one fault ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// Every vector of this cube over the inputs detects the fault.
    Test(Cube),
    /// Proved: no vector detects it.
    Untestable,
    /// A limit was hit.
    Aborted,
}

/// A fault in; a test, a proof or an abort out.
///
/// A verdict must not depend on earlier searches, so that threads cannot change a result.
pub(crate) trait Engine {
    fn search(&mut self, fault: Fault) -> Verdict;

    /// A part of `cube` that also detects `fault`, if a short search finds one. An engine that
    /// cannot search inside a cube packs no further faults into its patterns.
    fn extend(&mut self, _cube: &Cube, _fault: Fault) -> Option<Cube> {
        None
    }
}

#[cfg(test)]
pub(crate) mod tests;
