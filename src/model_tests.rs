//! Every fault model, with and without unknown values, through every flow, against the definitions.

use std::collections::BTreeSet;

use fastrand::Rng;
use proptest::prelude::*;

use crate::calculus::{Budget, Condition};
use crate::certify::{CertifyOptions, Claims, Verdict, certify};
use crate::circuit::Line;
use crate::diagnose::{DiagnoseOptions, diagnose, generate_diagnostic};
use crate::fault::{Classes, FaultId, with_feedback};
use crate::logic::DONT_CARE;
use crate::testing::cases;
use crate::testing::models::{Case, Model, depends_on};
use crate::tuning::{TUNING, Thresholds};
use crate::*;

fn each_model(seed: u64) -> impl Iterator<Item = Case> {
    Model::ALL.into_iter().map(move |model| Case::new(seed, model, model.takes_two_cycles()))
}

fn options(seed: u64) -> Options {
    let thresholds = if seed.is_multiple_of(4) { TUNING.thresholds } else { Thresholds::LOW };
    let effort = if (seed >> 2).is_multiple_of(2) { Effort::Fast } else { Effort::Normal };
    Options { effort, seed, thresholds, ..Options::default() }
}

fn responses(case: &Case, patterns: &Patterns, fault: Option<FaultId>) -> Patterns {
    let rows = patterns.rows().map(|pattern| case.response(pattern, fault));
    Patterns::from_rows(case.circuit.output_count(), rows)
}

fn first_test(case: &Case, patterns: &Patterns, fault: FaultId) -> Option<FaultStatus> {
    let first = patterns.rows().position(|pattern| case.detects(pattern, fault));
    first.map(|first| FaultStatus::Detected(first as u32))
}

fn some_faults(case: &Case, seed: u64, count: usize) -> Vec<FaultId> {
    Rng::with_seed(seed).choose_multiple(case.faults.ids(), count)
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn each_pattern_is_graded_by_the_definitions(seed: u64) {
        for case in each_model(seed).chain([Case::new(seed, Model::Lines, true)]) {
            let Case { circuit, faults, patterns, .. } = &case;
            let random = &mut Rng::with_seed(seed);
            // The long run of one pattern leaves faults open into a second block.
            let picks = std::iter::repeat_n(0, 250).chain((0..40).map(|_| random.usize(..patterns.len())));
            let patterns = &patterns.select(picks);
            let first = |id| {
                let at = [0].into_iter().chain(250..290).find(|&at| case.detects(patterns.row(at), id));
                at.map_or(FaultStatus::Undetected, |at| FaultStatus::Detected(at as u32))
            };
            let expected: Vec<_> = faults.ids().map(first).collect();
            for lanes in [Lanes::Narrow, Lanes::Wide] {
                let options = GradeOptions { lanes: Some(lanes), ..GradeOptions::default() };
                let graded = grade(circuit, faults, patterns, &options);
                prop_assert_eq!(&graded.unwrap().statuses, &expected);
            }
        }
    }

    #[test]
    fn every_fault_is_detected_or_has_no_test(
        seed: u64,
        method in prop_oneof![3 => Just(Method::Auto), 1 => Just(Method::Sat), 1 => Just(Method::Genetic)],
    ) {
        for case in each_model(seed) {
            let set = generate(&case.circuit, &case.faults, &Options { method, ..options(seed) }).unwrap();
            for (id, &status) in case.faults.ids().zip(set.coverage.statuses()) {
                let is_testable = first_test(&case, &case.patterns, id).is_some();
                let expected = if is_testable { first_test(&case, &set.patterns, id) } else { Some(FaultStatus::Untestable) };
                prop_assert_eq!(Some(status), expected, "{}", case.faults.name(&case.circuit, id));
                prop_assert_eq!(set.coverage.reason(id.index()).is_none(), is_testable);
            }
            prop_assert_eq!(&set.responses, &responses(&case, &set.patterns, None));
            let mut taken = BTreeSet::new();
            for &fault in &set.witness {
                prop_assert!(case.tests_of(FaultId(fault as u32)).into_iter().all(|it| taken.insert(it)));
            }
        }
    }

    #[test]
    fn the_structural_solver_alone_decides_each_fault(seed: u64) {
        use crate::engine::structural::{Network, Solver};
        use crate::engine::{Engine, Fit};
        use crate::tuning::Limits;
        for case in each_model(seed) {
            let (lowering, stop) = (lowering::Lowering::of(&case.circuit, &case.faults).unwrap(), &Default::default());
            let network = Network::of(lowering.circuit(), options(seed).thresholds, stop).unwrap();
            let (mut solver, width) = (Solver::new(&network, stop), lowering.circuit().input_count());
            for id in case.faults.ids() {
                solver.start(&vec![0; width]);
                let fit = solver.add(lowering.faults().get(id), Limits::NONE);
                let test = lowering.widen(Patterns::from_rows(width, [solver.pattern()]));
                match fit {
                    Fit::Added => prop_assert!(case.detects(test.row(0), id)),
                    _ => prop_assert_eq!((fit, case.tests_of(id)), (Fit::Impossible, Vec::new())),
                }
            }
        }
    }

    #[test]
    fn injected_faults_give_the_responses_of_their_definitions(seed: u64) {
        for case in each_model(seed).chain([Case::new(seed, Model::Lines, true), Case::new(seed, Model::Row, true)]) {
            let Case { circuit, faults, patterns, .. } = &case;
            let good = responses(&case, patterns, None);
            prop_assert_eq!(&simulate(circuit, patterns, None).unwrap(), &good);
            for id in some_faults(&case, seed, 6) {
                let named = FaultList::named(circuit, [faults.name(circuit, id)]).unwrap();
                prop_assert_eq!(named.entry(FaultId(0)), faults.entry(id));
                let mut actual = simulate(circuit, patterns, Some(&named)).unwrap();
                let mut expected = responses(&case, patterns, Some(id));
                // Where an unknown value decides whether a gate's fault acts, simulation may know less.
                if circuit.has_unknown_nets() && (faults.get(id).lines().len() > 1 || circuit.has_two_cycles()) {
                    expected.hide_dont_cares_of(&actual);
                }
                [&mut actual, &mut expected].into_iter().for_each(|it| it.hide_dont_cares_of(&good));
                prop_assert_eq!(actual, expected, "{}", faults.name(circuit, id));
            }
        }
    }

    #[test]
    fn faults_of_one_class_have_the_same_tests(seed: u64) {
        for case in each_model(seed) {
            let classes = Classes::of(&case.circuit, &case.faults);
            let pairs = case.faults.ids().map(|id| (id, classes.targets()[classes.class_of(id)]));
            for (id, target) in pairs.filter(|(id, target)| id != target) {
                prop_assert_eq!(case.tests_of(id), case.tests_of(target));
            }
        }
    }

    #[test]
    fn feedback_is_a_path_between_the_two_nets(seed: u64) {
        let circuit = &Case::new(seed, Model::Lines, false).circuit;
        let pairs = circuit.nets().flat_map(|a| circuit.nets().filter(move |&b| a != b).map(move |b| [a, b]));
        let pairs: Vec<_> = pairs.collect();
        let expected = pairs.iter().map(|&[a, b]| depends_on(circuit, a, b) || depends_on(circuit, b, a));
        let stems: Vec<_> = pairs.iter().map(|pair| pair.map(Line::stem)).collect();
        prop_assert_eq!(with_feedback(circuit, &stems), Vec::from_iter(expected));
    }
}

proptest! {
    #![proptest_config(cases(15))]

    #[test]
    fn topped_up_sets_keep_repeated_detection_under_any_filling(seed: u64, detections in 1..4_usize) {
        for case in each_model(seed) {
            let random = &mut Rng::with_seed(seed);
            let given = case.patterns.select((0..2).map(|_| random.usize(..case.patterns.len())));
            let options = Options { detections, keep_dont_cares: true, start_from: Some(given.clone()), ..options(seed) };
            let set = generate(&case.circuit, &case.faults, &options).unwrap();
            prop_assert_eq!(set.patterns.select(0..2), given);
            let radices = case.circuit.column_radices();
            let mut filled = set.patterns.clone();
            for row in 0..filled.len() {
                let free = filled.row_mut(row).iter_mut().zip(&radices).filter(|it| *it.0 == DONT_CARE);
                free.for_each(|(value, radix)| *value = random.u8(radix.values()));
            }
            let mut exact = responses(&case, &filled, None);
            exact.hide_dont_cares_of(&set.responses);
            prop_assert_eq!(exact, set.responses);
            for id in case.faults.ids() {
                let found = filled.distinct().rows().filter(|pattern| case.detects(pattern, id)).count();
                prop_assert!(found >= case.tests_of(id).len().min(detections));
            }
        }
    }

    #[test]
    fn certificates_prove_the_untestable_faults_and_refute_the_others(seed: u64) {
        for case in each_model(seed) {
            let ids = some_faults(&case, seed, 25);
            let untestable = Some(case.faults.select(&case.circuit, ids.iter().copied()));
            let folder = tempfile::tempdir().unwrap();
            let claims = Claims { untestable, ..Claims::default() };
            let result = certify(&case.circuit, &claims, folder.path(), &CertifyOptions::default()).unwrap();
            for (id, claim) in ids.into_iter().zip(&result.claims) {
                match &claim.verdict {
                    Verdict::Refuted(test) => {
                        prop_assert!(case.circuit.require_obeyed(test).is_ok() && case.detects(test, id));
                    }
                    verdict => prop_assert_eq!((verdict, case.tests_of(id)), (&Verdict::Proved, Vec::new())),
                }
            }
        }
    }

    #[test]
    fn diagnosis_counts_each_fault_as_its_definition_does(seed: u64) {
        for case in each_model(seed) {
            let Case { circuit, faults, patterns, .. } = &case;
            for truth in some_faults(&case, seed, 2) {
                let mut observed = responses(&case, patterns, Some(truth));
                let options = DiagnoseOptions { candidates: usize::MAX, ..DiagnoseOptions::default() };
                let found = diagnose(circuit, faults, patterns, &observed, &options).unwrap();
                prop_assert_eq!(found.candidates.is_empty(), case.tests_of(truth).is_empty());
                let name = faults.name(circuit, truth);
                let holds_truth = |it: &diagnose::Candidate| it.is_exact() && it.faults.contains(&name);
                prop_assert!(found.candidates.is_empty() || found.candidates.iter().any(holds_truth), "{name}");
                observed.hide_dont_cares_of(&responses(&case, patterns, None));
                // Whether an unknown guard holds is left open, where the definition gives an unknown.
                for candidate in found.candidates.iter().take(if circuit.has_unknown_nets() { 0 } else { 5 }) {
                    let id = faults.ids().find(|&id| faults.name(circuit, id) == candidate.faults[0]).unwrap();
                    let predicted = responses(&case, patterns, Some(id));
                    let values = predicted.rows().flatten().zip(observed.rows().flatten());
                    prop_assert_eq!(values.filter(|(a, b)| a != b).count(), candidate.mismatches);
                }
            }
        }
    }

    #[test]
    fn diagnostic_patterns_tell_apart_all_that_any_can(seed: u64) {
        for case in each_model(seed).filter(|case| !case.circuit.has_unknown_nets()) {
            let (set, resolution) = generate_diagnostic(&case.circuit, &case.faults, &options(seed)).unwrap();
            let groups = |patterns| {
                let testable = case.faults.ids().filter(|&id| first_test(&case, &case.patterns, id).is_some());
                let flat = |id| Vec::from_iter(responses(&case, patterns, Some(id)).rows().flatten().copied());
                BTreeSet::from_iter(testable.map(flat)).len()
            };
            prop_assert_eq!([groups(&set.patterns), resolution.groups], [groups(&case.patterns); 2]);
        }
    }

    #[test]
    fn complete_test_sets_are_those_of_the_definitions(seed: u64) {
        for model in [Model::Row, Model::Function, Model::Bridge] {
            let case = Case::new(seed, model, false);
            let circuit = &case.circuit;
            let is_plain = !circuit.has_unknown_nets() && !circuit.is_constrained();
            for id in some_faults(&case, seed, if is_plain { 10 } else { 0 }) {
                let condition = Condition::detects(circuit, &case.faults.name(circuit, id)).unwrap();
                let set = condition.all(Budget::default()).unwrap();
                prop_assert!(case.patterns.rows().all(|row| set.contains(row) == case.detects(row, id)));
                prop_assert_eq!(condition.one().map(|test| case.detects(&test, id)), case.tests_of(id).first().map(|_| true));
            }
        }
    }
}
