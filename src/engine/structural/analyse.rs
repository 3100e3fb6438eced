//! Conflict analysis: learning the clause of the first unique implication point, as in GRASP
//! (Marques-Silva and Sakallah, 1999) and Chaff (Zhang and others, 2001).
//!
//! A conflict is a set of true literals that cannot all hold. Replacing one of them by its
//! *antecedents*, the literals that implied it, gives another such set.
//!
//! 1. Literals of the current decision level are replaced, latest first, until only one is left.
//!    That is the first unique implication point (UIP). The negations of the set are the clause.
//! 2. A literal whose antecedents are all in the set adds nothing, and is left out. This is the
//!    local minimisation of Sörensson and Biere (2009).
//! 3. The search jumps back to the latest level of the other literals. There the clause has one
//!    literal left, the negation of the UIP, which becomes true.
//!
//! Literals of level 0 stay true for the whole search, so they are left out of the clause.
//!
//! If only clauses of the good circuit took part, the clause holds for every fault, once it has the
//! literals of level 0 too. A short one is kept as a *lemma*.

use super::literal::{Lit, Role};
use super::solver::{Analysis, Solver};
use super::trail::{Conflict, Reason};
use crate::tuning::TUNING;

impl Solver<'_> {
    /// There must be a decision on the trail.
    pub(super) fn learn_from(&mut self, conflict: Conflict) {
        let mut analysis = std::mem::take(&mut self.analysis);
        let uip = self.resolve_to_first_uip(conflict, &mut analysis);
        self.minimise_clause(&mut analysis);
        debug_assert!(self.is_asserting(uip, &analysis.clause), "the clause asserts nothing");
        self.activity.decay();
        let Analysis { clause, assumed, is_general, .. } = &mut analysis;
        let is_lemma =
            *is_general && clause.len() + assumed.len() < TUNING.structural.lemma_literals;
        if is_lemma {
            clause.append(assumed);
        }
        self.backjump_and_assert(!uip, clause, is_lemma);
        self.analysis = analysis;
    }

    /// Step 1. Returns the UIP, and leaves the rest of the clause in `analysis`.
    fn resolve_to_first_uip(&mut self, conflict: Conflict, analysis: &mut Analysis) -> Lit {
        let Analysis { is_seen, antecedents, clause, assumed, is_general } = analysis;
        let first_decision = self.trail.decisions[0];
        let last_decision = self.trail.decisions[self.trail.decisions.len() - 1];
        is_seen.clear();
        is_seen.resize(self.trail.len() - first_decision, false);
        clause.clear();
        assumed.clear();
        let Conflict(literal, reason) = conflict;
        self.antecedents_of(literal, reason, antecedents);
        antecedents.push(!literal);
        *is_general = !matches!(reason, Reason::Learned(_));

        // Literals of the current level are only counted: the trail has them in the right order.
        let (mut on_current_level, mut latest) = (0, self.trail.len());
        loop {
            for &antecedent in &*antecedents {
                debug_assert!(self.is_true_before(antecedent, latest), "a reason does not hold");
                let index = self.trail.index(antecedent);
                *is_general &= antecedent.role() == Role::Good;
                if index < first_decision {
                    if *is_general && index >= self.constants.0 && !assumed.contains(&!antecedent) {
                        assumed.push(!antecedent);
                        *is_general = assumed.len() < TUNING.structural.lemma_literals;
                    }
                } else if !std::mem::replace(&mut is_seen[index - first_decision], true) {
                    self.activity.bump(antecedent);
                    if index >= last_decision {
                        on_current_level += 1;
                    } else {
                        clause.push(!antecedent);
                    }
                }
            }
            latest = (first_decision..latest)
                .rfind(|index| is_seen[index - first_decision])
                .expect("a conflict has a cause on its level");
            let entry = self.trail.entries[latest];
            on_current_level -= 1;
            if on_current_level == 0 {
                return entry.literal;
            }
            *is_general &= !matches!(entry.reason, Reason::Learned(_));
            self.antecedents_of(entry.literal, entry.reason, antecedents);
        }
    }

    /// Step 2. What may become a lemma takes no more assumptions, and none of the fault's clauses.
    fn minimise_clause(&self, analysis: &mut Analysis) {
        let Analysis { is_seen, antecedents, clause, assumed, is_general } = analysis;
        let first_decision = self.trail.decisions[0];
        let is_outside = |&antecedent: &Lit| match self.trail.index(antecedent) {
            index if index >= first_decision => !is_seen[index - first_decision],
            index => *is_general && index >= self.constants.0 && !assumed.contains(&!antecedent),
        };
        clause.retain(|&literal| {
            let entry = self.trail.entries[self.trail.index(literal)];
            self.antecedents_of(entry.literal, entry.reason, antecedents);
            match entry.reason {
                Reason::Chosen => true,
                Reason::Learned(_) if *is_general => true,
                _ => antecedents.iter().any(is_outside),
            }
        });
    }

    /// Step 3. The clause watches `asserted`, and the latest of the `others`, which is the first to
    /// become unassigned again.
    fn backjump_and_assert(&mut self, asserted: Lit, others: &mut Vec<Lit>, is_lemma: bool) {
        let Some(latest) = (0..others.len()).max_by_key(|&at| self.trail.index(others[at])) else {
            self.backtrack(0);
            self.findings.constants.extend(is_lemma.then_some(asserted));
            return self.trail.assign(asserted, Reason::Chosen);
        };
        others.swap(0, latest);
        self.backtrack(self.trail.level_of(others[0]));
        others.insert(0, asserted);
        let reason = if is_lemma {
            self.findings.lemmas.push(others[..].into());
            Reason::Lemma(self.lemmas.add(others))
        } else {
            Reason::Learned(self.learned.add(others))
        };
        self.trail.assign(asserted, reason);
    }

    /// Takes back every decision past `level`.
    pub(super) fn backtrack(&mut self, level: u32) {
        if let Some(&length) = self.trail.decisions.get(level as usize) {
            self.trail.truncate(length);
            self.frontier.backtrack(level);
        }
    }

    /// The true literals that, by `reason`, make `literal` true.
    fn antecedents_of(&self, literal: Lit, reason: Reason, antecedents: &mut Vec<Lit>) {
        let negated_other = |member: Lit| (member != literal).then_some(!member);
        antecedents.clear();
        match reason {
            Reason::Chosen => {}
            Reason::Follows(a, b) => antecedents.extend([a, b]),
            // The clause is: this node is not on the path, or one of its fanouts is.
            Reason::Path(node) => {
                let onward = self.cone.successors(self.network, node as usize).map(Lit::path);
                let clause = onward.chain([!Lit::path(node as usize)]);
                antecedents.extend(clause.filter_map(negated_other));
            }
            Reason::Learned(index) | Reason::Lemma(index) => {
                let is_lemma = matches!(reason, Reason::Lemma(_));
                let clause = if is_lemma { &self.lemmas } else { &self.learned }.literals(index);
                antecedents.extend(clause.iter().copied().filter_map(negated_other));
            }
        }
    }
}
