//! Putting faults into a circuit: the one place that says which pins and nets see a fault.
//!
//! The probes of diagnosis, SAT formulas and decision diagrams all evaluate a faulty circuit through
//! this, each on planes of its own kind. Three engines do not, and each says why: fault simulation
//! by critical path tracing, the structural solver, and the symbols of PODEM and the GD algorithm.
//!
//! A guard is read in the good circuit. That is right for one fault, which cannot reach its own
//! guard, and for guards in the first of two cycles. A fault that reaches another's guard has to be
//! simulated first, so that its circuit stands in for the good one, or be built in as gates, by
//! `lowering`.

use smallvec::SmallVec;

use super::{Change, Effect, Fault};
use crate::circuit::{Circuit, Fanout, Line, Net};
use crate::logic::planes::Algebra;

/// Faults that are present at once. The default is the good circuit.
#[derive(Clone, Default)]
pub(crate) struct Injection<'a> {
    /// Each fault for each of its lines, by line. Those of one line act in the order given.
    faults: Vec<(Line, Fault<'a>)>,
    /// The [site](Circuit::fault_site) of each, ascending.
    sites: SmallVec<[Net; 2]>,
}

impl<'a> Injection<'a> {
    pub(crate) fn of(circuit: &Circuit, faults: &[Fault<'a>]) -> Self {
        Self::default().and(circuit, faults)
    }

    pub(crate) fn and(&self, circuit: &Circuit, added: &[Fault<'a>]) -> Self {
        let mut all = self.clone();
        for fault in added {
            all.faults.extend(fault.lines().iter().map(|&line| (line, *fault)));
            all.sites.extend(fault.lines().iter().map(|&line| circuit.fault_site(line)));
        }
        all.faults.sort_by_key(|&(line, _)| line);
        all.sites.sort_unstable();
        all
    }

    /// The faulty lines, ascending.
    pub(crate) fn lines(&self) -> impl Iterator<Item = Line> {
        self.faults.iter().map(|&(line, _)| line)
    }

    pub(crate) fn is_on(&self, line: Line) -> bool {
        self.faults.binary_search_by_key(&line, |&(line, _)| line).is_ok()
    }

    /// Any other net is evaluated from its fanins as in the good circuit.
    #[inline]
    pub(crate) fn is_site(&self, net: Net) -> bool {
        self.sites.binary_search(&net).is_ok()
    }

    /// What `line` carries past its own faults, if it is driven with `planes`. `good` gives the
    /// planes of a net in the good circuit.
    pub(crate) fn past<A: Algebra>(
        &self,
        circuit: &Circuit,
        algebra: &mut A,
        line: Line,
        mut planes: Vec<A::Bit>,
        good: &mut impl FnMut(&mut A, Net) -> Vec<A::Bit>,
    ) -> Vec<A::Bit> {
        let (first, radix) =
            (self.faults.partition_point(|it| it.0 < line), circuit.line_radix(line));
        for (_, fault) in self.faults[first..].iter().take_while(|it| it.0 == line) {
            if let Effect::Map(map) = fault.effect {
                planes = algebra.map(&planes, map.values(), radix);
                continue;
            }
            let driven = planes.clone();
            for guarded in fault.changes().filter(|guarded| guarded.line == line) {
                let Change { low, high, to } = guarded.change;
                let mut happens = algebra.window(&driven, low, high);
                for (other, low, high) in guarded.guard() {
                    let stem = good(algebra, circuit.line_net(other));
                    let other = self.seen_on(circuit, algebra, other, stem, good);
                    let holds = algebra.window(&other, low, high);
                    happens = algebra.and(&happens, &holds);
                }
                let otherwise = algebra.not(&happens);
                for (plane, bit) in (0..).zip(&mut planes) {
                    *bit = if to > plane {
                        algebra.or(bit, &happens)
                    } else {
                        algebra.and(bit, &otherwise)
                    };
                }
            }
        }
        planes
    }

    /// What the pin or output at the end of `line` sees, if its net carries `planes` past the stem.
    pub(crate) fn seen_on<A: Algebra>(
        &self,
        circuit: &Circuit,
        algebra: &mut A,
        line: Line,
        planes: Vec<A::Bit>,
        good: &mut impl FnMut(&mut A, Net) -> Vec<A::Bit>,
    ) -> Vec<A::Bit> {
        if circuit.is_branch(line) {
            self.past(circuit, algebra, line, planes, good)
        } else {
            planes
        }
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
