//! Implication, which is unit propagation without a formula. The clauses are read off the network:
//!
//! - each good node, and each faulty copy, is the AND of its inputs;
//! - each plane of a net implies the one below it;
//! - a node on the path differs from its faulty copy, has 1 on its side input, and is an output or
//!   has a fanout on the path;
//! - an output on the path is known in both copies.
//!
//! A control signal implies values all over a circuit, and a search needs few of them. So it gives a
//! gate the value that its inputs imply only if that gate may feed an output that the fault reaches.
//! That misses no conflict, since any other gate is checked against its inputs when it is assigned.

use super::literal::{Lit, Role};
use super::solver::Solver;
use super::trail::{Conflict, Reason, Trail};

impl Solver<'_> {
    pub(super) fn propagate(&mut self) -> Result<(), Conflict> {
        self.propagate_locally()?;
        while let Some(literal) = self.deferred.pop() {
            if self.trail.is_true(literal) {
                self.imply_many_fanouts(literal)?;
                self.propagate_locally()?;
            }
        }
        Ok(())
    }

    /// Leaves the fanouts of nodes like a reset signal for later, since most conflicts are near.
    pub(super) fn propagate_locally(&mut self) -> Result<(), Conflict> {
        while let Some(entry) = self.trail.entries.get(self.trail.propagated) {
            if self.trail.len() - self.trail.propagated > self.network.thresholds.waiting_literals {
                return self.propagate_depth_first();
            }
            let literal = entry.literal;
            self.trail.propagated += 1;
            self.propagate_one::<false>(literal)?;
        }
        Ok(())
    }

    /// Breadth first, the tree of a wide gate would pass through the cache once for each level.
    /// Taking the highest node first makes it one sweep down through memory.
    #[inline(never)]
    fn propagate_depth_first(&mut self) -> Result<(), Conflict> {
        let mut waiting = Vec::new();
        loop {
            let Trail { entries, propagated, .. } = &mut self.trail;
            let first = waiting.len();
            waiting.extend(entries[*propagated..].iter().map(|entry| entry.literal));
            waiting[first..].sort_unstable();
            // After a conflict all of these are taken back, so those that still wait do not matter.
            *propagated = entries.len();
            let Some(literal) = waiting.pop() else { return Ok(()) };
            self.propagate_one::<true>(literal)?;
        }
    }

    #[inline(always)]
    fn propagate_one<const IS_LAZY: bool>(&mut self, literal: Lit) -> Result<(), Conflict> {
        self.work.steps += 1;
        match literal.role() {
            Role::Good => self.propagate_good::<IS_LAZY>(literal)?,
            Role::Faulty => self.propagate_faulty(literal)?,
            Role::Path => self.propagate_path(literal)?,
        }
        self.lemmas.propagate(literal, &mut self.trail, Reason::Lemma)?;
        self.learned.propagate(literal, &mut self.trail, Reason::Learned)
    }

    /// If `IS_LAZY`, an AND that must be 1 and is 1 in the model leaves its inputs unassigned.
    /// Should a repair of the model break it, it is justified by decisions.
    #[inline(always)]
    fn propagate_good<const IS_LAZY: bool>(&mut self, literal: Lit) -> Result<(), Conflict> {
        let (network, trail, node) = (self.network, &mut self.trail, literal.node());
        self.frontier.note_if_violated(network, literal, &self.model);
        if node >= network.first_gate {
            let fanins = network.fanins[node];
            let can_wait = IS_LAZY
                && !literal.is_negated()
                && self.model.holds(literal)
                && !fanins.iter().any(|&fanin| trail.is_false(fanin));
            if !can_wait {
                trail.imply_around(Lit::good(node), fanins)?;
            }
        }
        let fanouts = network.fanouts(node);
        if fanouts.len() > network.thresholds.deferred_fanouts {
            self.deferred.push(literal);
        } else {
            trail.imply_fanouts(literal, fanouts, self.relevant)?;
        }
        for &implied in network.implied_by_order(literal) {
            trail.imply(implied, Reason::Follows(literal, Lit::TRUE))?;
        }
        if self.cone.contains(node) {
            self.compare_copies(node)
        } else if self.cone.is_side_input(node) {
            self.imply_faulty_fanouts(node)
        } else {
            Ok(())
        }
    }

    pub(super) fn imply_fanouts(&mut self, literal: Lit) -> Result<(), Conflict> {
        self.trail.imply_fanouts(literal, self.network.fanouts(literal.node()), self.relevant)
    }

    fn propagate_faulty(&mut self, literal: Lit) -> Result<(), Conflict> {
        let node = literal.node();
        if !self.cone.contains(node) {
            return Ok(());
        }
        self.frontier.note_if_violated(self.network, literal, &self.model);
        self.trail.imply_around(Lit::faulty(node), self.cone.fanins(node))?;
        self.imply_faulty_fanouts(node)?;
        self.compare_copies(node)
    }

    fn imply_faulty_fanouts(&mut self, node: usize) -> Result<(), Conflict> {
        let few = self.few_fanouts_in_cone(node);
        let Self { network, cone, trail, .. } = self;
        let imply = |fanout| trail.imply_around(Lit::faulty(fanout), cone.fanins(fanout));
        match few {
            Some(fanouts) => fanouts.into_iter().try_for_each(imply),
            None => cone.successors(network, node).try_for_each(imply),
        }
    }

    /// The two copies of a node on the path differ.
    fn compare_copies(&mut self, node: usize) -> Result<(), Conflict> {
        let (trail, on_path) = (&mut self.trail, Lit::path(node));
        match (trail.as_assigned(Lit::good(node)), trail.as_assigned(Lit::faulty(node))) {
            (Some(good), Some(faulty)) if good.is_negated() == faulty.is_negated() => {
                trail.imply(!on_path, Reason::Follows(good, faulty))
            }
            (Some(good), None) if trail.is_true(on_path) => {
                trail.imply(!good.in_faulty_copy(), Reason::Follows(on_path, good))
            }
            (None, Some(faulty)) if trail.is_true(on_path) => trail
                .imply(Lit::good(node) ^ !faulty.is_negated(), Reason::Follows(on_path, faulty)),
            _ => Ok(()),
        }
    }

    fn propagate_path(&mut self, literal: Lit) -> Result<(), Conflict> {
        let node = literal.node();
        if node != 0 {
            for (fanin, good) in self.cone.fanins(node).into_iter().zip(self.network.fanins[node]) {
                match (literal.is_negated(), fanin == good && fanin.node() != 0) {
                    (false, true) => {
                        self.trail.imply(fanin, Reason::Follows(literal, Lit::TRUE))?
                    }
                    (true, false) => self.continue_path(fanin.node())?,
                    _ => {}
                }
            }
        }
        if literal.is_negated() {
            return Ok(());
        }
        self.frontier.note_on_path(literal);
        if node != 0 {
            self.compare_copies(node)?;
        }
        if !self.network.is_output[node] {
            return self.continue_path(node);
        }
        for known in self.knowns(node) {
            self.trail.imply(known, Reason::Follows(literal, Lit::TRUE))?;
        }
        Ok(())
    }

    /// A node on the path has a fanout on the path.
    fn continue_path(&mut self, node: usize) -> Result<(), Conflict> {
        let (on_path, reason) = (Lit::path(node), Reason::Path(node as u32));
        if self.trail.is_false(on_path) {
            return Ok(());
        }
        let closed = self.closed_fanouts(node).unwrap_or(0);
        let onward = self.cone.successors_past(self.network, node, closed).map(Lit::path);
        let mut open = onward.filter(|&next| !self.trail.is_false(next));
        match open.next() {
            None => self.trail.imply(!on_path, reason),
            Some(only) if self.trail.is_true(on_path) && open.next().is_none() => {
                self.trail.imply(only, reason)
            }
            Some(_) => Ok(()),
        }
    }
}
