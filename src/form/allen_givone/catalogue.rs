//! The complete test sets of all stuck-at faults of a list, and which faults are indistinguishable.

use std::collections::BTreeMap;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::recognise::AllenGivone;
use super::theorems::Stuck;
use crate::calculus::{Budget, SharedSets};
use crate::fault::{Classes, FaultId, FaultKind};
use crate::logic::planes::Algebra;
use crate::stop::{GRACE, Stop};
use crate::tuning::TUNING;
use crate::{FaultList, Patterns, Result};

pub(crate) enum Catalogue {
    /// The distinct sets, and an entry for each.
    Whole(SharedSets, Vec<Entry>),
    /// What was known when the run had to end.
    Part {
        /// Each from another set, if there are so many.
        tests: Patterns,
        untestable: Vec<Member>,
    },
}

/// The faults that have one and the same complete test set.
pub(crate) struct Entry {
    /// The index of that set.
    pub(crate) set: usize,
    /// Split into those that no vector tells apart, unless there is no test.
    pub(crate) groups: Vec<Vec<Member>>,
}

impl Entry {
    pub(crate) fn members(&self) -> impl Iterator<Item = &Member> {
        self.groups.iter().flatten()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(crate) fault: FaultId,
    /// No theorem gives its set.
    pub(crate) is_direct: bool,
}

/// Faults that the paper's rules for single gates show to be indistinguishable.
struct Family {
    /// The one whose set is computed.
    head: (FaultId, Stuck),
    members: Vec<Member>,
}

impl AllenGivone<'_> {
    pub(crate) fn catalogue(
        &self,
        faults: &FaultList,
        classes: &Classes,
        stop: &Stop,
        seed: u64,
    ) -> Result<Catalogue> {
        // The other half is for the simulation of the tests.
        let late = &stop.with_grace(GRACE / 2);
        // The theorems take every output for observed.
        let feeds_masked = self.circuit.lines_reaching(|at| self.circuit.is_masked(at));
        let equations =
            |stuck: Stuck| self.equations(stuck).ok().filter(|_| !feeds_masked[stuck.0.index()]);
        let families = self.families(faults, classes, stop, |stuck| equations(stuck).is_none());
        self.with_sets(Budget::default(), late, |sets| {
            let (mut indices, mut distinct) = (FxHashMap::default(), Vec::new());
            for family in &families {
                if distinct.len() >= TUNING.deadline.difference_sets && stop.is_due() {
                    break;
                }
                let tests = match equations(family.head.1) {
                    Some(equations) => sets.solve(&equations),
                    None => sets.directly(faults.line_fault(family.head.0)),
                };
                if sets.algebra.is_exhausted() || late.is_due() {
                    break;
                }
                let index = *indices.entry(tests).or_insert_with(|| {
                    distinct.push((tests, Vec::new()));
                    distinct.len() - 1
                });
                distinct[index].1.push(family);
            }

            let (tests, distinct): (Vec<_>, Vec<_>) = distinct.into_iter().unzip();
            let never = sets.algebra.constant(false);
            // Faults with the same tests may still fail them differently.
            let entry = |(set, families): (usize, &Vec<&Family>)| {
                let needs_responses = families.len() > 1 && tests[set] != never;
                let (mut indices, mut groups) = (FxHashMap::default(), Vec::<Vec<_>>::new());
                for family in families.iter().take_while(|_| !stop.is_due()) {
                    let responses = needs_responses
                        .then(|| sets.faulty_outputs(faults.line_fault(family.head.0)));
                    let index = *indices.entry(responses).or_insert(groups.len());
                    groups.resize(groups.len().max(index + 1), Vec::new());
                    groups[index].extend(&family.members);
                }
                Entry { set, groups }
            };
            let entries = distinct.iter().enumerate().take_while(|_| !stop.is_due());
            let entries: Vec<_> = entries.map(entry).collect();
            let shared = (!stop.is_due()).then(|| sets.algebra.sets(&tests));
            if let Some(shared) = shared.filter(|_| !stop.is_due()) {
                return Catalogue::Whole(shared, entries);
            }

            let random = &mut Rng::with_seed(seed);
            let sampled =
                tests.iter().step_by(tests.len().div_ceil(TUNING.deadline.sampled_sets).max(1));
            let vectors = sampled.filter_map(|&set| sets.algebra.sample(set, random));
            let without_tests = indices.get(&never).into_iter().flat_map(|&index| &distinct[index]);
            Catalogue::Part {
                tests: Patterns::from_rows(self.circuit.input_count(), vectors),
                untestable: without_tests.flat_map(|family| &family.members).copied().collect(),
            }
        })
    }

    /// In the order of their lines, so that each line's Boolean difference is found once.
    fn families(
        &self,
        faults: &FaultList,
        classes: &Classes,
        stop: &Stop,
        is_direct: impl Fn(Stuck) -> bool,
    ) -> Vec<Family> {
        let as_stuck = |id| match *faults.kind(id) {
            FaultKind::Stuck(value) => Some((id, (faults.get(id).line, value))),
            _ => None,
        };
        let ids: FxHashMap<_, _> =
            faults.ids().filter_map(as_stuck).map(|(id, stuck)| (stuck, id)).collect();
        let target = |id| as_stuck(classes.targets()[classes.class_of(id)]).or(as_stuck(id));
        let mut families = BTreeMap::<Stuck, Family>::new();
        let late = stop.with_grace(GRACE / 4);
        let has_time = |&(seen, _): &(usize, _)| {
            !if seen < TUNING.deadline.difference_faults { &late } else { stop }.is_due()
        };
        for (_, (fault, stuck)) in
            faults.ids().filter_map(as_stuck).enumerate().take_while(has_time)
        {
            let saturated = target(fault).and_then(|(_, stuck)| ids.get(&self.saturated(stuck)?));
            let head = target(*saturated.unwrap_or(&fault)).expect("it is a stuck-at fault");
            let family = families.entry(head.1).or_insert(Family { head, members: Vec::new() });
            family.members.push(Member { fault, is_direct: is_direct(stuck) });
        }
        families.into_values().collect()
    }
}
