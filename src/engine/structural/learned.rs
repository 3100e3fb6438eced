//! Learned clauses, with two watched literals each, as in Chaff.
//!
//! A clause can imply nothing while two of its literals are not false. So it is looked at only when
//! one of the two that it watches becomes false, and backtracking needs to change nothing.

use super::literal::Lit;
use super::trail::{Conflict, Reason, Trail};

struct Clause {
    start: u32,
    end: u32,
    /// For each of the first two literals, the next clause that watches it; 0 ends the list.
    next: [u32; 2],
}

pub(super) struct Learned {
    /// Clause 0 is a placeholder.
    clauses: Vec<Clause>,
    literals: Vec<Lit>,
    /// By literal: the first clause that watches it.
    watchers: Vec<u32>,
    /// By node, a bit for each literal that has such a clause. Unlike `watchers`, it stays in the cache.
    is_watched: Vec<u8>,
}

impl Learned {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            clauses: vec![Clause { start: 0, end: 0, next: [0; 2] }],
            literals: Vec::new(),
            watchers: vec![0; nodes * Lit::PER_NODE],
            is_watched: vec![0; nodes],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.clauses.len() - 1
    }

    pub(super) fn literals(&self, clause: u32) -> &[Lit] {
        let Clause { start, end, .. } = self.clauses[clause as usize];
        &self.literals[start as usize..end as usize]
    }

    /// Adds a clause of two or more literals, and watches the first two.
    pub(super) fn add(&mut self, literals: &[Lit]) -> u32 {
        debug_assert!(literals.len() >= 2 && literals[0].variable() != literals[1].variable());
        let (clause, start) = (self.clauses.len() as u32, self.literals.len() as u32);
        self.literals.extend_from_slice(literals);
        let next = [0, 1].map(|side| self.watch(literals[side], clause));
        self.clauses.push(Clause { start, end: self.literals.len() as u32, next });
        clause
    }

    /// Puts a clause at the head of a literal's list, and returns the one that was there.
    #[inline(always)]
    fn watch(&mut self, literal: Lit, clause: u32) -> u32 {
        self.is_watched[literal.node()] |= bit_of(literal);
        std::mem::replace(&mut self.watchers[literal.index()], clause)
    }

    /// Short clauses prune the most. Those that stay get new indices, and keep their watches.
    /// Returns how many were deleted.
    pub(super) fn delete_longer_half(&mut self) -> usize {
        let mut all: Vec<_> =
            (1..=self.len() as u32).map(|it| self.literals(it).to_vec()).collect();
        all.sort_by_key(Vec::len);
        let (kept, deleted) = all.split_at(all.len() / 2);
        self.clear();
        kept.iter().for_each(|clause| _ = self.add(clause));
        deleted.len()
    }

    pub(super) fn clear(&mut self) {
        for Clause { start, .. } in self.clauses.drain(1..) {
            for watched in &self.literals[start as usize..][..2] {
                (self.watchers[watched.index()], self.is_watched[watched.node()]) = (0, 0);
            }
        }
        self.literals.clear();
    }

    /// Visits the clauses that watch the negation of `assigned`. `reason` names one by its index.
    #[inline(always)]
    pub(super) fn propagate(
        &mut self,
        assigned: Lit,
        trail: &mut Trail,
        reason: impl Fn(u32) -> Reason,
    ) -> Result<(), Conflict> {
        if self.literals.is_empty() || self.is_watched[assigned.node()] & bit_of(!assigned) == 0 {
            return Ok(());
        }
        self.visit_watchers(!assigned, trail, reason)
    }

    /// Each clause watches another literal that is not false, or else implies its other watch. The
    /// whole list is linked again even after a conflict.
    #[inline(never)]
    fn visit_watchers(
        &mut self,
        falsified: Lit,
        trail: &mut Trail,
        reason: impl Fn(u32) -> Reason,
    ) -> Result<(), Conflict> {
        let mut outcome = Ok(());
        let mut current = std::mem::take(&mut self.watchers[falsified.index()]);
        self.is_watched[falsified.node()] &= !bit_of(falsified);
        while current != 0 {
            let clause = &mut self.clauses[current as usize];
            let literals = &mut self.literals[clause.start as usize..clause.end as usize];
            let side = usize::from(literals[1] == falsified);
            debug_assert_eq!(literals[side], falsified, "a clause is on the wrong watch list");
            let other = literals[1 - side];
            if outcome.is_ok() && !trail.is_true(other) {
                match (2..literals.len()).find(|&index| !trail.is_false(literals[index])) {
                    Some(index) => literals.swap(side, index),
                    None => outcome = trail.imply(other, reason(current)),
                }
            }
            let watched = literals[side];
            let head = self.watch(watched, current);
            current = std::mem::replace(&mut self.clauses[current as usize].next[side], head);
        }
        outcome
    }
}

#[inline(always)]
fn bit_of(literal: Lit) -> u8 {
    1 << (literal.index() % Lit::PER_NODE)
}
