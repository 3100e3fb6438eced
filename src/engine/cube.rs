//! The [`Engine`] over a search that finds cubes: each further fault narrows the cube so far.

use super::{Engine, Fit, Test, Work};
use crate::fault::Fault;
use crate::logic::Radix;
use crate::pattern::Cube;
use crate::tuning::Limits;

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

/// A fault in; a test, a proof or an abort out. No verdict depends on earlier searches.
pub(crate) trait CubeSearch: Send {
    const NAME: &'static str;

    /// Searches among the vectors of `cube`, and says how many conflicts that took.
    fn search(&mut self, cube: &Cube, fault: Fault, most_conflicts: u64) -> (Verdict, u64);

    /// As [`Engine::add_any`], with the test.
    fn search_any<'f>(
        &mut self,
        _cube: &Cube,
        _faults: impl Iterator<Item = Fault<'f>>,
    ) -> Option<(usize, Cube)> {
        None
    }
}

pub(crate) struct CubeEngine<'a, S> {
    search: S,
    radices: &'a [Radix],
    cube: Cube,
    work: Work,
}

impl<'a, S> CubeEngine<'a, S> {
    /// `radices` are those of the inputs.
    pub(crate) fn new(search: S, radices: &'a [Radix]) -> Self {
        Self { search, radices, cube: Cube::universe(radices), work: Work::default() }
    }
}

impl<S: CubeSearch> Engine for CubeEngine<'_, S> {
    const NAME: &'static str = S::NAME;

    fn start(&mut self, _fill: &[u8]) {
        self.cube = Cube::universe(self.radices);
    }

    fn add(&mut self, fault: Fault, limits: Limits) -> Fit {
        let (verdict, conflicts) = self.search.search(&self.cube, fault, limits.conflicts);
        self.work += Work::of_search(conflicts);
        match verdict {
            Verdict::Test(smaller) => {
                self.cube = smaller;
                Fit::Added
            }
            Verdict::Untestable => Fit::Impossible,
            Verdict::Aborted => Fit::Unknown,
        }
    }

    fn add_any<'f>(&mut self, faults: impl Iterator<Item = Fault<'f>>) -> Option<usize> {
        let (index, smaller) = self.search.search_any(&self.cube, faults)?;
        self.work += Work::of_search(0);
        self.cube = smaller;
        Some(index)
    }

    fn test(&self) -> Test {
        Test::Cube(self.cube.clone())
    }

    fn work(&mut self) -> &mut Work {
        &mut self.work
    }
}
