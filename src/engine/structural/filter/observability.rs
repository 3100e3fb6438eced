//! The nodes whose flip seldom reaches an output under random patterns, yet does under the tests.

use fastrand::Rng;
use rayon::prelude::*;

use super::random::random_planes;
use crate::Patterns;
use crate::circuit::Net;
use crate::engine::structural::network::Network;
use crate::engine::structural::values::NodeValues;
use crate::queue::EventQueue;
use crate::sim::{Block, Word, Word512, vectorised};
use crate::stop::Stop;
use crate::tuning::TUNING;

/// A node, and the node of the output at which it is watched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Flip {
    pub(super) node: usize,
    pub(super) output: usize,
}

pub(crate) struct RareNodes(Vec<usize>);

impl RareNodes {
    /// Those among the planes of `nets`.
    pub(crate) fn among(
        network: &Network,
        nets: impl Iterator<Item = Net>,
        random: &mut Rng,
        stop: &Stop,
    ) -> Self {
        let (tuning, radices) = (TUNING.filter, network.circuit.input_radices());
        let planes = nets.flat_map(|net| network.planes(net));
        let mut nodes: Vec<_> = planes.map(|it| it.node()).filter(|&node| node != 0).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let nodes = random.choose_multiple(nodes, tuning.candidates);
        let blocks: Vec<_> = (0..tuning.blocks).map(|_| random_planes(radices, random)).collect();
        let (rare, _) = side_by_side(network, &nodes, |simulator, nodes| {
            let mut counts: Vec<_> = nodes.iter().map(|&node| (node, 0)).collect();
            for (earlier, planes) in (0..).zip(&blocks) {
                simulator.load(planes);
                // A node that has shown early is not worth the other blocks.
                let most = tuning.most_observations.min(2 + earlier);
                counts.retain_mut(|(node, count)| {
                    simulator.flip(*node, !Word512::ZERO, stop, |_, lanes| *count += lanes.count());
                    *count <= most
                });
            }
            counts.into_iter().map(|(node, _)| node).collect()
        });
        Self(rare)
    }

    /// The flips that pass most of `tests` for the size of their miter, and the steps that it took
    /// to choose them. The tests must fit one block.
    pub(super) fn choose_flips(
        &self,
        network: &Network,
        tests: &Patterns,
        stop: &Stop,
    ) -> (Vec<Flip>, u64) {
        let block = Block::<Word512>::pack(network.circuit.input_radices(), tests, 0..tests.len());
        let (candidates, steps) = side_by_side(network, &self.0, |simulator, nodes| {
            simulator.load(&block.planes);
            let mut seen = Vec::new();
            for &node in nodes {
                let note = |output, lanes| seen.push((Flip { node, output }, lanes));
                simulator.flip(node, block.used, stop, note);
            }
            seen
        });
        let (mut flips, mut missed) = (Vec::<Flip>::new(), block.used);
        let mut best_worth = 0;
        loop {
            let worth = |&(flip, lanes): &(Flip, Word512)| {
                let passed = u64::from((block.used & !missed | lanes).count());
                ((passed << 32) / miter_size(flips.iter().chain([&flip])), flip, lanes)
            };
            let is_common = |(_, lanes): &&(Flip, Word512)| {
                (missed & *lanes).count() as usize > tests.len() / TUNING.filter.share_divisor
            };
            match candidates.iter().filter(is_common).map(worth).max_by_key(|it| it.0) {
                Some((worth, flip, lanes)) if worth > best_worth => {
                    flips.push(flip);
                    (best_worth, missed) = (worth, missed & !lanes);
                }
                _ => return (flips, steps),
            }
        }
    }
}

/// An estimate. The network lists the cone of one output after another, and a flip reaches about
/// half of the nodes between it and its output.
fn miter_size<'f>(flips: impl Iterator<Item = &'f Flip>) -> u64 {
    let (good, copied) = flips
        .fold((0, 0), |(good, copied), it| (it.output.max(good), copied + it.output - it.node));
    (good + copied / 2) as u64
}

/// Joins what `work` gives for each part of `nodes`, and adds up its steps.
fn side_by_side<T: Send>(
    network: &Network,
    nodes: &[usize],
    work: impl Fn(&mut FlipSimulator, &[usize]) -> Vec<T> + Sync,
) -> (Vec<T>, u64) {
    let task = |nodes| {
        let mut simulator = FlipSimulator::new(network);
        (work(&mut simulator, nodes), simulator.visits)
    };
    let parts = nodes.par_chunks(nodes.len().div_ceil(TUNING.filter.tasks).max(1));
    let (results, visits): (Vec<_>, Vec<_>) = parts.map(task).unzip();
    let steps = visits.into_iter().sum::<u64>() / TUNING.simulation.propagated_per_step;
    (results.into_iter().flatten().collect(), steps)
}

/// Event-driven, as in `sim`, but on the nodes of the network, of which the miter is made.
pub(super) struct FlipSimulator<'a> {
    network: &'a Network<'a>,
    values: NodeValues<Word512>,
    events: EventQueue,
    /// The good value of each node that was overwritten.
    undo: Vec<(Word512, usize)>,
    visits: u64,
}

impl<'a> FlipSimulator<'a> {
    pub(super) fn new(network: &'a Network<'a>) -> Self {
        let events = EventQueue::new(network.node_count());
        Self { network, values: NodeValues(Vec::new()), events, undo: Vec::new(), visits: 0 }
    }

    pub(super) fn load(&mut self, planes: &[Word512]) {
        self.values.load(self.network, planes);
        self.visits += self.network.node_count() as u64;
    }

    /// Flips a node in `lanes`, and tells `observe` of each output that is the first to show it in some.
    pub(super) fn flip(
        &mut self,
        node: usize,
        lanes: Word512,
        stop: &Stop,
        observe: impl FnMut(usize, Word512),
    ) {
        if !stop.is_due() {
            vectorised(
                #[inline(always)]
                || self.propagate(node, lanes, observe),
            );
        }
    }

    #[inline(always)]
    fn propagate(
        &mut self,
        mut node: usize,
        mut unseen: Word512,
        mut observe: impl FnMut(usize, Word512),
    ) {
        let mut value = !self.values.0[node];
        loop {
            let good = self.values.0[node];
            let difference = (good ^ value) & unseen;
            let differs = !difference.is_zero();
            if differs && self.network.is_output[node] {
                observe(node, difference);
                unseen = unseen & !difference;
            } else if differs {
                self.values.0[node] = good ^ difference;
                self.undo.push((good, node));
                self.network.fanouts(node).iter().for_each(|it| self.events.push(it.node() as u32));
            }
            let Some(next) = self.events.pop() else { break };
            node = next as usize;
            value = self.values.and(self.network.fanins[node]);
            self.visits += 1;
        }
        self.undo.drain(..).for_each(|(good, node)| self.values.0[node] = good);
    }
}
