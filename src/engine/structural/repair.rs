//! Bringing the model into line with the assigned inputs, by event-driven simulation.

use super::literal::Lit;
use super::solver::{Blocked, HighFanoutValues, Solver};

impl Solver<'_> {
    /// Gives the inputs their assigned values, and notes the assigned literals that this breaks.
    /// Returns whether any input changed. After an error the changes have to be undone.
    pub(super) fn repair_model(&mut self) -> Result<bool, Blocked> {
        let mut has_changed = false;
        while let Some(input) = self.frontier.inputs.pop() {
            if self.trail.is_true(input) && !self.model.holds(input) {
                self.model.set(input, !input.is_negated());
                self.model.flipped.push(input);
                self.schedule_fanouts(input.node())?;
                has_changed = true;
            }
        }
        while let Some(node) = self.events.pop() {
            let node = node as usize;
            self.work.steps += 1;
            let faulty_changes = self.cone.contains(node)
                && self.evaluate(Lit::faulty(node), self.cone.fanins(node));
            if self.evaluate(Lit::good(node), self.network.fanins[node]) {
                self.model.flipped.push(Lit::good(node));
            } else if !faulty_changes {
                continue;
            }
            self.schedule_fanouts(node)?;
        }
        Ok(has_changed)
    }

    /// Gives a gate of the model the AND of its inputs, and returns whether that changes it.
    #[inline(always)]
    fn evaluate(&mut self, gate: Lit, [a, b]: [Lit; 2]) -> bool {
        let value = self.model.holds(a) & self.model.holds(b);
        let changes = value != self.model.holds(gate);
        if changes {
            self.model.set(gate, value);
            if self.trail.is_true(gate ^ value) {
                self.frontier.note_broken(gate ^ value);
            }
        }
        changes
    }

    #[inline(always)]
    fn schedule_fanouts(&mut self, node: usize) -> Result<(), Blocked> {
        let fanouts = self.network.fanouts(node);
        if fanouts.len() > self.network.thresholds.high_fanout
            && self.high_fanout_values != HighFanoutValues::Free
        {
            self.events.clear();
            return Err(Blocked);
        }
        // A gate that is 0 with its other input stays so. Should that input rise, it schedules the gate.
        for fanout in fanouts {
            let gate = fanout.node();
            let may_change = self.model.holds(fanout.other)
                | self.model.holds(fanout.gate())
                | self.cone.contains(gate);
            self.events.push_if(may_change, gate as u32);
        }
        Ok(())
    }
}
