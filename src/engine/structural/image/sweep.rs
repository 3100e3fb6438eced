//! One pass of a cut through the network, which tries each fault that it meets.

use std::collections::VecDeque;
use std::sync::Arc;

use rayon::prelude::*;

use super::cut::{Cut, Injected};
use super::schedule::Schedule;
use crate::FaultList;
use crate::engine::structural::network::Network;
use crate::fault::{Fault, FaultId};
use crate::stop::Stop;
use crate::tuning::TUNING;

pub(crate) struct Sweep<'a> {
    network: &'a Network<'a>,
    faults: &'a FaultList,
    cut: Cut<'a>,
    /// The faults that it has yet to meet, each with the position at which it does, the last first.
    ahead: Vec<(usize, FaultId)>,
    /// Those that it has met and not tried, each with the cut as it was there.
    met: VecDeque<(FaultId, Arc<Cut<'a>>)>,
}

impl<'a> Sweep<'a> {
    pub(crate) fn new(
        network: &'a Network<'a>,
        faults: &'a FaultList,
        targets: &[FaultId],
    ) -> Self {
        let schedule = Schedule::of(network);
        let start = |&id: &FaultId| {
            let starts = changes(network, faults.get(id)).map(|change| change.start(&schedule));
            (starts.min().unwrap_or(0), id)
        };
        let mut ahead: Vec<_> = targets.iter().map(start).collect();
        ahead.sort_unstable_by(|a, b| b.cmp(a));
        Self {
            network,
            faults,
            cut: Cut::at_inputs(network, schedule),
            ahead,
            met: VecDeque::new(),
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.ahead.is_empty() && self.met.is_empty()
    }

    /// Whether the cut has so far known all the values that its nodes can take together.
    pub(crate) fn is_exact(&self) -> bool {
        !self.cut.has_forgotten
    }

    /// Forgets the faults that have been decided in another way.
    pub(crate) fn retain(&mut self, is_undecided: impl Fn(FaultId) -> bool) {
        self.ahead.retain(|&(_, fault)| is_undecided(fault));
        self.met.retain(|&(fault, _)| is_undecided(fault));
    }

    /// Tries a few faults, while the cut moves on to the next for up to about `steps`. Returns those
    /// that are untestable, and the steps that both took.
    pub(crate) fn advance(&mut self, steps: u64, stop: &Stop) -> (Vec<FaultId>, u64) {
        let (network, faults) = (self.network, self.faults);
        let count = self.met.len().min(TUNING.image.faults_side_by_side);
        let tried: Vec<_> = self.met.drain(..count).collect();
        let try_one = |(fault, cut): (FaultId, Arc<Cut>)| {
            let mut spent = 0;
            let is_untestable = changes(network, faults.get(fault)).all(|change| {
                let mut copy = Cut::clone(&cut);
                let is_refuted = copy.refutes(&change, TUNING.image.steps_per_change, stop);
                spent += 1 + copy.steps() - cut.steps();
                is_refuted
            });
            (is_untestable.then_some(fault), spent)
        };
        let try_all = || tried.into_par_iter().with_max_len(1).map(try_one).collect::<Vec<_>>();
        let (moved, outcomes) = rayon::join(|| self.move_on(steps, stop), try_all);
        let spent = moved + outcomes.iter().map(|&(_, steps)| steps).sum::<u64>();
        (outcomes.into_iter().filter_map(|(fault, _)| fault).collect(), spent)
    }

    fn move_on(&mut self, steps: u64, stop: &Stop) -> u64 {
        let (before, was_exact) = (self.cut.steps(), self.is_exact());
        while self.met.len() < TUNING.image.faults_side_by_side
            && self.cut.steps() - before < steps
            && self.is_exact() == was_exact
            && !stop.is_due()
            && let Some(&(start, _)) = self.ahead.last()
        {
            if self.cut.position < start {
                self.cut.advance(stop);
                continue;
            }
            let cut = Arc::new(self.cut.clone());
            while let Some((_, fault)) = self.ahead.pop_if(|&mut (at, _)| at == start) {
                self.met.push_back((fault, Arc::clone(&cut)));
            }
        }
        self.cut.steps() - before
    }
}

/// Those that some pin reads.
fn changes(network: &Network, fault: Fault) -> impl Iterator<Item = Injected> {
    fault.changes().filter_map(|guarded| {
        let (mut required, mut overrides) = (Vec::new(), Vec::new());
        network.all_necessary(guarded, |literal| {
            required.push(literal);
            true
        });
        network.find_overrides(guarded, &mut overrides);
        (!overrides.is_empty()).then_some(Injected { required, overrides })
    })
}
