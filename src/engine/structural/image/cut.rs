//! A cut through the network, the values that its nodes can take together, and its step past a gate.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::schedule::Schedule;
use super::signals::{Signal, Signals};
use crate::engine::structural::literal::Lit;
use crate::engine::structural::network::Network;
use crate::stop::Stop;
use crate::tuning::TUNING;

/// Gates passed between two looks at the clock.
const GATES_PER_POLL: u32 = 16;

/// Stands for an output among the differences. One stays, since a later requirement may rule it out.
const SEEN: u32 = u32::MAX;

/// One change of a fault, in terms of the network.
pub(super) struct Injected {
    /// Good literals that each of its tests makes true.
    pub(super) required: Vec<Lit>,
    /// The constant that a pin reads instead, as `(node, side, constant)`.
    pub(super) overrides: Vec<(u32, u8, Lit)>,
}

impl Injected {
    /// The last position from which a cut can follow it.
    pub(super) fn start(&self, schedule: &Schedule) -> usize {
        let readers = self.overrides.iter().map(|it| schedule.positions[it.0 as usize]);
        let required = self.required.iter().filter(|it| it.node() != 0);
        readers.chain(required.map(|it| schedule.last_uses[it.node()])).min().unwrap_or(0) as usize
    }
}

#[derive(Clone)]
pub(super) struct Cut<'a> {
    network: &'a Network<'a>,
    schedule: Arc<Schedule>,
    /// So many gates of the schedule are behind it.
    pub(super) position: usize,
    signals: Signals,
    /// By node. One that is missing, as an input is at first, can take either value.
    good: FxHashMap<u32, Signal>,
    /// By node: true where the faulty circuit has the other value.
    differences: Vec<(u32, Signal)>,
    /// The products of inputs that have been made for the gate in hand.
    products: Vec<u32>,
    /// Whether the diagram has ever outgrown its limit.
    pub(super) has_forgotten: bool,
    /// The work that its diagram does not count.
    visits: u64,
}

impl<'a> Cut<'a> {
    pub(super) fn at_inputs(network: &'a Network<'a>, schedule: Schedule) -> Self {
        let (schedule, signals) = (Arc::new(schedule), Signals::new(&network.thresholds));
        let (good, differences, products) = Default::default();
        Self {
            network,
            schedule,
            position: 0,
            signals,
            good,
            differences,
            products,
            has_forgotten: false,
            visits: 0,
        }
    }

    pub(super) fn steps(&self) -> u64 {
        (self.visits + self.signals.diagram.visits) / TUNING.image.visits_per_step
    }

    /// Passes a gate of the good circuit. Where the diagram outgrows its limit, all is forgotten,
    /// which only lets the nodes take more values than they can.
    pub(super) fn advance(&mut self, stop: &Stop) {
        let gate = self.schedule.gates[self.position];
        self.evaluate(gate);
        self.leave();
        if !self.signals.keep_small(stop) {
            self.has_forgotten = true;
            self.visits += self.signals.diagram.visits;
            (self.signals, self.good) =
                (Signals::new(&self.network.thresholds), FxHashMap::default());
        }
    }

    /// Goes on with a change that no gate behind it has felt. True if every difference dies out
    /// before it reaches an output, and within so many `steps`.
    pub(super) fn refutes(&mut self, change: &Injected, steps: u64, stop: &Stop) -> bool {
        let (network, schedule) = (self.network, Arc::clone(&self.schedule));
        let position_of = |node: u32| schedule.positions[node as usize] as usize;
        let last = change.overrides.iter().map(|it| position_of(it.0)).max().unwrap_or(0);
        let is_behind =
            |node| node < network.first_gate || position_of(node as u32) < self.position;
        let (early, late): (Vec<Lit>, _) =
            change.required.iter().partition(|it| is_behind(it.node()));
        early.into_iter().for_each(|literal| self.require(literal));
        let last_required = late.iter().map(|it| position_of(it.node() as u32)).max().unwrap_or(0);
        let end = self.steps().saturating_add(steps);
        let mut poll = stop.every(GATES_PER_POLL);
        while !self.signals.diagram.is_empty {
            let (gate, is_last) = (schedule.gates[self.position], self.position == last);
            let difference = self.evaluate_difference(gate, &change.overrides);
            self.evaluate(gate);
            late.iter().filter(|it| it.node() == gate as usize).for_each(|&it| self.require(it));
            if self.signals.value(difference) == Some(false) {
                self.signals.release(difference);
            } else {
                let node = if network.is_output[gate as usize] { SEEN } else { gate };
                self.differences.push((node, difference));
            }
            let is_seen = |&(node, it): &_| node == SEEN && self.signals.value(it) != Some(false);
            if self.position >= last_required && self.differences.iter().any(is_seen) {
                return self.signals.diagram.is_empty;
            }
            let before = self.differences.len();
            self.leave();
            if is_last || self.position > last && self.differences.len() < before {
                self.signals.require_any(self.differences.iter().map(|&(_, it)| it));
            }
            let is_open = !self.signals.diagram.is_empty;
            if is_open && (self.steps() > end || poll.is_due() || !self.signals.keep_small(stop)) {
                return false;
            }
        }
        true
    }

    fn good(&mut self, literal: Lit) -> Signal {
        let node = literal.node() as u32;
        let signal = match self.good.get(&node) {
            Some(&signal) => signal,
            None if node == 0 => Signal::FALSE,
            None if literal.node() < self.network.first_gate => self.join_input(node),
            None => {
                let is_product = self.schedule.is_product[node as usize];
                let signal = if is_product { self.product(node) } else { self.signals.free() };
                self.good.insert(node, signal);
                signal
            }
        };
        signal ^ literal.is_negated()
    }

    /// All planes of the input that has the plane `node`, each of which implies the one below.
    fn join_input(&mut self, node: u32) -> Signal {
        let mut below = Signal::FALSE ^ true;
        for plane in self.schedule.planes[node as usize].clone() {
            let signal = self.signals.free();
            self.signals.require_any([below, signal ^ true].into_iter());
            self.good.insert(plane as u32, signal);
            below = signal;
        }
        self.good[&node]
    }

    /// It takes its inputs in the order of their declaration, which suits a bus.
    fn product(&mut self, node: u32) -> Signal {
        let (mut inputs, mut pending) = (Vec::new(), vec![Lit::good(node as usize)]);
        while let Some(factor) = pending.pop() {
            match self.schedule.is_product[factor.node()] {
                true => pending.extend(self.network.fanins[factor.node()]),
                false => inputs.push(factor),
            }
        }
        inputs.sort_unstable();
        self.products.push(node);
        inputs.into_iter().fold(Signal::FALSE ^ true, |so_far, input| {
            let input = self.good(input);
            let product = self.signals.apply([so_far, input], |[a, b]| a & b);
            self.signals.release(so_far);
            product
        })
    }

    fn require(&mut self, literal: Lit) {
        let signal = self.good(literal);
        self.signals.require_any([signal].into_iter());
    }

    fn evaluate(&mut self, gate: u32) {
        if !self.schedule.is_product[gate as usize] {
            let fanins = self.network.fanins[gate as usize].map(|fanin| self.good(fanin));
            self.good.insert(gate, self.signals.apply(fanins, |[a, b]| a & b));
        }
        self.visits += TUNING.image.visits_per_gate;
    }

    fn evaluate_difference(&mut self, gate: u32, overrides: &[(u32, u8, Lit)]) -> Signal {
        let fanins = self.network.fanins[gate as usize];
        let difference_of = |node: usize| self.differences.iter().find(|it| it.0 as usize == node);
        let inherited = fanins.map(|it| difference_of(it.node()).map_or(Signal::FALSE, |it| it.1));
        if inherited == [Signal::FALSE; 2] && overrides.iter().all(|it| it.0 != gate) {
            return Signal::FALSE;
        }
        let [a, b] = fanins.map(|fanin| self.good(fanin));
        let [a_differs, b_differs] = [(0, a), (1, b)].map(|(side, good)| {
            let constant = overrides.iter().find(|it| (it.0, it.1) == (gate, side));
            constant.map_or(inherited[usize::from(side)], |it| good ^ (it.2 == Lit::TRUE))
        });
        let differs = |[a, b, x, y]: [bool; 4]| a & b != (a ^ x) & (b ^ y);
        self.signals.apply([a, b, a_differs, b_differs], differs)
    }

    /// Lets go of the nodes that no gate ahead reads.
    fn leave(&mut self) {
        let Self { schedule, signals, good, differences, products, .. } = self;
        let ending = schedule.endings.get(self.position);
        for node in products.drain(..).chain(ending.iter().copied()) {
            good.remove(&node).into_iter().for_each(|signal| signals.release(signal));
        }
        differences
            .extract_if(.., |it| ending.contains(&it.0))
            .for_each(|it| signals.release(it.1));
        self.position += 1;
    }
}
