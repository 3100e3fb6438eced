//! Evaluating one gate of a circuit that has faults.

use std::borrow::Cow;
use std::ops::Range;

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

/// Faults under one block of patterns.
#[derive(Clone, Copy)]
pub(super) struct Faulty<'a> {
    pub(super) netlist: &'a Netlist<'a>,
    pub(super) faults: &'a Injection<'a>,
    /// The planes of all nets, from which guards are read.
    pub(super) base: &'a [Plane],
}

impl Faulty<'_> {
    /// As [`Netlist::evaluate`], with the faults on the gate's branches and on its stem.
    #[inline]
    pub(super) fn evaluate(
        self,
        gate: Net,
        read: impl Fn(usize, usize, usize) -> Plane,
        registers: &mut Vec<Plane>,
        result: &mut [Plane],
    ) {
        let (netlist, node) = (self.netlist, self.netlist.node(gate));
        if !self.faults.is_site(gate) {
            return netlist.evaluate(node, read, registers, result);
        }
        let pin = |(pin, &line): (usize, &Line)| {
            let span = self.span(netlist.circuit.line_net(line));
            let planes: Vec<_> =
                (0..span.len()).map(|plane| read(pin, span.start, plane)).collect();
            self.seen_on(line, &planes).into_owned()
        };
        let pins: Vec<_> = netlist.circuit.pin_lines(gate).iter().enumerate().map(pin).collect();
        netlist.evaluate(node, |pin, _, plane| pins[pin][plane], registers, result);
        self.apply(Line::stem(gate), result);
    }

    /// Replaces `planes` by what `line` carries past its own faults.
    pub(super) fn apply(self, line: Line, planes: &mut [Plane]) {
        if self.faults.is_on(line) {
            let good = &mut |_: &mut Lanewise, net| self.base[self.span(net)].to_vec();
            let circuit = self.netlist.circuit;
            let past = self.faults.past(circuit, &mut Lanewise, line, planes.to_vec(), good);
            planes.copy_from_slice(&past);
        }
    }

    /// What a pin or an output sees, if its net carries `planes` past the stem.
    pub(super) fn seen_on(self, line: Line, planes: &[Plane]) -> Cow<'_, [Plane]> {
        let mut seen = Cow::from(planes);
        if self.netlist.circuit.is_branch(line) && self.faults.is_on(line) {
            self.apply(line, seen.to_mut());
        }
        seen
    }

    fn span(self, net: Net) -> Range<usize> {
        self.netlist.node(net).span()
    }
}
