use std::time::Duration;

use fastrand::Rng;
use proptest::prelude::*;

use super::{Effort, Method, Options, TestSet, compact, generate};
use crate::testing::{
    all_vectors, cases, detects, every_fault, random_circuit, random_circuit_over, response,
};
use crate::tuning::{TUNING, Thresholds};
use crate::{Circuit, FaultList, FaultStatus, Patterns, Phase};

/// A circuit of at most 64 vectors, and for each fault the mask of the vectors that detect it.
pub(super) struct Case {
    pub(super) circuit: Circuit,
    pub(super) faults: FaultList,
    vectors: Patterns,
    pub(super) tests: Vec<u64>,
}

impl Case {
    pub(super) fn new(seed: u64, most_vectors: usize) -> Self {
        let random = &mut Rng::with_seed(seed);
        let radices: &[usize] = [&[2][..], &[3], &[4], &[2, 3, 4]][random.usize(..4)];
        let gates = random.usize(1..12);
        let circuit = random_circuit_over(random, radices, most_vectors, gates);
        let faults = match random.bool() {
            true => every_fault(&circuit, seed),
            false => FaultList::new(&circuit, &Default::default()).unwrap(),
        };
        let vectors = all_vectors(&circuit);
        let mask = |id| {
            let shows = vectors.rows().map(|vector| detects(&circuit, vector, faults.get(id)));
            shows.rev().fold(0, |mask, shows| 2 * mask + u64::from(shows))
        };
        Self { tests: faults.ids().map(mask).collect(), circuit, faults, vectors }
    }

    fn generate(&self, options: &Options) -> TestSet {
        generate(&self.circuit, &self.faults, options).unwrap()
    }

    pub(super) fn mask_of(&self, patterns: &Patterns) -> u64 {
        let index = |row| self.vectors.rows().position(|vector| vector == row).unwrap();
        patterns.rows().fold(0, |mask, row| mask | 1 << index(row))
    }

    pub(super) fn some_vectors(&self, seed: u64) -> Patterns {
        let random = &mut Rng::with_seed(seed);
        self.vectors.select((0..random.usize(..12)).map(|_| random.usize(..self.vectors.len())))
    }

    fn assert_detects_all(&self, patterns: &Patterns, times: u32) {
        let chosen = self.mask_of(patterns);
        for tests in &self.tests {
            assert!((tests & chosen).count_ones() >= tests.count_ones().min(times));
        }
    }

    /// The size of the smallest complete set, by trying every set.
    fn true_minimum(&self) -> usize {
        fn can_cover(open: &[u64], size: usize) -> bool {
            let Some(&hardest) = open.iter().min_by_key(|tests| tests.count_ones()) else {
                return true;
            };
            let left_by = |vector: u32| -> Vec<_> {
                open.iter().copied().filter(|tests| tests >> vector & 1 == 0).collect()
            };
            let mut choices = (0..64).filter(|vector| hardest >> vector & 1 == 1);
            size > 0 && choices.any(|vector| can_cover(&left_by(vector), size - 1))
        }
        let mut open: Vec<_> = self.tests.iter().copied().filter(|&tests| tests != 0).collect();
        open.sort_unstable();
        open.dedup();
        (0..).find(|&size| can_cover(&open, size)).unwrap()
    }
}

pub(super) fn at(effort: Effort, seed: u64) -> Options {
    let thresholds = if seed.is_multiple_of(4) { TUNING.thresholds } else { Thresholds::LOW };
    Options { effort, seed, thresholds, ..Options::default() }
}

pub(super) fn fast_or_normal() -> impl Strategy<Value = Effort> {
    prop_oneof![Just(Effort::Fast), Just(Effort::Normal)]
}

pub(super) fn filled(patterns: &Patterns, circuit: &Circuit, random: &mut Rng) -> Patterns {
    let mut fill = |(&value, radix): (&u8, &crate::logic::Radix)| match value {
        Patterns::DONT_CARE => random.u8(radix.values()),
        value => value,
    };
    let rows = patterns.rows().map(|row| row.iter().zip(circuit.input_radices()));
    Patterns::from_rows(patterns.width(), rows.map(|row| Vec::from_iter(row.map(&mut fill))))
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn statuses_and_responses_match_truth_tables(
        seed: u64,
        effort in fast_or_normal(),
        method in prop_oneof![3 => Just(Method::Auto), 1 => Just(Method::Sat)],
    ) {
        let Case { circuit, faults, tests, .. } = &Case::new(seed, 64);
        let set = generate(circuit, faults, &Options { method, ..at(effort, seed) }).unwrap();
        for (id, &status) in faults.ids().zip(set.coverage.statuses()) {
            let first = set.patterns.rows().position(|row| detects(circuit, row, faults.get(id)));
            match tests[id.index()] {
                0 => prop_assert_eq!(status, FaultStatus::Untestable),
                _ => prop_assert_eq!(status, FaultStatus::Detected(first.unwrap() as u32)),
            }
        }
        for (pattern, given) in set.patterns.rows().zip(set.responses.rows()) {
            prop_assert_eq!(given, response(circuit, pattern, &[]));
        }
        prop_assert_eq!(set.by_method.iter().map(|(_, count)| count).sum::<usize>(), faults.len());
    }

    #[test]
    fn fast_keeps_no_pattern_that_is_the_first_for_no_fault(seed: u64) {
        let circuit = &random_circuit_over(&mut Rng::with_seed(seed), &[2, 3], 1 << 16, 40);
        let faults = &FaultList::new(circuit, &Default::default()).unwrap();
        let set = generate(circuit, faults, &at(Effort::Fast, seed)).unwrap();
        let mut is_first = vec![false; set.patterns.len()];
        for (id, &status) in faults.ids().zip(set.coverage.statuses()) {
            let first = set.patterns.rows().position(|row| detects(circuit, row, faults.get(id)));
            let expected = first.map(|row| FaultStatus::Detected(row as u32));
            prop_assert_eq!(status, expected.unwrap_or(FaultStatus::Untestable));
            first.into_iter().for_each(|row| is_first[row] = true);
        }
        prop_assert!(!is_first.contains(&false));
    }

    #[test]
    fn the_true_minimum_lies_between_the_bound_and_the_size(seed: u64) {
        let case = Case::new(seed, 18);
        let minimum = case.true_minimum();
        for effort in [Effort::Fast, Effort::Normal, Effort::Max] {
            let set = case.generate(&at(effort, seed));
            case.assert_detects_all(&set.patterns, 1);
            prop_assert!(set.lower_bound <= minimum && minimum <= set.patterns.len());
            prop_assert!(effort != Effort::Max || set.lower_bound == set.patterns.len());
        }
    }

    #[test]
    fn no_two_faults_of_the_witness_share_a_test(seed: u64, effort in fast_or_normal()) {
        let case = Case::new(seed, 64);
        let set = case.generate(&at(effort, seed));
        let mut taken = 0;
        for tests in set.witness.iter().map(|&fault| case.tests[fault]) {
            prop_assert!(tests != 0 && tests & taken == 0);
            taken |= tests;
        }
        prop_assert_eq!(set.witness.is_empty(), set.patterns.is_empty());
    }

    #[test]
    fn any_filling_keeps_the_detections_asked_for(
        seed: u64,
        effort in fast_or_normal(),
        times in 1..4_u32,
        keep_dont_cares: bool,
    ) {
        let case = Case::new(seed, 64);
        let options = Options { keep_dont_cares, detections: times as usize, ..at(effort, seed) };
        let (set, random) = (case.generate(&options), &mut Rng::with_seed(seed));
        prop_assert!(keep_dont_cares || !set.patterns.has_dont_cares());
        prop_assert!(set.lower_bound <= set.patterns.len());
        for _ in 0..8 {
            case.assert_detects_all(&filled(&set.patterns, &case.circuit, random), times);
        }
    }

    #[test]
    fn given_patterns_stay_at_the_head(
        seed: u64,
        effort in fast_or_normal(),
        times in 1..3_u32,
        keep_dont_cares: bool,
    ) {
        let case = Case::new(seed, 64);
        let given = match seed % 3 {
            0 => case.generate(&at(Effort::Normal, seed)).patterns,
            1 => case.some_vectors(seed),
            _ => case.vectors.select([0, 0, case.vectors.len() - 1, case.vectors.len() - 1]),
        };
        let (start_from, detections) = (Some(given.clone()), times as usize);
        let set = case.generate(&Options { start_from, detections, keep_dont_cares, ..at(effort, seed) });
        prop_assert_eq!(set.patterns.select(0..given.len()), given);
        case.assert_detects_all(&filled(&set.patterns, &case.circuit, &mut Rng::with_seed(seed)), times);
    }

    #[test]
    fn compaction_loses_no_fault_and_adds_no_pattern(seed: u64, effort in fast_or_normal()) {
        let case = Case::new(seed, 64);
        let given = case.some_vectors(seed);
        let set = compact(&case.circuit, &case.faults, &given, &at(effort, seed)).unwrap();
        let (before, after) = (case.mask_of(&given), case.mask_of(&set.patterns));
        prop_assert!(case.tests.iter().all(|tests| tests & before == 0 || tests & after != 0));
        prop_assert!(set.lower_bound <= set.patterns.len() && set.patterns.len() <= given.len());
        prop_assert!(effort != Effort::Fast || after & !before == 0);
        prop_assert_eq!(set.coverage.aborted(), 0);
    }

    #[test]
    fn threads_change_nothing(seed: u64, effort in fast_or_normal()) {
        let circuit = random_circuit_over(&mut Rng::with_seed(seed), &[2, 3], 1 << 16, 40);
        let faults = FaultList::new(&circuit, &Default::default()).unwrap();
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let set = pool.install(|| generate(&circuit, &faults, &at(effort, seed)).unwrap());
            let counts = set.phases.iter().map(|&phase| Phase { time: Duration::ZERO, ..phase });
            (Vec::from_iter(counts), set.patterns, set.lower_bound, set.witness, set.by_method)
        });
        prop_assert_eq!(one, three);
    }
}

#[test]
fn a_run_with_no_time_claims_nothing() {
    let circuit = random_circuit(1);
    let faults = every_fault(&circuit, 1);
    let options = Options { time_limit: Some(Duration::ZERO), ..Options::default() };
    let set = generate(&circuit, &faults, &options).unwrap();
    assert_eq!((set.patterns.len(), set.lower_bound), (0, 0));
    assert_eq!(set.coverage.aborted(), faults.len());
}
