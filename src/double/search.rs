//! A test for each pair that a set misses, or the proof that there is none.
//!
//! The pairs are taken in batches. Each is first simulated with random patterns and the tests found
//! so far, and goes to the SAT solver only if none detects it.

use fastrand::Rng;
use rayon::prelude::*;

use super::detection::{detected_by, detection};
use super::pairs::{Pair, Pairs, STAGE};
use crate::engine::sat::SatSearch;
use crate::engine::{Verdict, Work};
use crate::fault::Injection;
use crate::pattern::WeightedRandom;
use crate::sat::{Encoding, Formula};
use crate::stop::Stop;
use crate::top_up::TopUp;
use crate::tuning::TUNING;
use crate::{Patterns, Result};

/// The pairs that there was no time for are in neither list.
pub(super) struct Found {
    pub(super) testable: Vec<Pair>,
    pub(super) undetectable: Vec<Pair>,
    /// Among them is a test for each testable pair.
    pub(super) candidates: Patterns,
}

pub(super) fn search(top_up: &TopUp, pairs: &Pairs, missed: &[Pair]) -> Result<Found> {
    let TopUp { simulator, stop, log, options, .. } = *top_up;
    let random = &mut Rng::with_seed(options.seed);
    let mut weighted = WeightedRandom::new(pairs.circuit.input_radices(), random.fork());
    let candidates = weighted.draw(TUNING.double.random_patterns);
    let mut good = simulator.baseline(&candidates);
    let mut found = Found { testable: Vec::new(), undetectable: Vec::new(), candidates };
    for batch in missed.chunks(TUNING.double.pairs_per_batch).take_while(|_| !stop.is_due()) {
        let mut hard = Vec::new();
        for (&pair, is_detected) in batch.iter().zip(detected_by(pairs, &good, batch, stop)) {
            if is_detected { &mut found.testable } else { &mut hard }.push(pair);
        }
        let verdicts = hard.par_iter().map(|&pair| decide(pairs, pair, stop));
        for (&pair, (verdict, conflicts)) in hard.iter().zip(verdicts.collect::<Result<Vec<_>>>()?)
        {
            log.meter.add(Work::of_search(conflicts));
            match verdict {
                Verdict::Test(cube) => {
                    found.candidates.push(&cube.sample(random));
                    found.testable.push(pair);
                }
                Verdict::Untestable => found.undetectable.push(pair),
                Verdict::Aborted => {}
            }
        }
        if found.candidates.len() > good.pattern_count() {
            good = simulator.baseline(&found.candidates);
        }
        top_up.report(STAGE, found.testable.len() + found.undetectable.len(), missed.len());
    }
    Ok(found)
}

/// The number is that of the solver's conflicts.
fn decide(pairs: &Pairs, pair: Pair, stop: &Stop) -> Result<(Verdict, u64)> {
    let circuit = pairs.circuit;
    if stop.is_due() {
        return Ok((Verdict::Aborted, 0));
    }
    if pairs.in_order(pair).is_none() {
        let copies = [Injection::default(), Injection::of(circuit, &pairs.get(pair))];
        return Ok(SatSearch::new(circuit, stop).distinguish(&copies));
    }
    let (mut formula, mut good) = (Formula::new(stop), Encoding::new(circuit));
    let detected = detection(pairs, &mut formula, &mut good, pair)?;
    let verdict = match formula.solve(&[detected], None) {
        None => Verdict::Aborted,
        Some(false) => Verdict::Untestable,
        Some(true) => Verdict::Test(good.solution(&formula)),
    };
    Ok((verdict, formula.conflicts()))
}
