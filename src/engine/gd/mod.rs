//! The generalised D-algorithm of Levashenko, Moraga, Holowinski, Yanushkevich and Shmerko (2000).
//!
//! A primitive cube puts one change `D(a->b)` of the fault on its line. The forward phase
//! intersects a directed D-cube of one frontier gate after another until an output carries a change;
//! where paths meet, that cube has a change on several pins. The backward phase then intersects
//! singular cubes until the inputs force every line. A contradiction takes back the last choice.
//!
//! Beyond the paper, each choice is followed by its implications in both directions, cubes are
//! derived when they are needed, and a search that is stuck starts again with other preferences.

mod explain;
mod imply;
mod unjustified;

pub use explain::{ExplainOptions, Explanation, explain};
use smallvec::smallvec;
use unjustified::Unjustified;

use super::symbolic::{
    Assumptions, Front, Guide, Literal, Network, Outcome, Search, Step, Testability, backtrack,
    forcing_cube, with_restarts,
};
use super::{CubeSearch, Verdict};
use crate::calculus::Symbol;
use crate::circuit::{Circuit, Net};
use crate::fault::{Fault, LineFault};
use crate::logic::ValueSet;
use crate::pattern::Cube;
use crate::stop::Stop;

pub(crate) struct Gd<'a> {
    network: Network<'a>,
    unjustified: Unjustified,
    /// The gate whose output was just given a change, and whose D-cube is to be completed.
    driven: Option<Net>,
    /// False while only asking whether the faulty line can carry a value.
    must_observe: bool,
    measures: &'a Testability,
    guide: Guide<'a>,
    stop: &'a Stop,
}

impl<'a> Gd<'a> {
    pub(crate) fn new(circuit: &'a Circuit, measures: &'a Testability, stop: &'a Stop) -> Self {
        Self {
            network: Network::new(circuit),
            unjustified: Unjustified::new(circuit.net_count()),
            driven: None,
            must_observe: true,
            measures,
            guide: Guide::new(measures, 0),
            stop,
        }
    }

    /// The good value of each primitive cube. A wide change passes gates most easily, so it is first.
    fn primitive_values(&self, fault: LineFault) -> Vec<u8> {
        let mut values: Vec<_> = self.network.exciting(fault).iter().collect();
        values.sort_by_key(|&good| std::cmp::Reverse(good.abs_diff(fault.map.apply(good))));
        values
    }

    /// Searches from the primitive cube in which the faulty line should carry `good`.
    fn attempt(&mut self, fault: LineFault, good: u8, restarts: u32, limit: u64) -> (Outcome, u64) {
        self.guide = Guide::new(self.measures, restarts);
        if self.place_primitive_cube(fault, good) {
            backtrack(self, limit, self.stop)
        } else {
            (Outcome::Refuted, 0)
        }
    }

    /// False if implication alone shows that the line cannot carry `good`.
    fn place_primitive_cube(&mut self, fault: LineFault, good: u8) -> bool {
        self.undo((0, 0));
        let net = self.network.circuit.line_net(fault.line);
        self.network.set(net, Symbol::pair(good, good));
        self.network.inject(fault);
        self.network.simulate();
        self.assume(net, Symbol::pair(good, good))
    }

    /// The output coordinate of a directed D-cube of `gate`: the widest change that it allows.
    fn drive(&mut self, gate: Net) -> Assumptions {
        let changes = self.network.symbol(gate).changing_part();
        let pairs =
            changes.good().iter().flat_map(|j| changes.faulty().iter().map(move |k| (j, k)));
        let appeal =
            |(j, k): (u8, u8)| ((f32::from(j.abs_diff(k)) * self.guide.luck()).to_bits(), j, k);
        let (_, good, faulty) = pairs.map(appeal).max().expect("a frontier gate may differ");
        self.driven = Some(gate);
        smallvec![
            (gate, Literal::Differs(true)),
            (gate, Literal::Good(ValueSet::only(good))),
            (gate, Literal::Faulty(ValueSet::only(faulty))),
        ]
    }

    /// The pin coordinates of a cube for what `gate` must put out, unless its pins force that.
    fn cube_for(&mut self, gate: Net) -> Option<Assumptions> {
        let wanted = self.network.symbol(gate);
        if self.network.evaluate(gate).is_subset(wanted) {
            return None;
        }
        let fanins = self.network.circuit.fanins(gate);
        let cube = forcing_cube(&self.network, gate, wanted, &mut self.guide);
        Some(cube.into_iter().map(|(pin, literal)| (fanins[pin], literal)).collect())
    }

    fn justify(&mut self) -> Step {
        while let Some(gate) = self.unjustified.latest() {
            match self.cube_for(gate) {
                Some(cube) => return Step::Try(cube),
                None => self.unjustified.pop(),
            }
        }
        Step::Done
    }
}

impl Search for Gd<'_> {
    type Mark = (usize, usize);

    fn step(&mut self) -> Step {
        if !self.must_observe {
            return self.justify();
        }
        let front = self.network.front(Symbol::is_change, &mut self.guide);
        match (front, self.driven.take().and_then(|gate| self.cube_for(gate))) {
            (Front::Blocked, _) => Step::Conflict,
            (_, Some(side_inputs)) => Step::Try(side_inputs),
            (Front::Gate(gate), None) => Step::Try(self.drive(gate)),
            (Front::Observed(_), None) => self.justify(),
        }
    }

    fn symbol(&self, net: Net) -> Symbol {
        self.network.symbol(net)
    }

    fn assume(&mut self, net: Net, symbol: Symbol) -> bool {
        self.narrow(net, symbol);
        self.imply()
    }

    fn mark(&self) -> Self::Mark {
        (self.network.mark(), self.unjustified.mark())
    }

    fn undo(&mut self, (mark, unjustified): Self::Mark) {
        self.network.undo(mark);
        self.unjustified.undo(unjustified);
        self.driven = None;
    }
}

impl CubeSearch for Gd<'_> {
    const NAME: &'static str = "gd";

    fn search(&mut self, cube: &Cube, fault: Fault, most_backtracks: u64) -> (Verdict, u64) {
        let fault = fault.as_line_fault().expect("faults with guards have been refused");
        self.network.start(cube);
        let (values, stop) = (self.primitive_values(fault), self.stop);
        let attempt = |good, restarts, limit| self.attempt(fault, good, restarts, limit);
        let (outcome, backtracks) = with_restarts(values, most_backtracks, stop, attempt);
        (outcome.verdict(&self.network), backtracks)
    }
}
