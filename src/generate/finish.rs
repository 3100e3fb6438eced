//! From the patterns that a method found to the set that is written, and the checks of its claims.

use std::time::Instant;

use fastrand::Rng;

use super::evidence::{Evidence, UNCONFIRMED};
use super::improve::improve;
use super::{Campaign, Effort, Method, TestSet};
use crate::calculus::{FsCount, FsSearch};
use crate::compact::{Bound, Problem, Subset};
use crate::engine::Pool;
use crate::engine::structural::Solver;
use crate::fault::FaultId;
use crate::tuning::TUNING;
use crate::{Error, FaultStatus, Patterns, Result};

pub(super) fn finish(mut campaign: Campaign) -> Result<TestSet> {
    // The count takes no time from the set, except where the set would take all there is.
    let early_count =
        (campaign.options.effort == Effort::Max).then(|| count_fs(&campaign, &campaign.patterns));
    let (random, began) = (&mut campaign.random.fork(), Instant::now());
    let rows = rows_to_compact(&mut campaign);
    let mut found = Evidence {
        patterns: std::mem::take(&mut campaign.patterns),
        detectors: campaign.detectors.clone(),
    };
    let Campaign { faults, simulator, stop, pinned, log, .. } = &campaign;
    let (targets, mut notes) = (campaign.detected(), campaign.notes.clone());
    let reserve = campaign.reserve.unwrap_or(0);
    let improved = campaign.network.as_deref().and_then(|network| {
        let make = &|| Solver::knowing(network, &campaign.facts, stop);
        let solvers = &Pool::new(&log.meter, make);
        let mut problem =
            Problem::new(faults, targets.clone(), simulator, (network, solvers), stop);
        let known = &found.detectors.iter().copied().filter(Option::is_some).collect();
        let subset = Subset::of(&problem, (&found.patterns, known), rows, (*pinned, reserve))?;
        log.end("static compaction", |phase| phase.patterns = subset.patterns.len());
        found.patterns = Patterns::default();
        let (evidence, bound) =
            improve(&campaign, &mut problem, subset, began.elapsed(), random, &mut notes);
        let witness = bound.witness.iter().map(|&target| problem.targets[target]).collect();
        Some((evidence, bound.size, witness))
    });
    let (evidence, lower_bound, mut witness) = improved.unwrap_or_else(|| {
        notes.extend((!found.patterns.is_empty()).then(|| UNCONFIRMED.to_owned()));
        let witness = Vec::from_iter(targets.first().copied());
        (found.without_spare_patterns(*pinned), witness.len(), witness)
    });
    witness.sort_unstable();
    require_bound_holds(&campaign, &evidence, lower_bound, &witness)?;
    let (responses, coverage) =
        rayon::join(|| simulator.responses(&evidence.patterns), || evidence.coverage(&campaign));
    let (coverage, by_method) = coverage?;
    log.end("last simulation", |phase| {
        (phase.patterns, phase.lower_bound) = (evidence.patterns.len(), lower_bound);
        let is_undecided =
            |&&class: &&FaultId| coverage.statuses[class.index()] == FaultStatus::Aborted;
        phase.undecided = campaign.classes.targets().iter().filter(is_undecided).count();
    });
    let fs_detectable = early_count.unwrap_or_else(|| count_fs(&campaign, &evidence.patterns));
    Ok(TestSet {
        patterns: campaign.lowering.widen(evidence.patterns),
        responses: campaign.lowering.widen_responses(responses),
        coverage,
        lower_bound,
        witness: witness.into_iter().map(FaultId::index).collect(),
        by_method,
        indistinguishable: campaign.indistinguishable.clone(),
        fs_detectable,
        is_cut_short: stop.has_ended_search() || notes.iter().any(|note| note == UNCONFIRMED),
        notes,
        phases: log.phases(),
    })
}

/// The FS-detectable faults, if the method is that of full sensitivity. Its own tests do not tell:
/// they detect other faults by chance, and it skips the lines whose faults are detected.
fn count_fs(campaign: &Campaign, patterns: &Patterns) -> Option<FsCount> {
    let Campaign { simulator, faults, stop, options, .. } = campaign;
    (options.method == Method::Sensitivity).then(|| {
        let conflicts = Some(TUNING.named.sensitivity_conflicts);
        let search = FsSearch { simulator, faults, conflicts, stop };
        let verdicts = search.verdicts(&patterns.zero_filled(), |id| campaign.prover(id).is_some());
        campaign.log.end("FS count", |_| {});
        FsCount::of(&verdicts)
    })
}

/// The patterns that reverse-order simulation chooses among: a cover, if there is time for one.
fn rows_to_compact(campaign: &mut Campaign) -> Vec<usize> {
    let (stop, options) = (campaign.stop.clone(), campaign.options);
    let has_time = (options.method, options.effort) != (Method::Auto, Effort::Fast)
        && campaign.network.is_some()
        && !stop.is_due();
    let cover = has_time.then(|| campaign.cover(&stop).map(Vec::from)).flatten();
    cover.unwrap_or_else(|| (0..campaign.patterns.len()).collect())
}

/// The bound is proved too, so the set must not be smaller, nor two faults of the witness share one
/// of its patterns.
fn require_bound_holds(
    campaign: &Campaign,
    evidence: &Evidence,
    lower_bound: usize,
    witness: &[FaultId],
) -> Result<()> {
    let mut by_pattern = vec![None; evidence.patterns.len()];
    for &fault in witness {
        let detector = evidence.detectors[campaign.classes.class_of(fault)];
        if let Some(other) = detector.and_then(|row| by_pattern[row as usize].replace(fault)) {
            let [a, b] = [other, fault].map(|fault| campaign.lowering.name(fault));
            return Err(Error::internal(format!(
                "`{a}` and `{b}` were proved to share no test, yet one pattern detects both"
            )));
        }
    }
    match evidence.patterns.len() {
        size if size < lower_bound => Err(Error::internal(format!(
            "{lower_bound} patterns were proved to be needed, yet {size} do"
        ))),
        _ => Ok(()),
    }
}

/// Whether the quick bound shows that no set is smaller than a cover of the patterns.
pub(super) fn is_provably_minimal(campaign: &mut Campaign) -> bool {
    let size = campaign.cover(&campaign.stop.clone()).map(<[usize]>::len);
    let Campaign { faults, simulator, stop, log, .. } = &*campaign;
    let (Some(size), Some(network)) = (size, campaign.network.as_deref()) else { return false };
    let make = &|| Solver::knowing(network, &campaign.facts, stop);
    let solvers = &Pool::new(&log.meter, make);
    let problem = Problem::new(faults, campaign.detected(), simulator, (network, solvers), stop);
    let detectors = campaign.detectors.iter().copied().filter(Option::is_some).collect();
    let bound = Bound::quick(&problem, [&detectors; 2], &mut Rng::with_seed(campaign.options.seed));
    log.end("quick bound", |phase| (phase.patterns, phase.lower_bound) = (size, bound.size));
    bound.size == size
}
