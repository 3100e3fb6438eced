//! The generalised D-algorithm of Levashenko, Moraga, Holowinski, Yanushkevich and Shmerko (2000).
//!
//! A primitive cube puts one change `D(a->b)` of the fault on its line. The forward phase
//! intersects a directed D-cube of one frontier gate after another until an output carries a change;
//! where paths meet, that cube has a change on several pins. The backward phase then intersects
//! singular cubes until the inputs force every line. A contradiction takes back the last choice.
//!
//! Beyond the paper, cubes are derived when they are needed, and the search has the implications,
//! learning and restarts of `symbolic`. After a restart it justifies each cube before it takes the
//! next, since in deep logic most long paths cannot be sensitised.

mod explain;
mod phases;
mod sequence;
mod sharing;

use std::cmp::Reverse;

pub use explain::{ExplainOptions, Explanation, explain, explain_multiple};
pub(super) use phases::Phases;
pub(crate) use sharing::Sharing;

use super::symbolic::{Search, Testability};
use super::{CubeSearch, Verdict};
use crate::circuit::Circuit;
use crate::fault::Fault;
use crate::pattern::Cube;
use crate::stop::Stop;

pub(crate) struct Gd<'a> {
    search: Search<'a>,
    sharing: &'a Sharing,
}

impl<'a> Gd<'a> {
    pub(crate) fn new(
        circuit: &'a Circuit,
        measures: &'a Testability,
        sharing: &'a Sharing,
        stop: &'a Stop,
    ) -> Self {
        Self { search: Search::new(circuit, measures, stop), sharing }
    }
}

impl CubeSearch for Gd<'_> {
    const NAME: &'static str = "gd";

    fn search(&mut self, cube: &Cube, fault: Fault, most_backtracks: u64) -> (Verdict, u64) {
        let mut excitations = self.search.start(cube, fault);
        excitations
            .sort_by_key(|each| Reverse(self.sharing.faults(each.line, each.good, each.faulty)));
        self.search.run::<Phases>(excitations, most_backtracks)
    }
}
