//! How often two faults hide each other from patterns that detect either alone.

use fastrand::Rng;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::defect::{defect_of, name_of};
use crate::fault::{Fault, FaultId};
use crate::lowering::Lowering;
use crate::sim::{Probe, Simulator};
use crate::tuning::TUNING;
use crate::{Circuit, Error, FaultList, FaultStatus, GradeOptions, Patterns, Result, grade};

/// So many masked pairs are named.
const EXAMPLES: usize = 5;

/// What became of pairs of faults, on different lines, that the patterns detect one at a time.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Masking {
    /// How many different pairs were simulated.
    pub pairs: usize,
    /// Whether those were all that there are.
    pub exhaustive: bool,
    /// The pairs that no pattern detects.
    pub masked: usize,
    /// The pairs that are detected, though not by every pattern that detects one of the two alone.
    pub weakened: usize,
    /// The names of some masked pairs.
    pub examples: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Seen,
    Weakened,
    Masked,
}

/// Simulates `count` pairs of detected faults, drawn uniformly, or all pairs if there are no more.
pub fn sample_double_faults(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
    count: usize,
    seed: u64,
) -> Result<Masking> {
    faults.require_cycles_of(circuit)?;
    if let Some((kind, _)) = faults.kinds().iter().find(|(kind, _)| !kind.is_of_any_line()) {
        return Err(Error::unsupported(format!(
            "`{}` faults cannot be sampled in pairs",
            kind.family()
        ))
        .with_help("sample faults on lines, or simulate a chosen pair"));
    }
    let coverage = grade(circuit, faults, patterns, &GradeOptions::default())?;
    let is_detected =
        |id: &FaultId| matches!(coverage.statuses()[id.index()], FaultStatus::Detected(_));
    let (pairs, exhaustive) = draw(faults, faults.ids().filter(is_detected).collect(), count, seed);
    let lowering = Lowering::of(circuit, faults)?;
    let (simulator, moved) = (Simulator::new(lowering.circuit()), lowering.faults());
    let good = simulator.baseline(&lowering.narrow(patterns).zero_filled());
    let fates: Vec<_> = (pairs.par_chunks(TUNING.diagnosis.masking_pairs_per_task))
        .flat_map_iter(|pairs| {
            let mut probe = good.probe();
            pairs
                .iter()
                .map(move |pair| fate(&mut probe, pair.map(|id| moved.get(id)), patterns.len()))
        })
        .collect();
    let with = |wanted| pairs.iter().zip(&fates).filter(move |&(_, &fate)| fate == wanted);
    let name = |(pair, _): (&[FaultId; 2], _)| name_of(circuit, &defect_of(faults, pair));
    Ok(Masking {
        pairs: pairs.len(),
        exhaustive,
        masked: with(Fate::Masked).count(),
        weakened: with(Fate::Weakened).count(),
        examples: with(Fate::Masked).take(EXAMPLES).map(name).collect(),
    })
}

/// Up to `count` different pairs on different lines, and whether they are all.
fn draw(
    faults: &FaultList,
    mut members: Vec<FaultId>,
    count: usize,
    seed: u64,
) -> (Vec<[FaultId; 2]>, bool) {
    let line = |id| faults.get(id).line;
    members.sort_by_key(|&id| line(id));
    // The pairs are numbered: those of each member with the members of all later lines in turn.
    let later = |index: usize| members.partition_point(|&id| line(id) <= line(members[index]));
    let mut starts = vec![0];
    for index in 0..members.len() {
        starts.push(starts[index] + (members.len() - later(index)) as u64);
    }
    let (total, mut random) = (starts[members.len()], Rng::with_seed(seed));
    // Floyd's algorithm for sampling without replacement.
    let mut drawn = FxHashSet::default();
    let pair = |limit: u64| {
        let number =
            Some(random.u64(..=limit)).filter(|number| !drawn.contains(number)).unwrap_or(limit);
        drawn.insert(number);
        let index = starts.partition_point(|&start| start <= number) - 1;
        [members[index], members[later(index) + (number - starts[index]) as usize]]
    };
    ((total.saturating_sub(count as u64)..total).map(pair).collect(), total <= count as u64)
}

fn fate(probe: &mut Probe, pair: [Fault; 2], patterns: usize) -> Fate {
    let mut detects_both = vec![false; patterns];
    probe.inject(&pair, |deviation| detects_both[deviation.pattern] |= deviation.is_known());
    if !detects_both.contains(&true) {
        return Fate::Masked;
    }
    let mut is_hidden = false;
    for fault in pair {
        probe.inject(&[fault], |deviation| {
            is_hidden |= deviation.is_known() && !detects_both[deviation.pattern]
        });
    }
    if is_hidden { Fate::Weakened } else { Fate::Seen }
}
