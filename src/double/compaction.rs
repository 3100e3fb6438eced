//! Few patterns for the pairs that have a test.
//!
//! Dynamic compaction builds patterns in one incremental formula each: the hardest open pair is
//! assumed detected, and then each further pair that still leaves a solution. A cover then chooses
//! among those patterns and the ones that the search has found.

use fastrand::Rng;

use super::detection::{detected_by, detection, detections};
use super::pairs::{Pair, Pairs, STAGE};
use super::search::Found;
use crate::engine::Work;
use crate::sat::{Encoding, Formula};
use crate::top_up::TopUp;
use crate::tuning::TUNING;
use crate::{Effort, Patterns, Result, cover};

/// Patterns that detect all testable pairs. With no time to choose, all candidates.
pub(super) fn few_patterns(top_up: &TopUp, pairs: &Pairs, found: &Found) -> Result<Patterns> {
    let TopUp { simulator, stop, late, options, .. } = *top_up;
    if found.testable.is_empty() {
        return Ok(found.candidates.select([]));
    }
    // The other half of the grace is for the last simulation.
    let soon = &late.halfway();
    let cover_among = |patterns: &Patterns| {
        let matrix = detections(pairs, &simulator.baseline(patterns), &found.testable, soon);
        let chosen = cover::smallest(&matrix, 0, soon).filter(|_| !soon.is_due());
        (chosen.map(|chosen| patterns.select(chosen)), matrix)
    };
    let (first, matrix) = cover_among(&found.candidates);
    let Some(first) = first else { return Ok(found.candidates.clone()) };
    if options.effort == Effort::Fast || first.len() <= 1 {
        return Ok(first);
    }
    let mut by_hardness: Vec<_> = (0..found.testable.len()).collect();
    by_hardness.sort_by_cached_key(|&row| matrix.count_ones(row));
    let mut open: Vec<_> = by_hardness.into_iter().map(|row| found.testable[row]).collect();
    let (mut candidates, random) = (first.clone(), &mut Rng::with_seed(options.seed));
    // More new patterns than the first cover has would hardly improve on it.
    while !open.is_empty() && candidates.len() < 2 * first.len() && !stop.is_due() {
        let Some(pattern) = build(top_up, pairs, &open, random)? else { break };
        let mut is_detected =
            detected_by(pairs, &simulator.baseline(&pattern), &open, stop).into_iter();
        open.retain(|_| is_detected.next() == Some(false));
        candidates.extend(pattern.rows());
        top_up.report(STAGE, found.testable.len() - open.len(), found.testable.len());
    }
    let (second, _) = cover_among(&candidates);
    Ok(second.filter(|second| second.len() < first.len()).unwrap_or(first))
}

/// One pattern for the first of the `open` pairs and for as many more as fit. None if the run ends.
fn build(
    top_up: &TopUp,
    pairs: &Pairs,
    open: &[Pair],
    random: &mut Rng,
) -> Result<Option<Patterns>> {
    let TopUp { stop, log, .. } = *top_up;
    let (mut formula, mut good) = (Formula::new(stop), Encoding::new(pairs.circuit));
    let (mut offered, mut pattern) = (open.to_vec(), None);
    let (mut searches, mut failures) = (0, 0);
    offered.reverse();
    while searches < TUNING.double.searches_per_pattern
        && failures < TUNING.double.failures_per_pattern
        && let Some(pair) = offered.pop()
    {
        searches += 1;
        let detected = detection(pairs, &mut formula, &mut good, pair)?;
        let conflicts = pattern.is_some().then_some(TUNING.double.conflicts);
        if formula.solve(&[detected], conflicts) == Some(true) {
            let row = good.solution(&formula).sample(random);
            pattern = Some(Patterns::from_rows(row.len(), [row]));
            formula.clause([detected]);
        } else {
            failures += 1;
            formula.clause([-detected]);
            // Neighbours share a fault, and would mostly fail for the same reason.
            offered.retain(|other| !other.iter().any(|id| pair.contains(id)));
        }
    }
    log.meter.add(Work { searches, conflicts: formula.conflicts(), ..Work::default() });
    Ok(pattern)
}
