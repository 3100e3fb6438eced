//! Bringing the model into line with the assigned inputs, by event-driven simulation.

use super::literal::Lit;
use super::model::Model;
use super::solver::{Blocked, HighFanoutValues, Solver};
use crate::queue::EventQueue;

impl Solver<'_> {
    /// Gives the inputs their assigned values, and notes the assigned literals that this breaks.
    /// Returns whether any input changed. After an error the changes have to be undone.
    pub(super) fn repair_model(&mut self) -> Result<bool, Blocked> {
        let Self {
            network, cone, trail, model, events, frontier, work, high_fanout_values, ..
        } = self;
        let schedule_fanouts = |events: &mut EventQueue, node: usize| {
            let fanouts = network.fanouts(node);
            if fanouts.len() > network.thresholds.high_fanout
                && *high_fanout_values != HighFanoutValues::Free
            {
                events.clear();
                return Err(Blocked);
            }
            fanouts.iter().for_each(|fanout| events.push(fanout.gate.node() as u32));
            Ok(())
        };
        let mut has_changed = false;
        for input in frontier.inputs.drain(..) {
            if trail.is_true(input) && !model.holds(input) {
                model.set(input, !input.is_negated());
                model.flipped.push(input);
                schedule_fanouts(events, input.node())?;
                has_changed = true;
            }
        }
        while let Some(node) = events.pop() {
            let node = node as usize;
            work.steps += 1;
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
            schedule_fanouts(events, node)?;
        }
        Ok(has_changed)
    }
}
