//! When a pair is detected: under given patterns, and as a formula.

use rayon::prelude::*;

use super::pairs::{Pair, Pairs};
use crate::Result;
use crate::bits::BitMatrix;
use crate::lowering::insert;
use crate::sat::{Encoding, Formula, Literal};
use crate::sim::{Baseline, Probe};
use crate::stop::Stop;
use crate::tuning::TUNING;

/// Whether some pattern detects the pair. `probe` is one of `good`.
pub(super) fn is_detected(pairs: &Pairs, good: &Baseline, probe: &mut Probe, pair: Pair) -> bool {
    match pairs.in_order(pair) {
        None => probe.detects(&pairs.get(pair)),
        Some([first, second]) => !good.symptoms(first, Some(second)).outputs.is_empty(),
    }
}

/// The same for each of `listed`. Once `stop` is due, detections are missed.
pub(super) fn detected_by(
    pairs: &Pairs,
    good: &Baseline,
    listed: &[Pair],
    stop: &Stop,
) -> Vec<bool> {
    let task = |listed: &[Pair]| {
        let mut probe = good.probe();
        let detected = |&pair: &Pair| !stop.is_due() && is_detected(pairs, good, &mut probe, pair);
        Vec::from_iter(listed.iter().map(detected))
    };
    listed.par_chunks(TUNING.double.pairs_per_task).flat_map_iter(task).collect()
}

/// A row for each of `listed`, with a bit for each pattern that detects it. Once `stop` is due,
/// detections are missed.
pub(super) fn detections(
    pairs: &Pairs,
    good: &Baseline,
    listed: &[Pair],
    stop: &Stop,
) -> BitMatrix {
    BitMatrix::from_rows(listed.len(), good.pattern_count(), |row| {
        if stop.is_due() {
            return Vec::new();
        }
        let [first, second] = pairs.in_order(listed[row]).unwrap_or_else(|| pairs.get(listed[row]));
        good.symptoms(first, Some(second)).patterns().collect()
    })
}

/// A literal that can be made true exactly under the inputs that detect the pair.
pub(super) fn detection(
    pairs: &Pairs,
    formula: &mut Formula,
    good: &mut Encoding,
    pair: Pair,
) -> Result<Literal> {
    let (circuit, both) = (pairs.circuit, pairs.get(pair));
    if pairs.in_order(pair).is_none() {
        return Ok(good.detection_together(formula, &both));
    }
    // The miter reads guards in the good circuit, so these faults are built in as gates. The formula
    // shares all logic that they do not reach.
    let built_in = insert(circuit, &both)?;
    let mut faulty = Encoding::new(&built_in);
    circuit.inputs().for_each(|input| faulty.bind(input, good.net(formula, input)));
    let differs = |output: usize| {
        let before = good.net(formula, circuit.outputs()[output].net);
        let after = faulty.net(formula, built_in.outputs()[output].net);
        formula.differ(&before, &after)
    };
    let outputs: Vec<_> = pairs.outputs(pair).map(differs).collect();
    Ok(formula.some_of(&outputs))
}
