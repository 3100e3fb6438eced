//! Where and when a faulty circuit responds wrongly, and whether one more fault can change that.

use super::faulty::Plane;
use super::probe::{Baseline, known_difference};
use super::word::{Word, excited, lanes_of};
use crate::circuit::Fanout;
use crate::fault::Fault;

/// The wrong responses of a circuit with faults.
pub(crate) struct Symptoms<'a> {
    faulty: Baseline<'a>,
    /// By block, the lanes that detect the faults.
    lanes: Vec<Plane>,
    /// The outputs that are wrong under some pattern.
    pub(crate) outputs: Vec<usize>,
}

impl<'a> Baseline<'a> {
    /// The symptoms of one fault or two at once, if this is the good circuit. The second reads its
    /// guard past the first, and must not reach the first one's guard.
    pub(crate) fn symptoms(&self, first: Fault<'a>, second: Option<Fault<'a>>) -> Symptoms<'a> {
        let (circuit, faulty) = (self.circuit(), self.with(first));
        let faulty = second.map(|fault| faulty.with(fault)).unwrap_or(faulty);
        let mut lanes = vec![Plane::ZERO; self.blocks.len()];
        let is_wrong = |&output: &usize| {
            let line = circuit.line_into(Fanout::Output(output as u32));
            let (net, mut any) = (circuit.line_net(line), Plane::ZERO);
            for (block, (good, used)) in self.blocks.iter().enumerate() {
                let planes = &faulty.blocks[block].0[self.span(net)];
                let seen = faulty.faulty(&faulty.present, block).seen_on(line, planes);
                let wrong = known_difference(self.netlist.node(net), &good[self.span(net)], &seen);
                lanes[block] = lanes[block] | wrong & *used;
                any = any | wrong & *used;
            }
            !any.is_zero()
        };
        let outputs = (0..circuit.output_count()).filter(is_wrong).collect();
        Symptoms { faulty, lanes, outputs }
    }
}

impl Symptoms<'_> {
    /// The patterns that detect the faults, ascending.
    pub(crate) fn patterns(&self) -> impl Iterator<Item = usize> {
        let first_lanes = (0..).step_by(64 * Plane::LIMBS);
        let blocks = self.lanes.iter().zip(first_lanes);
        blocks.flat_map(|(&lanes, first)| lanes_of(lanes).map(move |lane| first + lane))
    }

    /// Whether one of those patterns surely does not excite `other` in the faulty circuit. At most,
    /// `other` then makes unknown values known, so the wrong response stays.
    #[inline]
    pub(crate) fn outlast(&self, other: Fault) -> bool {
        let Self { faulty, lanes, .. } = self;
        // The planes are those of nets, which a fault on a branch does not change.
        if other.terminals().iter().any(|&line| faulty.present.is_on(line)) {
            return false;
        }
        lanes.iter().zip(&faulty.blocks).any(|(&lanes, (planes, _))| {
            let planes = |line| &planes[faulty.span(faulty.circuit().line_net(line))];
            let idle = |lanes: Plane, change| lanes & !excited(change, planes);
            !other.changes().fold(lanes, idle).is_zero()
        })
    }
}
