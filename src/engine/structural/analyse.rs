//! Learning from a conflict: the first unique implication point, as in GRASP and Chaff.

use super::Solver;
use super::literal::Lit;
use super::trail::{Conflict, Reason};

/// How much each variable has had to do with recent conflicts.
pub(super) struct Activity {
    scores: Vec<f32>,
    bumped: Vec<u32>,
    increment: f32,
}

impl Activity {
    const GROWTH: f32 = 1.1;
    const RESCALE_AT: f32 = 1e30;

    pub(super) fn new(nodes: usize) -> Self {
        Self { scores: vec![0.0; nodes * Lit::PER_NODE / 2], bumped: Vec::new(), increment: 1.0 }
    }

    pub(super) fn is_cold(&self) -> bool {
        self.bumped.is_empty()
    }

    #[inline(always)]
    pub(super) fn of(&self, literal: Lit) -> f32 {
        if self.is_cold() { 0.0 } else { self.scores[literal.variable()] }
    }

    fn bump(&mut self, literal: Lit) {
        let score = &mut self.scores[literal.variable()];
        if *score == 0.0 {
            self.bumped.push(literal.variable() as u32);
        }
        *score += self.increment;
    }

    fn age(&mut self) {
        self.increment *= Self::GROWTH;
        if self.increment > Self::RESCALE_AT {
            self.increment /= Self::RESCALE_AT;
            self.bumped
                .iter()
                .for_each(|&variable| self.scores[variable as usize] /= Self::RESCALE_AT);
        }
    }

    pub(super) fn clear(&mut self) {
        self.bumped.drain(..).for_each(|variable| self.scores[variable as usize] = 0.0);
        self.increment = 1.0;
    }
}

/// Buffers kept between conflicts.
#[derive(Default)]
pub(super) struct Analysis {
    /// By place on the trail, counted from the first decision.
    is_seen: Vec<bool>,
    causes: Vec<Lit>,
    clause: Vec<Lit>,
}

impl Solver<'_> {
    /// Learns a clause, goes back to the level at which it has one literal left, and assigns that.
    pub(super) fn learn_from(&mut self, Conflict(literal, reason): Conflict) {
        let mut analysis = std::mem::take(&mut self.analysis);
        let Analysis { is_seen, causes, clause } = &mut analysis;
        let first = self.trail.decisions[0];
        let last_decision = self.trail.decisions[self.trail.decisions.len() - 1];
        is_seen.clear();
        is_seen.resize(self.trail.len() - first, false);
        clause.clear();
        self.causes_of(literal, reason, causes);
        causes.push(!literal);

        let (mut unresolved, mut index) = (0, self.trail.len());
        let pivot = loop {
            for &cause in &*causes {
                let at = self.trail.index(cause);
                if at >= first && !std::mem::replace(&mut is_seen[at - first], true) {
                    self.activity.bump(cause);
                    if at >= last_decision { unresolved += 1 } else { clause.push(!cause) }
                }
            }
            index = (first..index)
                .rfind(|at| is_seen[at - first])
                .expect("a conflict has a cause on its level");
            let entry = self.trail.entries[index];
            unresolved -= 1;
            if unresolved == 0 {
                break entry.literal;
            }
            self.causes_of(entry.literal, entry.reason, causes);
        };

        // A literal whose causes are all in the clause adds nothing.
        clause.retain(|&literal| {
            let entry = self.trail.entries[self.trail.index(literal)];
            self.causes_of(entry.literal, entry.reason, causes);
            let is_new = |&cause: &Lit| {
                self.trail.index(cause).checked_sub(first).is_some_and(|at| !is_seen[at])
            };
            matches!(entry.reason, Reason::Chosen) || causes.iter().any(is_new)
        });
        self.activity.age();
        self.assert_learned(!pivot, clause);
        self.analysis = analysis;
    }

    fn assert_learned(&mut self, asserted: Lit, others: &mut Vec<Lit>) {
        let Some(latest) = (0..others.len()).max_by_key(|&at| self.trail.index(others[at])) else {
            self.backtrack(0);
            return self.trail.assign(asserted, Reason::Chosen);
        };
        others.swap(0, latest);
        self.backtrack(self.trail.entries[self.trail.index(others[0])].level);
        others.insert(0, asserted);
        let clause = self.learned.add(others);
        self.trail.assign(asserted, Reason::Learned(clause));
    }

    pub(super) fn backtrack(&mut self, level: u32) {
        if let Some(&length) = self.trail.decisions.get(level as usize) {
            self.trail.truncate(length);
            self.frontier.backtrack(level);
        }
    }

    /// The true literals that, by `reason`, make `literal` true.
    fn causes_of(&self, literal: Lit, reason: Reason, causes: &mut Vec<Lit>) {
        let cause = |member: Lit| (member != literal).then_some(!member);
        causes.clear();
        match reason {
            Reason::Chosen => {}
            Reason::Follows(a, b) => causes.extend([a, b]),
            Reason::Path(node) => {
                let onward = self.cone.successors(self.network, node as usize).map(Lit::path);
                causes.extend(onward.chain([!Lit::path(node as usize)]).filter_map(cause));
            }
            Reason::Learned(clause) => {
                causes.extend(self.learned.literals(clause).iter().copied().filter_map(cause))
            }
        }
    }
}
