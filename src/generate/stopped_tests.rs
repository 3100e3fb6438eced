//! A run that is cut short at any step claims nothing false.

use fastrand::Rng;
use proptest::prelude::*;

use super::evidence::UNCONFIRMED;
use super::tests::{Case, at, fast_or_normal, filled};
use super::{Method, Options, TestSet, compact_until, generate_until};
use crate::form::{Form, SynthOptions, synthesize};
use crate::stop::Stop;
use crate::testing::{cases, detects, random_circuit_over, tests_of};
use crate::{Circuit, FaultList, FaultStatus};

const CUTS: usize = 12;

/// The results of `run` when it is ended at some steps of all magnitudes, with graces likewise.
fn cut_short(seed: u64, run: impl Fn(&Stop) -> TestSet + Send + Sync) -> Vec<TestSet> {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    one_thread.install(|| {
        let (never, mut random) = (Stop::after_looks(u64::MAX, 0), Rng::with_seed(seed));
        run(&never);
        let mut steps = || random.u64(..=never.looks()) >> random.u8(..8);
        let cut = |turn| {
            let (early, grace) = (steps(), steps() / 8);
            run(&Stop::after_looks(
                if turn % 3 == 0 { never.looks() - early } else { early },
                grace,
            ))
        };
        (0..CUTS).map(cut).collect()
    })
}

fn check(circuit: &Circuit, faults: &FaultList, set: &TestSet, seed: u64) {
    let patterns = filled(&set.patterns, circuit, &mut Rng::with_seed(seed));
    let is_unconfirmed = set.notes.iter().any(|note| note == UNCONFIRMED);
    for (id, &status) in faults.ids().zip(set.coverage.statuses()) {
        let shows = |pattern: &[u8]| detects(circuit, pattern, faults.get(id));
        match status {
            FaultStatus::Detected(row) => {
                assert!(shows(set.patterns.zero_filled().row(row as usize)));
                assert!(patterns.rows().any(shows));
            }
            FaultStatus::Untestable => assert!(tests_of(circuit, faults.get(id)).is_empty()),
            _ => assert!(is_unconfirmed || !set.patterns.zero_filled().rows().any(shows)),
        }
    }
    assert!(set.lower_bound <= set.patterns.len() && set.responses.len() == set.patterns.len());
    let is_detected =
        |&fault: &usize| matches!(set.coverage.statuses()[fault], FaultStatus::Detected(_));
    assert!(set.witness.iter().all(is_detected));
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn generation_claims_only_what_holds(
        seed: u64,
        effort in fast_or_normal(),
        method in prop::sample::select(&[
            Method::Auto, Method::Auto, Method::Auto, Method::Sat, Method::Podem, Method::Gd,
            Method::Genetic, Method::Sensitivity, Method::InputPairs, Method::Cont,
        ][..]),
        detections in 1..=2_usize,
        keep_dont_cares: bool,
        tops_up: bool,
    ) {
        let case = Case::new(seed, 64);
        let start_from = tops_up.then(|| case.some_vectors(seed));
        let options = Options { method, detections, keep_dont_cares, start_from, ..at(effort, seed) };
        let run = |stop: &Stop| generate_until(&case.circuit, &case.faults, &options, stop).unwrap();
        for set in cut_short(seed, run) {
            check(&case.circuit, &case.faults, &set, seed);
            if let Some(given) = &options.start_from {
                prop_assert_eq!(&set.patterns.select(0..given.len()), given);
            }
        }
    }

    #[test]
    fn compaction_loses_no_fault(seed: u64, effort in fast_or_normal()) {
        let case = Case::new(seed, 64);
        let (given, options) = (case.some_vectors(seed), at(effort, seed));
        let run = |stop: &Stop| compact_until(&case.circuit, &case.faults, &given, &options, stop).unwrap();
        for set in cut_short(seed, run) {
            check(&case.circuit, &case.faults, &set, seed);
            let (before, after) = (case.mask_of(&given), case.mask_of(&set.patterns));
            prop_assert!(case.tests.iter().all(|tests| tests & before == 0 || tests & after != 0));
        }
    }

    #[test]
    fn the_closed_forms_claim_only_what_holds(seed: u64, radix in 2..=3_usize, is_polynomial: bool) {
        let source = random_circuit_over(&mut Rng::with_seed(seed), &[radix], 9, 3);
        let (form, method) = match is_polynomial {
            true => (Form::ReedMuller, Method::ReedMuller),
            false => (Form::AllenGivone, Method::Difference),
        };
        let circuit = synthesize(&source, form, &SynthOptions::default()).unwrap().circuit;
        let faults = FaultList::new(&circuit, &Default::default()).unwrap();
        let options = Options { method, ..at(super::Effort::Fast, seed) };
        for set in cut_short(seed, |stop| generate_until(&circuit, &faults, &options, stop).unwrap()) {
            check(&circuit, &faults, &set, seed);
        }
    }
}
