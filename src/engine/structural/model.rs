//! The pattern in hand, simulated: a value for every node, whether or not it is assigned.

use super::Solver;
use super::hub::{HubInTheWay, HubValues, MOST_FANOUTS};
use super::literal::Lit;
use super::network::Network;
use crate::queue::EventQueue;

pub(super) struct Model {
    /// By variable.
    values: Vec<bool>,
    /// The good nodes that have changed during this search.
    flipped: Vec<Lit>,
}

impl Model {
    pub(super) fn new(nodes: usize) -> Self {
        Self { values: vec![false; nodes * Lit::PER_NODE / 2], flipped: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn holds(&self, literal: Lit) -> bool {
        self.values[literal.variable()] != literal.is_negated()
    }

    /// Whichever of a literal and its negation holds.
    #[inline(always)]
    pub(super) fn as_held(&self, literal: Lit) -> Lit {
        literal ^ !self.holds(literal)
    }

    #[inline(always)]
    pub(super) fn set(&mut self, variable: Lit, value: bool) {
        self.values[variable.variable()] = value;
    }

    pub(super) fn load(&mut self, network: &Network, pattern: &[u8]) {
        let mut node = 1;
        for (&value, radix) in pattern.iter().zip(network.circuit.input_radices()) {
            for plane in 0..radix.top() {
                self.set(Lit::good(node), value > plane);
                node += 1;
            }
        }
        for (node, &[a, b]) in network.fanins.iter().enumerate().skip(network.first_gate) {
            self.set(Lit::good(node), self.holds(a) & self.holds(b));
        }
    }

    pub(super) fn pattern(&self, network: &Network) -> Vec<u8> {
        let value =
            |input| network.planes(input).iter().filter(|&&plane| self.holds(plane)).count() as u8;
        network.circuit.inputs().map(value).collect()
    }

    pub(super) fn keep_changes(&mut self) {
        self.flipped.clear();
    }

    pub(super) fn undo_changes(&mut self) {
        self.flipped.drain(..).for_each(|node| self.values[node.variable()] ^= true);
    }
}

impl Solver<'_> {
    /// Gives the inputs their assigned values, and notes the assigned literals that this breaks.
    /// Returns whether any input changed. After an error the changes have to be undone.
    pub(super) fn repair_model(&mut self) -> Result<bool, HubInTheWay> {
        let Self { network, cone, trail, model, events, frontier, work, hub_values, .. } = self;
        let wake_fanouts = |events: &mut EventQueue, node: usize| {
            let fanouts = network.fanouts(node);
            if fanouts.len() > MOST_FANOUTS && *hub_values != HubValues::Free {
                events.clear();
                return Err(HubInTheWay);
            }
            fanouts.iter().for_each(|fanout| events.push(fanout.gate.node() as u32));
            Ok(())
        };
        let mut has_changed = false;
        for input in frontier.inputs.drain(..) {
            if trail.is_true(input) && !model.holds(input) {
                model.set(input, !input.is_negated());
                model.flipped.push(input);
                wake_fanouts(events, input.node())?;
                has_changed = true;
            }
        }
        while let Some(node) = events.pop() {
            let node = node as usize;
            *work += 1;
            let mut update = |model: &mut Model, variable: Lit, [a, b]: [Lit; 2]| {
                let value = model.holds(a) & model.holds(b);
                let changes = value != model.holds(variable);
                if changes {
                    model.set(variable, value);
                    if trail.is_true(variable ^ value) {
                        frontier.note_broken(variable ^ value);
                    }
                }
                changes
            };
            let faulty_changes =
                cone.contains(node) && update(model, Lit::faulty(node), cone.fanins(node));
            if update(model, Lit::good(node), network.fanins[node]) {
                model.flipped.push(Lit::good(node));
            } else if !faulty_changes {
                continue;
            }
            wake_fanouts(events, node)?;
        }
        Ok(has_changed)
    }
}
