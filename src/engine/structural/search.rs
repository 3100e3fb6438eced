//! Adding one fault: the loop of decision, implication and conflict analysis.

use smallvec::SmallVec;

use super::literal::Lit;
use super::output_groups::OutputGroups;
use super::solver::{Blocked, HighFanoutValues, Mark, Solver};
use super::trail::{Conflict, Reason};
use crate::engine::{Engine, Fit, Test, Work};
use crate::fault::{Fault, GuardedChange};
use crate::tuning::{Limits, TUNING};

/// Steps of one search between two looks at the clock.
const STEPS_PER_POLL: u64 = 8192;

impl Engine for Solver<'_> {
    const NAME: &'static str = "structural";

    fn start(&mut self, fill: &[u8]) {
        self.start_from_facts();
        self.model.load(self.network, fill);
        self.work.steps +=
            self.network.node_count() as u64 / TUNING.structural.nodes_loaded_per_step;
    }

    /// Tries the changes of the fault in turn, first the one that the model is nearest to detecting.
    fn add(&mut self, fault: Fault, limits: Limits) -> Fit {
        if self.stop.is_due() {
            return Fit::Unknown;
        }
        self.work.searches += 1;
        let count_unmet = |change| {
            let mut unmet = 0;
            let may_fit = self.network.all_necessary(change, |literal| {
                unmet += u32::from(!self.model.holds(literal));
                !self.trail.is_false(literal)
            });
            may_fit.then_some((unmet, change))
        };
        let mut changes: SmallVec<[_; 8]> = fault.changes().filter_map(count_unmet).collect();
        changes.sort_by_key(|&(unmet, _)| unmet);
        let mut fit = Fit::Impossible;
        for (_, change) in changes {
            fit = fit.max(self.add_change(change, limits));
            if fit == Fit::Added {
                break;
            }
        }
        fit
    }

    fn may_fit(&mut self, fault: Fault) -> bool {
        self.imply_from_pinned_high_fanout();
        self.allows_necessary(fault)
    }

    fn test(&self) -> Test {
        Test::Pattern(self.pattern())
    }

    fn work(&mut self) -> &mut Work {
        &mut self.work
    }
}

impl Solver<'_> {
    /// Whether some change of the fault has no necessary assignment that is false already.
    pub(crate) fn allows_necessary(&self, fault: Fault) -> bool {
        let is_open = |literal| !self.trail.is_false(literal);
        fault.changes().any(|change| self.network.all_necessary(change, is_open))
    }

    /// Runs `add`, and forgets the faults that it adds. The pattern keeps their tests, for now.
    pub(crate) fn without_pinning<T>(&mut self, add: impl FnOnce(&mut Self) -> T) -> T {
        self.keeps_faults = false;
        let outcome = add(self);
        self.keeps_faults = true;
        outcome
    }

    fn add_change(&mut self, change: GuardedChange, limits: Limits) -> Fit {
        let before = self.mark();
        self.relevant = self.network.reached_by(change);
        if self.assume_necessary(change).is_err() {
            self.end_search(before);
            return Fit::Impossible;
        }
        let (assumed, unvisited) = (self.mark(), self.deferred.clone());
        self.build_cone(change, limits.cone);
        let reached = |&output: &u32| self.network.reaches[output as usize];
        self.relevant = self
            .cone
            .outputs
            .iter()
            .map(reached)
            .fold(OutputGroups::NONE, |all, groups| all | groups);
        let fit = self.search(limits.conflicts);
        if fit == Fit::Added {
            debug_assert!(self.is_solution(before), "the model breaks an assignment or a gate");
            self.model.keep_changes();
            if !self.keeps_faults {
                self.end_search(before);
                return fit;
            }
            let output = self.observing_output().expect("the path ends at an output that differs");
            let required = self.requirements(output);
            self.end_search(assumed);
            // What the search drew from these has just been retracted.
            self.deferred = unvisited;
            self.pin(&required);
            return fit;
        }
        self.end_search(before);
        self.model.undo_changes();
        if self.cone.is_whole { fit } else { Fit::Unknown }
    }

    pub(super) fn assume_necessary(&mut self, change: GuardedChange) -> Result<(), Conflict> {
        let mut outcome = Ok(());
        self.network.all_necessary(change, |literal| {
            outcome = self.trail.imply(literal, Reason::Chosen);
            outcome.is_ok()
        });
        outcome.and_then(|()| self.propagate_locally())
    }

    /// Searches in the cone that has been built. A conflict without any decision is a proof.
    pub(super) fn search(&mut self, most_conflicts: u64) -> Fit {
        if self.frontier.is_satisfied() && self.observing_output().is_some() {
            return Fit::Added;
        }
        self.find_routes();
        if self.assume_path().is_err() {
            return Fit::Impossible;
        }
        self.satisfy(most_conflicts)
    }

    /// Changes the model until it satisfies all that is assigned.
    pub(super) fn satisfy(&mut self, most_conflicts: u64) -> Fit {
        let thresholds = &self.network.thresholds;
        let mut most_clauses = self.lemmas.len() + thresholds.learned_clauses;
        let (mut conflicts, mut closed, mut polled) = (0, 0, self.work.steps);
        loop {
            if self.work.steps - polled >= STEPS_PER_POLL {
                if self.stop.is_due() {
                    return Fit::Unknown;
                }
                polled = self.work.steps;
            }
            // Each fanout of a node of high fanout is a search of its own, with as many conflicts.
            if std::mem::replace(&mut closed, self.cone.closed_in_all) < closed {
                conflicts = 0;
            }
            match self.propagate() {
                Ok(()) => match self.next_decision() {
                    Ok(Some(decision)) => self.trail.decide(decision),
                    Ok(None) => return Fit::Added,
                    Err(Blocked) => {
                        self.high_fanout_values = HighFanoutValues::Blocking;
                        return Fit::Unknown;
                    }
                },
                Err(_) if self.trail.level() == 0 => return Fit::Impossible,
                Err(_) if conflicts == most_conflicts => return Fit::Unknown,
                Err(conflict) => {
                    self.learn_from(conflict);
                    conflicts += 1;
                    self.work.conflicts += 1;
                    if conflicts % thresholds.conflicts_per_restart == 0 {
                        self.restart(&mut most_clauses);
                    }
                }
            }
        }
    }

    /// Takes back every decision, so that the activities can choose better ones.
    fn restart(&mut self, most_clauses: &mut usize) {
        self.backtrack(0);
        // Analysis never asks why a literal of level 0 is true, so no clause is needed as a reason.
        if self.learned.len() + self.lemmas.len() > *most_clauses {
            let deleted = self.learned.delete_longer_half() + self.lemmas.delete_longer_half();
            self.work.deleted_clauses += deleted as u64;
            // The limit grows, or else a search could go on forgetting the same clauses.
            *most_clauses += most_clauses.div_ceil(4);
        }
    }

    /// Clears what belongs to one search. Of the learned clauses, only the lemmas stay.
    pub(super) fn end_search(&mut self, keep: Mark) {
        self.retract(keep);
        self.cone.clear();
        self.relevant = OutputGroups::ALL;
        self.deferred.retain(|&literal| self.trail.is_true(literal));
        self.partly_visited.retain(|&literal| self.trail.is_true(literal));
        self.frontier.clear();
        self.learned.clear();
        self.activity.clear();
    }

    /// Keeps literals that the model satisfies true from now on.
    pub(super) fn pin(&mut self, literals: &[Lit]) {
        let assigned =
            literals.iter().try_for_each(|&literal| self.trail.imply(literal, Reason::Chosen));
        let outcome = assigned.and_then(|()| self.propagate());
        assert!(outcome.is_ok(), "what one pattern satisfies cannot conflict");
    }
}
