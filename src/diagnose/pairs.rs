//! Two faults at once.
//!
//! Faults mask each other, so the responses of a pair are not those of its parts put together.
//! Instead one fault is built into the circuit, and what is still wrong is diagnosed as a single
//! fault of that circuit, which tries every partner in one sweep. One of the two must have a path
//! to an output that failed, so trying all such faults first tries every pair.
//!
//! Faults inside gates and between lines take no part, since one could change the other's guard.

use std::collections::{BTreeSet, VecDeque};

use rayon::prelude::*;

use super::evidence::{Case, Fit};
use crate::ApiName;
use crate::fault::FaultId;
use crate::stop::Stop;
use crate::tuning::TUNING;

/// The pairs that explain every response. The `likely` faults are tried first. `tell` hears how
/// many have been, and of how many at most.
pub(super) fn search(
    case: &Case,
    likely: impl Iterator<Item = FaultId>,
    tries: Option<usize>,
    notes: &mut Vec<String>,
    stop: &Stop,
    tell: impl Fn(usize, usize),
) -> BTreeSet<[FaultId; 2]> {
    let suspects = case.lines_behind_any_failure();
    let is_suspect = |&id: &FaultId| suspects[case.faults.get(id).line.index()];
    let possible: Vec<_> =
        case.faults.ids().filter(|&id| pairs_up(case, id)).filter(is_suspect).collect();
    if !case.faults.ids().all(|id| pairs_up(case, id)) {
        notes.push("faults inside gates and between lines were not tried in pairs".to_owned());
    }
    let likely = likely.filter(|&id| pairs_up(case, id));
    let mut waiting: VecDeque<_> = likely.chain(possible.iter().copied()).collect();
    let mut is_tried = vec![false; case.faults.len()];
    let (mut pairs, mut left) = (BTreeSet::new(), tries.unwrap_or_else(|| default_tries(case)));
    let mut done = 0;
    while !stop.is_due() {
        tell(done, possible.len().min(done.saturating_add(left)).max(done));
        let untried = std::iter::from_fn(|| waiting.pop_front())
            .filter(|id| !std::mem::replace(&mut is_tried[id.index()], true));
        let batch: Vec<_> = untried.take(TUNING.diagnosis.suspects_per_batch.min(left)).collect();
        if batch.is_empty() {
            break;
        }
        (done, left) = (done + batch.len(), left - batch.len());
        let found: Vec<_> = batch.par_iter().map(|&first| partners(case, first, stop)).collect();
        for (&first, second) in batch
            .iter()
            .zip(found)
            .flat_map(|(first, seconds)| std::iter::repeat(first).zip(seconds))
        {
            pairs.insert([first.min(second), first.max(second)]);
            waiting.push_front(second);
            left = left.min(tries.unwrap_or(TUNING.diagnosis.tries_after_a_find));
        }
    }
    let tried = possible.iter().filter(|id| is_tried[id.index()]).count();
    if tried < possible.len() {
        let outlook = if pairs.is_empty() { "one of the others" } else { "other pairs" };
        notes.push(format!(
            "{tried} of {} faults were tried with every partner; {outlook} may fit, \
             and {} looks further",
            possible.len(),
            ApiName::PairTries
        ));
    }
    pairs
}

fn pairs_up(case: &Case, fault: FaultId) -> bool {
    case.faults.kind(fault).is_of_any_line()
}

fn default_tries(case: &Case) -> usize {
    let circuit = case.good.circuit();
    let values: usize = circuit.lines().map(|line| circuit.line_radix(line).count()).sum();
    (TUNING.diagnosis.pair_operations / (values * case.observed.len().max(64)))
        .max(2 * TUNING.diagnosis.suspects_per_batch)
}

/// The faults on other lines that explain everything together with `first`.
fn partners(case: &Case, first: FaultId, stop: &Stop) -> Vec<FaultId> {
    let first = case.faults.get(first);
    let faulty = case.good.with(first);
    let disagreements = case.disagreements(&faulty);
    let wrong = disagreements.iter().sum();
    // A partner has a path to every output that is still wrong. The first 64 rule out enough.
    let mut bits = (0..u64::BITS).map(|bit| 1 << bit);
    let mark = |&count: &usize| if count > 0 { bits.next().unwrap_or(0) } else { 0 };
    let marks: Vec<u64> = disagreements.iter().map(mark).collect();
    let (all, reach) = (marks.iter().sum::<u64>(), case.reach(&marks));
    let by_line = faulty.sweep(
        stop,
        |line| reach[line.index()] == all && line != first.line,
        |deviation| Fit::of(deviation, case.observed),
        |effects| {
            let totals = effects.totals();
            let exact = (case.fits(&effects, &totals))
                .filter(|&(id, fit)| pairs_up(case, id) && fit.mismatches(wrong) == 0);
            exact.map(|(id, _)| id).collect::<Vec<_>>()
        },
    );
    by_line.concat()
}
