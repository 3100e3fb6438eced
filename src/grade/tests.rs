use std::sync::{Arc, Mutex};

use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::logic::DONT_CARE;
use crate::testing::cases;
use crate::testing::models::{Case, Model};
use crate::tuning::TUNING;
use crate::{FaultStatus, Observer, Patterns};

/// Each model with its own number of cycles, and faults on lines in both of two.
fn models() -> impl Iterator<Item = (Model, bool)> {
    let own_cycles = Model::ALL.map(|model| (model, model.takes_two_cycles()));
    own_cycles.into_iter().chain([(Model::Lines, true)])
}

fn differ(a: &[u8], b: &[u8]) -> bool {
    a.iter().zip(b).any(|(&a, &b)| a != b && a != DONT_CARE && b != DONT_CARE)
}

proptest! {
    #![proptest_config(cases(12))]

    #[test]
    fn a_fault_is_detected_only_at_a_value_that_is_compared(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        for (model, has_two_cycles) in models() {
            let case = Case::new(seed, model, has_two_cycles);
            let mut compared = simulate(&case.circuit, &case.patterns, None).unwrap();
            for row in 0..compared.len() {
                let hidden = compared.row_mut(row).iter_mut().filter(|_| random.u8(..3) > 0);
                hidden.for_each(|value| *value = DONT_CARE);
            }
            let options = GradeOptions { compared: Some(compared.clone()), ..GradeOptions::default() };
            let coverage = grade(&case.circuit, &case.faults, &case.patterns, &options).unwrap();
            for id in case.faults.ids() {
                let first = case.patterns.rows().zip(compared.rows()).position(|(pattern, good)| {
                    differ(&case.response(pattern, Some(id)), good)
                });
                let wanted = first.map_or(FaultStatus::Undetected, |it| FaultStatus::Detected(it as u32));
                prop_assert_eq!(coverage.statuses()[id.index()], wanted, "{:?}", model);
            }
        }
    }

    #[test]
    fn the_matrix_is_what_the_plain_reference_detects(seed: u64) {
        for (model, has_two_cycles) in models() {
            let case = Case::new(seed, model, has_two_cycles);
            let simulator = FaultSimulator::new(&case.circuit, &case.faults).unwrap();
            // An earlier use must leave nothing behind.
            simulator.grade(&case.patterns.select([0])).unwrap();
            let matrix = simulator.detections(&case.patterns).unwrap();
            let good = Vec::from_iter(case.patterns.rows().map(|row| case.response(row, None)));
            for id in case.faults.ids() {
                let shows = |&at: &usize| differ(&case.response(case.patterns.row(at), Some(id)), &good[at]);
                let wanted = Vec::from_iter((0..good.len()).filter(shows));
                prop_assert_eq!(Vec::from_iter(matrix.patterns_of(id.index())), wanted, "{:?}", model);
            }
        }
    }
}

#[test]
fn reporting_progress_changes_no_result() {
    for has_two_cycles in [false, true] {
        let case = Case::new(7, Model::Lines, has_two_cycles);
        // One pattern fills the first part, so that later parts have faults left to detect.
        let part = TUNING.simulation.patterns_per_report;
        let mut patterns = case.patterns.select(vec![0; part + 3]);
        patterns.extend(case.patterns.rows());
        let seen = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&seen);
        let observer = Some(Observer::new(move |it| log.lock().unwrap().push(it)));
        let options = GradeOptions { observer, ..GradeOptions::default() };
        let simulator = FaultSimulator::new(&case.circuit, &case.faults).unwrap();
        let coverage = simulator.grade_with(&patterns, &options).unwrap();
        assert_eq!(coverage, simulator.grade(&patterns).unwrap());
        assert!(coverage.curve(part)[part - 1] < coverage.detected());
        let done = Vec::from_iter(seen.lock().unwrap().iter().map(|it| it.patterns));
        assert_eq!((done[0], done[done.len() - 1]), (part, patterns.len()));
        let matrix =
            |patterns: &Patterns, options| simulator.detections_with(patterns, options).unwrap();
        let plain = GradeOptions::default();
        let (parted, whole) = (matrix(&patterns, &options), matrix(&patterns, &plain));
        assert!((0..case.faults.len()).all(|fault| parted.row(fault) == whole.row(fault)));
    }
}
