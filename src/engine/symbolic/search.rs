//! The search for one fault: an attempt at each of its changes in turn, with restarts.

use std::cmp::Reverse;
use std::marker::PhantomData;

use super::backtrack::backtrack;
use super::learning::learn;
use super::{Assumptions, Guide, Implications, Outcome, Sharing, Testability, with_restarts};
use crate::calculus::Symbol;
use crate::circuit::{Circuit, Line};
use crate::engine::{CubeSearch, Verdict};
use crate::fault::Fault;
use crate::pattern::Cube;
use crate::stop::Stop;
use crate::tuning::TUNING;

/// What an algorithm decides. A value of it lasts for one attempt.
pub(crate) trait Strategy: Default {
    const NAME: &'static str;

    /// The literals to assume next, which together narrow some net. None at a solution.
    fn decide(&mut self, state: &mut Implications, guide: &mut Guide) -> Option<Assumptions>;

    /// As [`CubeSearch::search_any`].
    fn search_any<'f>(
        _search: &mut Search<Self>,
        _cube: &Cube,
        _faults: impl Iterator<Item = Fault<'f>>,
    ) -> Option<(usize, Cube)> {
        None
    }
}

/// One change on a faulty line: the primitive cube of the GD algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Excitation {
    pub(crate) line: Line,
    pub(crate) good: u8,
    pub(crate) faulty: u8,
}

pub(crate) struct Search<'a, S> {
    pub(crate) state: Implications<'a>,
    pub(crate) measures: &'a Testability,
    sharing: &'a Sharing,
    pub(crate) stop: &'a Stop,
    strategy: PhantomData<fn() -> S>,
}

impl<'a, S: Strategy> Search<'a, S> {
    pub(crate) fn new(
        circuit: &'a Circuit,
        measures: &'a Testability,
        sharing: &'a Sharing,
        stop: &'a Stop,
    ) -> Self {
        Self { state: Implications::new(circuit), measures, sharing, stop, strategy: PhantomData }
    }

    /// Begins a search for one fault among the vectors of `cube`, and gives its changes.
    pub(crate) fn start(&mut self, cube: &Cube, fault: Fault) -> Vec<Excitation> {
        let fault = fault.as_line_fault().expect("faults with guards have been refused");
        self.state.start(cube, &[fault]);
        self.excitations(fault.line)
    }

    /// Each change that the faults make up to the end of `line`. Those that most faults share are
    /// first, and of those the widest, which passes gates most easily.
    pub(crate) fn excitations(&self, line: Line) -> Vec<Excitation> {
        let network = &self.state.network;
        let excitation = |good| {
            let faulty = network.past_faults(line, Symbol::pair(good, good)).faulty().single()?;
            (faulty != good).then_some(Excitation { line, good, faulty })
        };
        let mut all: Vec<_> =
            network.circuit.line_radix(line).values().filter_map(excitation).collect();
        all.sort_by_key(|&Excitation { good, faulty, .. }| {
            Reverse((self.sharing.faults(line, (good, faulty)), good.abs_diff(faulty)))
        });
        all
    }

    /// Looks for a test of one change with at most `limit` backtracks, and says how many it took.
    pub(crate) fn attempt(
        &mut self,
        Excitation { line, good, .. }: Excitation,
        restarts: u32,
        limit: u64,
    ) -> (Outcome, u64) {
        if self.state.excite(line, good) && self.state.observe(line) {
            self.complete(restarts, limit)
        } else {
            (Outcome::Refuted, 0)
        }
    }

    /// The same from what is required so far.
    pub(crate) fn complete(&mut self, restarts: u32, limit: u64) -> (Outcome, u64) {
        // Learning from one gate costs a few backtracks, so it keeps in step with them.
        let gates = usize::try_from(limit).unwrap_or(usize::MAX);
        if restarts >= TUNING.named.restarts_before_learning
            && !learn(&mut self.state, gates, self.stop)
        {
            return (Outcome::Refuted, 0);
        }
        let (mut strategy, mut guide) = (S::default(), Guide::new(self.measures, restarts));
        backtrack(&mut self.state, limit, self.stop, |state| strategy.decide(state, &mut guide))
    }
}

impl<S: Strategy> CubeSearch for Search<'_, S> {
    const NAME: &'static str = S::NAME;

    fn search(&mut self, cube: &Cube, fault: Fault, most_backtracks: u64) -> (Verdict, u64) {
        let (excitations, stop) = (self.start(cube, fault), self.stop);
        let attempt = |excitation, restarts, limit| self.attempt(excitation, restarts, limit);
        let (outcome, backtracks) = with_restarts(excitations, most_backtracks, stop, attempt);
        let verdict = match outcome {
            Outcome::Found => Verdict::Test(self.state.network.inputs()),
            Outcome::Refuted => Verdict::Untestable,
            Outcome::GaveUp => Verdict::Aborted,
        };
        (verdict, backtracks)
    }

    fn search_any<'f>(
        &mut self,
        cube: &Cube,
        faults: impl Iterator<Item = Fault<'f>>,
    ) -> Option<(usize, Cube)> {
        S::search_any(self, cube, faults)
    }
}
