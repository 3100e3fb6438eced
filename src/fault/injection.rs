//! Putting faults into a circuit: the one place that says which pins and nets see a fault.
//!
//! Simulation, SAT formulas and decision diagrams all evaluate a faulty circuit through this, each
//! on values of its own kind. Three engines do not, and each says why: fault simulation by critical
//! path tracing, the structural solver, and the symbols of PODEM and the GD algorithm.

use smallvec::SmallVec;

use super::{Fault, ValueMap};
use crate::circuit::{Circuit, Fanout, Line, Net};
use crate::logic::planes::Algebra;
use crate::logic::{Radix, ValueSet};

/// A kind of value that a net can carry, and that a fault can change.
pub(crate) trait Domain {
    type Value;

    fn mapped(&mut self, value: Self::Value, map: &ValueMap, radix: Radix) -> Self::Value;
}

/// Thermometer planes: of words, of literals or of decision diagrams.
impl<A: Algebra> Domain for A {
    type Value = Vec<A::Bit>;

    fn mapped(&mut self, planes: Self::Value, map: &ValueMap, radix: Radix) -> Self::Value {
        self.map(&planes, map.values(), radix)
    }
}

/// The values that a net may carry under a pattern with don't-cares.
pub(crate) struct ValueSets;

impl Domain for ValueSets {
    type Value = ValueSet;

    fn mapped(&mut self, set: ValueSet, map: &ValueMap, _: Radix) -> ValueSet {
        set.iter().map(|value| map.apply(value)).collect()
    }
}

/// Faults that are present at once. The default is the good circuit.
#[derive(Clone, Default)]
pub(crate) struct Injection<'a> {
    /// By line. Those of one line act in the order in which they were given.
    faults: Vec<Fault<'a>>,
    /// The [site](Circuit::fault_site) of each, ascending.
    sites: SmallVec<[Net; 2]>,
}

impl<'a> Injection<'a> {
    pub(crate) fn of(circuit: &Circuit, faults: &[Fault<'a>]) -> Self {
        Self::default().and(circuit, faults)
    }

    pub(crate) fn and(&self, circuit: &Circuit, added: &[Fault<'a>]) -> Self {
        let mut all = self.clone();
        all.faults.extend_from_slice(added);
        all.faults.sort_by_key(|fault| fault.line);
        all.sites.extend(added.iter().map(|fault| circuit.fault_site(fault.line)));
        all.sites.sort_unstable();
        all
    }

    /// The faulty lines, ascending.
    pub(crate) fn lines(&self) -> impl Iterator<Item = Line> {
        self.faults.iter().map(|fault| fault.line)
    }

    pub(crate) fn is_on(&self, line: Line) -> bool {
        self.faults.binary_search_by_key(&line, |fault| fault.line).is_ok()
    }

    /// Any other net is evaluated from its fanins as in the good circuit.
    #[inline]
    pub(crate) fn is_site(&self, net: Net) -> bool {
        self.sites.binary_search(&net).is_ok()
    }

    /// What `line` carries past its own faults, if it is driven with `value`.
    pub(crate) fn past<D: Domain>(
        &self,
        circuit: &Circuit,
        domain: &mut D,
        line: Line,
        value: D::Value,
    ) -> D::Value {
        let first = self.faults.partition_point(|fault| fault.line < line);
        let own = self.faults[first..].iter().take_while(|fault| fault.line == line);
        own.fold(value, |value, fault| domain.mapped(value, fault.map, circuit.line_radix(line)))
    }

    /// What the pin or output at the end of `line` sees, if its net carries `value` past the stem.
    pub(crate) fn seen_on<D: Domain>(
        &self,
        circuit: &Circuit,
        domain: &mut D,
        line: Line,
        value: D::Value,
    ) -> D::Value {
        if circuit.is_branch(line) { self.past(circuit, domain, line, value) } else { value }
    }

    /// What each pin of `gate` sees. `fanin` gives the value of the net at a pin, past its stem.
    pub(crate) fn pins<D: Domain>(
        &self,
        circuit: &Circuit,
        domain: &mut D,
        gate: Net,
        mut fanin: impl FnMut(&mut D, usize, Net) -> D::Value,
    ) -> Vec<D::Value> {
        let pins = circuit.fanins(gate).iter().zip(circuit.pin_lines(gate)).enumerate();
        pins.map(|(pin, (&net, &line))| {
            let value = fanin(domain, pin, net);
            self.seen_on(circuit, domain, line, value)
        })
        .collect()
    }
}

impl Circuit {
    /// The first net that a fault on `line` can change; for a branch to an output, its own net.
    pub(crate) fn fault_site(&self, line: Line) -> Net {
        match *self.line_fanouts(line) {
            [Fanout::Pin { gate, .. }] if self.is_branch(line) => gate,
            _ => self.line_net(line),
        }
    }
}
