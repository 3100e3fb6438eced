//! Evaluating one gate of a circuit that has faults.

use std::borrow::Cow;

use super::netlist::Netlist;
use super::word::{Word, Word256};
use crate::circuit::{Line, Net};
use crate::fault::Injection;
use crate::logic::planes::Algebra;

/// One plane of a net under a block of patterns.
pub(super) type Plane = Word256;
pub(super) const LANES: usize = 64 * Plane::LIMBS;

/// Operations on all lanes at once.
pub(super) struct Lanewise;

impl Algebra for Lanewise {
    type Bit = Plane;

    fn constant(&mut self, value: bool) -> Plane {
        Plane::splat(value)
    }

    fn not(&mut self, &a: &Plane) -> Plane {
        !a
    }

    fn and(&mut self, &a: &Plane, &b: &Plane) -> Plane {
        a & b
    }
}

impl Netlist<'_> {
    /// As [`Self::evaluate`], with the faults on the gate's branches and on its stem.
    #[inline]
    pub(super) fn evaluate_with(
        &self,
        faults: &Injection,
        gate: Net,
        read: impl Fn(usize, usize, usize) -> Plane,
        registers: &mut Vec<Plane>,
        result: &mut [Plane],
    ) {
        let (circuit, node) = (self.circuit, self.node(gate));
        if !faults.is_site(gate) {
            return self.evaluate(node, read, registers, result);
        }
        let pins = faults.pins(circuit, &mut Lanewise, gate, |_, pin, net| {
            let first = self.node(net).first_plane as usize;
            (0..circuit.radix(net).planes()).map(|plane| read(pin, first, plane)).collect()
        });
        self.evaluate(node, |pin, _, plane| pins[pin][plane], registers, result);
        self.apply(faults, Line::stem(gate), result);
    }

    /// Replaces `planes` by what `line` carries past its own faults.
    pub(super) fn apply(&self, faults: &Injection, line: Line, planes: &mut [Plane]) {
        if faults.is_on(line) {
            planes.copy_from_slice(&faults.past(
                self.circuit,
                &mut Lanewise,
                line,
                planes.to_vec(),
            ));
        }
    }

    /// What an output sees, if its net carries `planes` past the stem.
    pub(super) fn seen_on<'p>(
        &self,
        faults: &Injection,
        line: Line,
        planes: &'p [Plane],
    ) -> Cow<'p, [Plane]> {
        match faults.is_on(line) {
            true => faults.seen_on(self.circuit, &mut Lanewise, line, planes.into()).into(),
            false => planes.into(),
        }
    }
}
