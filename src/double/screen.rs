//! Finds the pairs that a set misses.
//!
//! Each fault is simulated once. That shows it to be detected beside any other fault which
//!
//! - has no path to one of the outputs where it is seen, nor to its guard, or
//! - is not excited, in the faulty circuit, by one of the patterns that detect it.
//!
//! Only where neither fault is shown beside the other are the two simulated together. Two untestable
//! faults that cannot meet have no test together either.

use rayon::prelude::*;

use super::detection::is_detected;
use super::pairs::{Pair, Pairs, STAGE};
use crate::FaultStatus;
use crate::bits::BitMatrix;
use crate::fault::FaultId;
use crate::sim::Baseline;
use crate::top_up::TopUp;
use crate::tuning::TUNING;

/// Pairs that are simulated between two looks at the clock.
const PAIRS_PER_POLL: u32 = 64;

/// The pairs that there was no time for are in none of these.
#[derive(Default)]
pub(super) struct Screened {
    pub(super) detected: usize,
    pub(super) undetectable: usize,
    pub(super) with_feedback: usize,
    pub(super) missed: Vec<Pair>,
}

pub(super) fn screen(top_up: &TopUp, pairs: &Pairs) -> Screened {
    let good = &top_up.simulator.baseline(&top_up.tests.patterns);
    let (ids, mut all) = (Vec::from_iter(pairs.faults.ids()), Screened::default());
    let shown = &BitMatrix::from_rows(ids.len(), ids.len(), |fault| {
        if top_up.late.is_due() { Vec::new() } else { shown_beside(pairs, good, ids[fault]) }
    });
    let total = ids.len() * ids.len().saturating_sub(1) / 2;
    for batch in ids.chunks(TUNING.double.faults_per_batch).take_while(|_| !top_up.late.is_due()) {
        let screen = |&fault: &FaultId| with_earlier_faults(top_up, pairs, good, shown, fault);
        for part in Vec::from_par_iter(batch.par_iter().map(screen)) {
            all.detected += part.detected;
            all.undetectable += part.undetectable;
            all.with_feedback += part.with_feedback;
            all.missed.extend(part.missed);
        }
        let last = batch[batch.len() - 1].index();
        top_up.report(STAGE, last * (last + 1) / 2 - all.missed.len(), total);
    }
    all
}

/// The faults that cannot hide `fault` from all patterns, by the two rules above.
fn shown_beside(pairs: &Pairs, good: &Baseline, fault: FaultId) -> Vec<usize> {
    let symptoms = good.symptoms(pairs.faults.get(fault), None);
    let is_shown = |&other: &FaultId| {
        let is_apart = symptoms.outputs.iter().any(|&it| !pairs.reaches_output(other, it));
        is_apart && !pairs.reaches_guard(other, fault) || symptoms.outlast(pairs.faults.get(other))
    };
    pairs.faults.ids().filter(is_shown).map(FaultId::index).collect()
}

fn with_earlier_faults(
    top_up: &TopUp,
    pairs: &Pairs,
    good: &Baseline,
    shown: &BitMatrix,
    b: FaultId,
) -> Screened {
    let (mut result, mut probe) = (Screened::default(), good.probe());
    let mut poll = top_up.late.every(PAIRS_PER_POLL);
    let is_untestable =
        |id: FaultId| top_up.tests.coverage.statuses[id.index()] == FaultStatus::Untestable;
    for a in (0..b.0).map(FaultId).filter(|&a| !pairs.share_a_line([a, b])) {
        if pairs.reaches_guard(b, a) && pairs.reaches_guard(a, b) {
            result.with_feedback += 1;
        } else if shown.get(b.index(), a.index()) || shown.get(a.index(), b.index()) {
            result.detected += 1;
        } else if is_untestable(a) && is_untestable(b) && pairs.are_independent([a, b]) {
            result.undetectable += 1;
        } else if poll.is_due() {
            break;
        } else if is_detected(pairs, good, &mut probe, [a, b]) {
            result.detected += 1;
        } else {
            result.missed.push([a, b]);
        }
    }
    result
}
