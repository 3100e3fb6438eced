//! The values of all nets under one block of patterns, and event-driven changes to them.

use std::ops::Range;

use super::netlist::{Netlist, Node};
use super::word::{Word, equals};
use crate::Patterns;
use crate::circuit::Net;
use crate::logic::Radix;
use crate::queue::EventQueue;

/// As many patterns as a word has lanes, turned into the planes of the inputs.
pub(crate) struct Block<W> {
    pub(crate) planes: Vec<W>,
    /// The lanes that hold a pattern.
    pub(crate) used: W,
}

impl<W: Word> Block<W> {
    /// A don't-care counts as 0.
    pub(crate) fn pack(radices: &[Radix], patterns: &Patterns, rows: Range<usize>) -> Self {
        let plane_count = radices.iter().map(|radix| radix.planes()).sum::<usize>();
        let most_planes = radices.iter().map(|radix| radix.top()).max().unwrap_or(0);
        let mut limbs = vec![0_u64; plane_count * W::LIMBS];
        let mut octets = [(); 8].map(|()| vec![0_u8; radices.len()]);
        for (limb, first) in rows.clone().step_by(64).enumerate() {
            for plane in 0..most_planes {
                // Eight rows at a time are gathered into bytes, in a loop that the compiler vectorises.
                octets.iter_mut().for_each(|bytes| bytes.fill(0));
                for (lane, row) in (first..rows.end).take(64).enumerate() {
                    for (byte, &value) in octets[lane / 8].iter_mut().zip(patterns.row(row)) {
                        // Read as signed, a don't-care lies below every plane.
                        *byte |= if value.cast_signed() > plane.cast_signed() {
                            1 << (lane % 8)
                        } else {
                            0
                        };
                    }
                }
                let octets = octets.each_ref().map(|bytes| &bytes[..radices.len()]);
                let mut own_plane = usize::from(plane);
                for (input, radix) in radices.iter().enumerate() {
                    if plane < radix.top() {
                        limbs[own_plane * W::LIMBS + limb] =
                            u64::from_le_bytes(octets.map(|bytes| bytes[input]));
                    }
                    own_plane += radix.planes();
                }
            }
        }
        let lanes_of = |limb: usize| rows.len().saturating_sub(64 * limb).min(64) as u32;
        Self {
            planes: limbs.chunks(W::LIMBS).map(|limbs| W::from_fn(|limb| limbs[limb])).collect(),
            used: W::from_fn(|limb| u64::MAX.unbounded_shr(64 - lanes_of(limb))),
        }
    }
}

pub(super) struct Machine<'a, W> {
    pub(super) netlist: &'a Netlist<'a>,
    pub(super) planes: Vec<W>,
    pub(super) registers: Vec<W>,
    /// The planes of the gate last evaluated.
    pub(super) result: [W; Radix::MAX],
    events: EventQueue,
    /// The good value of each plane that was overwritten.
    undo: Vec<(W, u32)>,
    /// The gates that have been evaluated for a fault.
    pub(super) visits: u64,
}

impl<'a, W: Word> Machine<'a, W> {
    pub(super) fn new(netlist: &'a Netlist<'a>) -> Self {
        Self {
            netlist,
            planes: vec![W::ZERO; netlist.plane_count],
            registers: Vec::new(),
            result: [W::ZERO; Radix::MAX],
            events: EventQueue::new(netlist.circuit.net_count()),
            undo: Vec::new(),
            visits: 0,
        }
    }

    #[inline(always)]
    pub(super) fn planes_of(&self, net: Net) -> &[W] {
        &self.planes[self.netlist.node(net).span()]
    }

    /// Simulates the good circuit.
    #[inline(always)]
    pub(super) fn load(&mut self, block: &Block<W>) {
        self.planes[..block.planes.len()].copy_from_slice(&block.planes);
        for net in self.netlist.circuit.gates() {
            let node = self.netlist.node(net);
            self.evaluate(node);
            for (plane, &value) in self.planes[node.span()].iter_mut().zip(&self.result) {
                *plane = value;
            }
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, node: &Node) {
        let result = &mut self.result[..node.span().len()];
        let planes = &self.planes[..];
        self.netlist.evaluate(
            node,
            |_, first, plane| planes[first + plane],
            &mut self.registers,
            result,
        );
    }

    /// Which of `lanes` show it at an output when `stem` is raised by `step`, modulo its radix.
    #[inline(always)]
    pub(super) fn sees_rotation(&mut self, stem: Net, step: usize, lanes: W) -> W {
        let node = self.netlist.node(stem);
        let good = &self.planes[node.span()];
        let values = good.len() + 1;
        let mut above = W::ZERO;
        for plane in (0..good.len()).rev() {
            above = above | equals(good, (plane + 1 + values - step) % values);
            self.result[plane] = above;
        }
        // A lane that has reached an output needs no more work, so it takes no more changes.
        let mut unseen = lanes;
        let mut node = node;
        loop {
            let changed = self.overwrite(node, unseen);
            if node.is_output {
                unseen = unseen & !(changed & self.known_lanes(node));
                if unseen.is_zero() {
                    self.events.clear();
                }
            } else if !changed.is_zero() {
                self.netlist.fanouts(node).iter().for_each(|&gate| self.events.push(gate));
            }
            let Some(gate) = self.events.pop() else { break };
            node = self.netlist.node(Net(gate));
            self.visits += 1;
            self.evaluate(node);
        }
        while let Some((good, plane)) = self.undo.pop() {
            self.planes[plane as usize] = good;
        }
        lanes & !unseen
    }

    /// The lanes in which an output is known, both as it is and in `result`.
    #[inline(always)]
    fn known_lanes(&self, node: &Node) -> W {
        if !node.may_be_unknown {
            return !W::ZERO;
        }
        let span = node.span();
        !(self.planes[span.end - 1] | self.result[span.len() - 1])
    }

    /// Gives a net the planes in `result`, and returns which of `lanes` that changes.
    #[inline(always)]
    fn overwrite(&mut self, node: &Node, lanes: W) -> W {
        let mut changed = W::ZERO;
        for (plane, &value) in node.span().zip(&self.result) {
            let good = self.planes[plane];
            let difference = (good ^ value) & lanes;
            if !node.is_output && !difference.is_zero() {
                self.undo.push((good, plane as u32));
                self.planes[plane] = good ^ difference;
            }
            changed = changed | difference;
        }
        changed
    }
}
