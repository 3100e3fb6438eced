//! Groups of faults that the patterns so far cannot tell apart, and the patterns that split them.
//!
//! This is greedy partition refinement. Each candidate pattern is simulated against all members.
//! The one that makes the most new groups is applied, until no candidate splits anything.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::evidence::{FaultsByLine, Signature, signature};
use crate::FaultList;
use crate::fault::FaultId;
use crate::sim::{Baseline, Effects};
use crate::stop::Stop;

/// The groups of two or more faults. Each keeps the order in which its faults were given.
#[derive(Clone, Debug, Default)]
pub(super) struct Partition(pub(super) Vec<Vec<FaultId>>);

/// A member's index, and its response to one pattern that detects it.
type Symptom = (u32, Signature);

impl Partition {
    /// Groups `members` by their responses to the patterns of `good`. If stopped, it tells none
    /// apart.
    pub(super) fn of(
        good: &Baseline,
        faults: &FaultList,
        members: &[FaultId],
        stop: &Stop,
    ) -> Self {
        let by_line = sweep(good, faults, members, stop, |effects, indices| {
            let totals = effects.totals();
            let sign = |&index: &u32| {
                (index, effects.total_of(faults.get(members[index as usize]), &totals))
            };
            indices.iter().map(sign).collect::<Vec<Symptom>>()
        });
        let mut signatures = vec![Signature::default(); members.len()];
        by_line.into_iter().flatten().for_each(|(index, sum)| signatures[index as usize] += sum);
        Self::by_label(members, &signatures)
    }

    fn by_label(members: &[FaultId], labels: &[impl Copy + Ord]) -> Self {
        let mut indices: Vec<_> = (0..members.len()).collect();
        indices.sort_by_key(|&index| labels[index]);
        let mut groups: Vec<_> = indices
            .chunk_by(|&a, &b| labels[a] == labels[b])
            .filter(|group| group.len() > 1)
            .collect();
        groups.sort_by_key(|group| group[0]);
        Self(
            groups
                .iter()
                .map(|group| group.iter().map(|&index| members[index]).collect())
                .collect(),
        )
    }

    pub(super) fn retain(&mut self, is_kept: impl Fn(FaultId) -> bool) {
        self.0.iter_mut().for_each(|group| group.retain(|&id| is_kept(id)));
        self.0.retain(|group| group.len() > 1);
    }

    /// Splits the groups as far as the `count` patterns of `good` can, and returns those that were
    /// needed. The pattern that makes the most new groups is taken first. If stopped, it may use
    /// fewer.
    pub(super) fn split(
        &mut self,
        good: &Baseline,
        count: usize,
        faults: &FaultList,
        stop: &Stop,
    ) -> Vec<usize> {
        let members = self.0.concat();
        let mut symptoms = symptoms_by_pattern(good, count, faults, &members, stop);
        let mut labels = Labels {
            of_member: (0..)
                .zip(&self.0)
                .flat_map(|(label, group)| group.iter().map(move |_| label))
                .collect(),
            sizes: self.0.iter().map(Vec::len).collect(),
        };
        // Gains mostly fall as groups shrink, so a gain is only recomputed when it heads the queue.
        let mut queue: BinaryHeap<_> =
            (0..count).map(|pattern| (usize::MAX, Reverse(pattern))).collect();
        let mut chosen = Vec::new();
        while let Some((_, Reverse(pattern))) = queue.pop().filter(|_| !stop.is_due()) {
            let gain = labels.gain(&mut symptoms[pattern]);
            if gain > 0 && queue.peek().is_some_and(|&(rival, _)| rival > gain) {
                queue.push((gain, Reverse(pattern)));
            } else if gain > 0 {
                labels.apply(&symptoms[pattern]);
                chosen.push(pattern);
            }
        }
        *self = Self::by_label(&members, &labels.of_member);
        chosen
    }
}

/// The group that each member is in, while patterns are chosen.
struct Labels {
    of_member: Vec<u32>,
    sizes: Vec<usize>,
}

impl Labels {
    fn label(&self, symptom: &Symptom) -> usize {
        self.of_member[symptom.0 as usize] as usize
    }

    /// How many more groups a pattern would make. Sorts its symptoms, as [`Self::apply`] needs.
    fn gain(&self, symptoms: &mut Vec<Symptom>) -> usize {
        symptoms.retain(|symptom| self.sizes[self.label(symptom)] > 1);
        symptoms.sort_unstable_by_key(|symptom| (self.label(symptom), symptom.1));
        let new_groups = |group: &[Symptom]| {
            let is_whole = group.len() == self.sizes[self.label(&group[0])];
            group.chunk_by(|a, b| a.1 == b.1).count() - usize::from(is_whole)
        };
        symptoms.chunk_by(|a, b| self.label(a) == self.label(b)).map(new_groups).sum()
    }

    fn apply(&mut self, symptoms: &[Symptom]) {
        let parts: Vec<_> =
            symptoms.chunk_by(|a, b| (self.label(a), a.1) == (self.label(b), b.1)).collect();
        for part in parts {
            let (old, new) = (self.label(&part[0]), self.sizes.len() as u32);
            self.sizes[old] -= part.len();
            self.sizes.push(part.len());
            part.iter().for_each(|&(index, _)| self.of_member[index as usize] = new);
        }
    }
}

fn symptoms_by_pattern(
    good: &Baseline,
    count: usize,
    faults: &FaultList,
    members: &[FaultId],
    stop: &Stop,
) -> Vec<Vec<Symptom>> {
    let by_line = sweep(good, faults, members, stop, |effects, indices| {
        let mut found = Vec::new();
        for &index in indices {
            effects.of_fault(faults.get(members[index as usize]), |pattern, response| {
                found.push((pattern as u32, index, response));
            });
        }
        found
    });
    let mut symptoms = vec![Vec::new(); count];
    for (pattern, index, response) in by_line.into_iter().flatten() {
        symptoms[pattern as usize].push((index, response));
    }
    symptoms
}

/// Visits the lines of `members`, each with the indices of the members on it. If stopped, nothing
/// is returned, since a fault that was left out would seem to give the good response.
fn sweep<R: Send>(
    good: &Baseline,
    faults: &FaultList,
    members: &[FaultId],
    stop: &Stop,
    visit: impl Fn(&Effects<Signature>, &[u32]) -> R + Sync,
) -> Vec<R> {
    let by_line = FaultsByLine::new(faults, members.iter().copied().zip(0..));
    let results = good.sweep(
        stop,
        |line| by_line.on(line).next().is_some(),
        signature,
        |effects| visit(&effects, &by_line.on(effects.line()).collect::<Vec<_>>()),
    );
    if stop.is_due() { Vec::new() } else { results }
}
