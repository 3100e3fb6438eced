//! PODEM (Goel, 1981) on value sets.
//!
//! Only inputs are decided, and simulation shows the consequences. An objective, first to excite the
//! fault and then to pass a gate of the D-frontier, is traced back to an input along the easiest
//! cube of each gate and the hardest pin of that cube. With `m` values a decision does not fix the
//! input: it keeps the set of values that serves the objective, and its alternative is the rest.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::symbolic::{
    Front, Guide, Literal, Network, PinLiterals, Search, Step, Testability, backtrack,
    forcing_cube, with_restarts,
};
use super::{CubeSearch, Verdict};
use crate::calculus::Symbol;
use crate::circuit::{Circuit, Line, Net};
use crate::fault::Fault;
use crate::pattern::Cube;
use crate::stop::Stop;

pub(crate) struct Podem<'a> {
    network: Network<'a>,
    measures: &'a Testability,
    guide: Guide<'a>,
    /// The objective that each gate was last traced for since a backtrack, and the cube chosen.
    cubes: FxHashMap<Net, (Literal, PinLiterals)>,
    stop: &'a Stop,
}

impl<'a> Podem<'a> {
    pub(crate) fn new(circuit: &'a Circuit, measures: &'a Testability, stop: &'a Stop) -> Self {
        let (network, guide) = (Network::new(circuit), Guide::new(measures, 0));
        Self { network, measures, guide, cubes: FxHashMap::default(), stop }
    }

    /// What the net that drives `line` must carry for its fanouts to see `literal`.
    fn before_fault(&self, line: Line, literal: Literal) -> (Net, Literal) {
        let net = self.network.circuit.line_net(line);
        let Some(map) = self.network.fault_on(line) else { return (net, literal) };
        let serves = |&good: &u8| !literal.narrow(Symbol::pair(good, map.apply(good))).is_empty();
        (net, Literal::Good(self.network.symbol(net).good().iter().filter(serves).collect()))
    }

    /// A gate keeps its cube for as long as that is in reach, since deriving one for each pin of a
    /// wide gate would take cubic time.
    fn hardest_pin(&mut self, gate: Net, objective: Literal) -> (usize, Literal) {
        let lines = self.network.circuit.pin_lines(gate);
        let can_be = |pin: usize, literal: Literal| {
            !literal.narrow(self.network.read(lines[pin])).is_empty()
        };
        if let Some((earlier, cube)) = self.cubes.get(&gate)
            && *earlier == objective
            && cube.iter().all(|&(pin, literal)| can_be(pin, literal))
            && let Some(&unmet) = cube.iter().find(|&&(pin, literal)| can_be(pin, !literal))
        {
            return unmet;
        }
        let wanted = objective.narrow(self.network.symbol(gate));
        let cube = forcing_cube(&self.network, gate, wanted, &mut self.guide);
        let hardest = cube[0];
        self.cubes.insert(gate, (objective, cube));
        hardest
    }

    fn backtrace(&mut self, (mut net, mut literal): (Net, Literal)) -> Step {
        let circuit = self.network.circuit;
        while !circuit.is_input(net) {
            let (pin, needed) = self.hardest_pin(net, literal);
            (net, literal) = self.before_fault(circuit.pin_lines(net)[pin], needed);
        }
        Step::Try(smallvec![(net, literal)])
    }
}

impl Search for Podem<'_> {
    type Mark = usize;

    fn step(&mut self) -> Step {
        let site = self.network.site();
        let effect = self.network.read(site);
        if !effect.differs() {
            if !effect.may_differ() || !self.network.is_open() {
                return Step::Conflict;
            }
            return self.backtrace(self.before_fault(site, Literal::Differs(true)));
        }
        match self.network.front(Symbol::differs, &mut self.guide) {
            Front::Observed(_) => Step::Done,
            Front::Gate(gate) => self.backtrace((gate, Literal::Differs(true))),
            Front::Blocked => Step::Conflict,
        }
    }

    fn symbol(&self, net: Net) -> Symbol {
        self.network.symbol(net)
    }

    fn assume(&mut self, input: Net, symbol: Symbol) -> bool {
        self.network.set(input, symbol);
        self.network.simulate();
        true
    }

    fn mark(&self) -> usize {
        self.network.mark()
    }

    fn undo(&mut self, mark: usize) {
        self.network.undo(mark);
        self.cubes.clear();
    }
}

impl CubeSearch for Podem<'_> {
    const NAME: &'static str = "podem";

    fn search(&mut self, cube: &Cube, fault: Fault, most_backtracks: u64) -> (Verdict, u64) {
        let fault = fault.as_line_fault().expect("faults with guards have been refused");
        self.network.start(cube);
        if self.network.exciting(fault).is_empty() {
            return (Verdict::Untestable, 0);
        }
        self.network.inject(fault);
        self.network.simulate();
        let (start, stop) = (self.network.mark(), self.stop);
        let attempt = |(), restarts, limit| {
            self.undo(start);
            self.guide = Guide::new(self.measures, restarts);
            backtrack(self, limit, stop)
        };
        let (outcome, backtracks) = with_restarts(vec![()], most_backtracks, stop, attempt);
        (outcome.verdict(&self.network), backtracks)
    }
}
