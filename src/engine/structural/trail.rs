//! The partial assignment: which literals are true, in what order, and why.

use super::literal::Lit;
use super::network::FanoutEdge;
use super::output_groups::OutputGroups;

/// Why a literal is true.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    /// A decision or an assumption.
    Chosen,
    /// It follows from these two true literals.
    Follows(Lit, Lit),
    /// The path, if it passes this node, goes on to one of its fanouts.
    Path(u32),
    /// The learned clause at this index.
    Learned(u32),
    /// The lemma at this index.
    Lemma(u32),
}

/// A literal that is false, and a reason for it to be true.
pub(super) struct Conflict(pub(super) Lit, pub(super) Reason);

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) literal: Lit,
    pub(super) reason: Reason,
}

pub(super) struct Trail {
    truth: Vec<bool>,
    /// For each assigned variable, its index in `entries`.
    indices: Vec<u32>,
    pub(super) entries: Vec<Entry>,
    /// So many entries have had their consequences drawn.
    pub(super) propagated: usize,
    /// The length of the trail before each decision.
    pub(super) decisions: Vec<usize>,
}

impl Trail {
    pub(super) fn new(nodes: usize) -> Self {
        let mut trail = Self {
            truth: vec![false; nodes * Lit::PER_NODE],
            indices: vec![0; nodes * Lit::PER_NODE / 2],
            entries: Vec::new(),
            propagated: 0,
            decisions: Vec::new(),
        };
        trail.assign(Lit::TRUE, Reason::Chosen);
        trail
    }

    #[inline(always)]
    pub(super) fn is_true(&self, literal: Lit) -> bool {
        self.truth[literal.index()]
    }

    #[inline(always)]
    pub(super) fn is_false(&self, literal: Lit) -> bool {
        self.is_true(!literal)
    }

    /// Whichever of a literal and its negation is true.
    #[inline(always)]
    pub(super) fn as_assigned(&self, literal: Lit) -> Option<Lit> {
        if self.is_true(literal) {
            Some(literal)
        } else {
            self.is_false(literal).then_some(!literal)
        }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn level(&self) -> u32 {
        self.decisions.len() as u32
    }

    /// The index on the trail of an assigned variable.
    #[inline(always)]
    pub(super) fn index(&self, literal: Lit) -> usize {
        self.indices[literal.variable()] as usize
    }

    /// The decision level of an assigned variable.
    #[inline(always)]
    pub(super) fn level_of(&self, literal: Lit) -> u32 {
        let index = self.index(literal);
        self.decisions.partition_point(|&start| start <= index) as u32
    }

    #[inline(always)]
    pub(super) fn assign(&mut self, literal: Lit, reason: Reason) {
        debug_assert!(self.as_assigned(literal).is_none(), "a variable is assigned twice");
        self.truth[literal.index()] = true;
        self.indices[literal.variable()] = self.entries.len() as u32;
        self.entries.push(Entry { literal, reason });
    }

    /// Draws the conclusions from `cause` at the gates that read its node. A gate that reaches none
    /// of the `relevant` outputs is checked if it has a value, but is given none.
    #[inline(always)]
    pub(super) fn imply_fanouts(
        &mut self,
        cause: Lit,
        fanouts: &[FanoutEdge],
        relevant: OutputGroups,
    ) -> Result<(), Conflict> {
        for fanout in fanouts {
            let gate = fanout.gate();
            if !fanout.reaches.may_meet(relevant) && self.as_assigned(gate).is_none() {
                continue;
            }
            if fanout.reader.is_negated() == cause.is_negated() {
                self.imply_with_input(cause, gate, fanout.other)?;
            } else {
                self.imply(!gate, Reason::Follows(cause, Lit::TRUE))?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn imply(&mut self, literal: Lit, reason: Reason) -> Result<(), Conflict> {
        if self.is_false(literal) {
            return Err(Conflict(literal, reason));
        }
        if !self.is_true(literal) {
            self.assign(literal, reason);
        }
        Ok(())
    }

    /// Draws the conclusion, if there is one, of `gate = a AND b`.
    #[inline(always)]
    pub(super) fn imply_around(&mut self, gate: Lit, [a, b]: [Lit; 2]) -> Result<(), Conflict> {
        if self.is_true(gate) {
            self.imply(a, Reason::Follows(gate, Lit::TRUE))?;
            self.imply(b, Reason::Follows(gate, Lit::TRUE))
        } else if self.is_false(a) {
            self.imply(!gate, Reason::Follows(!a, Lit::TRUE))
        } else if self.is_false(b) {
            self.imply(!gate, Reason::Follows(!b, Lit::TRUE))
        } else if self.is_true(a) {
            self.imply_with_input(a, gate, b)
        } else if self.is_true(b) {
            self.imply_with_input(b, gate, a)
        } else {
            Ok(())
        }
    }

    /// The same, given that `input` is true.
    #[inline(always)]
    fn imply_with_input(&mut self, input: Lit, gate: Lit, other: Lit) -> Result<(), Conflict> {
        if self.is_true(other) {
            self.imply(gate, Reason::Follows(input, other))
        } else if self.is_false(gate) {
            self.imply(!other, Reason::Follows(input, !gate))
        } else {
            Ok(())
        }
    }

    pub(super) fn decide(&mut self, literal: Lit) {
        self.decisions.push(self.len());
        self.assign(literal, Reason::Chosen);
    }

    /// Keeps the first `length` entries.
    pub(super) fn truncate(&mut self, length: usize) {
        for entry in self.entries.drain(length..) {
            self.truth[entry.literal.index()] = false;
        }
        self.propagated = self.propagated.min(length);
        self.decisions.truncate(self.decisions.partition_point(|&start| start < length));
    }
}
