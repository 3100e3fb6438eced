//! Which two faults make a pair, and what the circuit's structure says of it.

use rustc_hash::FxHashMap;

use crate::bits::BitMatrix;
use crate::circuit::{Circuit, Line};
use crate::fault::{Fault, FaultId, FaultList};
use crate::lowering::Lowering;
use crate::stop::Stop;

/// The name of this work in progress reports, and as a method.
pub(super) const STAGE: &str = "double-faults";

pub(super) type Pair = [FaultId; 2];

pub(super) struct Pairs<'a> {
    /// Lowered, as are the faults.
    pub(super) circuit: &'a Circuit,
    pub(super) faults: &'a FaultList,
    /// Here a defect still has the lines of its cell, and not its triggers.
    whole_faults: &'a FaultList,
    /// By fault, the outputs that it has a path to.
    outputs: BitMatrix,
    /// By fault, the faults whose guards it has a path to. None if there are no guards.
    guards: Option<BitMatrix>,
}

impl<'a> Pairs<'a> {
    /// None if `stop` cuts the work short.
    pub(super) fn of(lowering: &'a Lowering, stop: &Stop) -> Option<Self> {
        let (circuit, faults) = (lowering.circuit(), lowering.faults());
        let reached = |fault: usize| {
            let fault = faults.get(FaultId(fault as u32));
            (!stop.is_due()).then(|| circuit.lines_reached_from(fault.lines()))
        };
        let outputs = BitMatrix::from_rows(faults.len(), circuit.output_count(), |fault| {
            reached(fault).map(|lines| circuit.outputs_among(&lines)).unwrap_or_default()
        });
        let guards = faults.guarded_family().map(|_| {
            let read: Vec<_> = faults.ids().map(|id| faults.get(id).guard_lines()).collect();
            BitMatrix::from_rows(faults.len(), faults.len(), |fault| {
                let Some(lines) = reached(fault) else { return Vec::new() };
                let is_reached = |&other: &usize| read[other].iter().any(|it| lines[it.index()]);
                (0..faults.len()).filter(is_reached).collect()
            })
        });
        let whole_faults = lowering.whole_faults;
        (!stop.is_due()).then_some(Self { circuit, faults, whole_faults, outputs, guards })
    }

    /// In how many ways two of `faults` change no line in common.
    pub(super) fn count(faults: &FaultList) -> usize {
        let mut sites = FxHashMap::<Vec<Line>, usize>::default();
        faults.ids().for_each(|id| *sites.entry(faults.get(id).lines().to_vec()).or_default() += 1);
        let mut by_line = FxHashMap::<Line, Vec<&Vec<Line>>>::default();
        for site in sites.keys() {
            site.iter().for_each(|&line| by_line.entry(line).or_default().push(site));
        }
        let ordered = sites.iter().map(|(site, count)| {
            let mut sharing: Vec<_> = site.iter().flat_map(|line| &by_line[line]).collect();
            sharing.sort_unstable();
            sharing.dedup();
            count * (faults.len() - sharing.iter().map(|&&other| sites[other]).sum::<usize>())
        });
        ordered.sum::<usize>() / 2
    }

    #[inline]
    pub(super) fn share_a_line(&self, pair: Pair) -> bool {
        let [a, b] = pair.map(|id| self.whole_faults.get(id));
        a.lines().iter().any(|line| b.lines().contains(line))
    }

    /// Whether `fault` may change when `other` acts. If each does so to the other, they close a loop.
    #[inline]
    pub(super) fn reaches_guard(&self, fault: FaultId, other: FaultId) -> bool {
        self.guards.as_ref().is_some_and(|guards| guards.get(fault.index(), other.index()))
    }

    #[inline]
    pub(super) fn reaches_output(&self, fault: FaultId, output: usize) -> bool {
        self.outputs.get(fault.index(), output)
    }

    /// Whether each output responds as it does to one of the two faults alone.
    pub(super) fn are_independent(&self, pair: Pair) -> bool {
        let [a, b] = pair.map(|id| self.outputs.row(id.index()));
        self.in_order(pair).is_none() && a.iter().zip(b).all(|(a, b)| a & b == 0)
    }

    /// The outputs that either fault reaches.
    pub(super) fn outputs(&self, pair: Pair) -> impl Iterator<Item = usize> {
        let is_reached =
            move |&output: &usize| pair.iter().any(|&id| self.reaches_output(id, output));
        (0..self.circuit.output_count()).filter(is_reached)
    }

    pub(super) fn get(&self, pair: Pair) -> [Fault<'a>; 2] {
        pair.map(|id| self.faults.get(id))
    }

    /// The fault that reaches the other's guard, and then that other. None if neither does, so that
    /// guards can be read in the good circuit.
    pub(super) fn in_order(&self, [a, b]: Pair) -> Option<[Fault<'a>; 2]> {
        let order = [[a, b], [b, a]].into_iter().find(|&[a, b]| self.reaches_guard(a, b));
        order.map(|pair| self.get(pair))
    }
}
