use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use proptest::prelude::*;
use rayon::prelude::*;

use super::detection::detection;
use super::flow::add_double;
use super::pairs::Pairs;
use super::*;
use crate::diagnose::PAIR_SEPARATOR;
use crate::fault::FaultId;
use crate::lowering::Lowering;
use crate::sat::{Encoding, Formula};
use crate::stop::Stop;
use crate::testing::cases;
use crate::testing::models::{Case, Model};
use crate::top_up::{TopUp, generate_and_top_up};
use crate::{Circuit, Effort, FaultList, Options, Patterns, TestSet, simulate};

/// Few faults need few patterns, which miss more pairs.
fn small_case(seed: u64, model: Model, faults: usize) -> Case {
    let mut case = Case::new(seed, model, model.takes_two_cycles()).with_line_faults(seed);
    let chosen = Rng::with_seed(seed).choose_multiple(case.faults.ids(), faults);
    case.faults = case.faults.select(&case.circuit, chosen.into_iter());
    case
}

fn pairs_of(case: &Case) -> Vec<[FaultId; 2]> {
    let all = case.faults.ids().flat_map(|b| (0..b.0).map(move |a| [FaultId(a), b]));
    all.filter(|&pair| case.is_pair(pair)).collect()
}

fn count_detected(case: &Case, pairs: &[[FaultId; 2]], patterns: &Patterns) -> usize {
    let is_detected = |pair: &&[_; 2]| patterns.rows().any(|it| case.detects_together(it, *pair));
    pairs.iter().filter(is_detected).count()
}

fn check(case: &Case, tests: &TestSet, result: &DoubleFaults) {
    let pairs = &pairs_of(case);
    let testable = count_detected(case, pairs, &case.patterns);
    assert_eq!(
        (result.pairs, result.detected, result.undetectable, result.aborted),
        (pairs.len(), testable, pairs.len() - testable, 0)
    );
    assert_eq!(count_detected(case, pairs, &tests.patterns), testable);
    let head = tests.patterns.select(0..tests.patterns.len() - result.added_patterns);
    assert_eq!(count_detected(case, pairs, &head), testable - result.detected_by_added);
    assert!(result.added_patterns <= result.detected_by_added);
    for (pattern, response) in tests.patterns.rows().zip(tests.responses.rows()) {
        case.circuit.require_obeyed(pattern).unwrap();
        assert_eq!(response, case.response(pattern, None));
    }
    for example in &result.examples {
        let pair = FaultList::named(&case.circuit, example.split(PAIR_SEPARATOR)).unwrap();
        let id =
            |at| case.faults.ids().find(|&id| case.faults.entry(id) == pair.entry(FaultId(at)));
        assert_eq!(count_detected(case, &[[0, 1].map(|at| id(at).unwrap())], &case.patterns), 0);
    }
}

/// Runs `check` on so many cases of each model. It gives two counts, which must not stay 0.
fn for_each_case(seeds: u64, check: impl Fn(&Case, u64) -> [usize; 2] + Sync) {
    for model in Model::ALL {
        let counts = (0..seeds).into_par_iter().map(|seed| {
            let case = &small_case(seed, model, 4 + seed as usize % 17);
            if case.circuit.has_unknown_nets() && case.faults.guarded_family().is_some() {
                let refused = generate_double(&case.circuit, &case.faults, &Options::default());
                assert!(refused.unwrap_err().message().contains("unknown values"));
                return [0, 0];
            }
            catch_unwind(AssertUnwindSafe(|| check(case, seed)))
                .unwrap_or_else(|_| panic!("{model:?}, seed {seed}"))
        });
        let [a, b] = counts.reduce(|| [0, 0], |a, b| [a[0] + b[0], a[1] + b[1]]);
        assert!(a > 0 && b > 0, "{model:?}: {a}, {b}");
    }
}

#[test]
fn sets_for_double_faults_agree_with_brute_force() {
    for_each_case(200, |case, seed| {
        let options = Options { seed, ..Options::default() };
        let (tests, result) = generate_double(&case.circuit, &case.faults, &options).unwrap();
        check(case, &tests, &result);
        [result.detected_by_added, result.undetectable]
    });
}

/// A complete set leaves the search and the compaction little to do.
#[test]
fn so_do_those_that_start_from_one_pattern() {
    for_each_case(60, |case, seed| {
        let effort = if seed % 4 == 0 { Effort::Fast } else { Effort::Normal };
        let options = &Options { seed, effort, ..Options::default() };
        let add = |top_up: &mut TopUp| {
            for rows in [&mut top_up.tests.patterns, &mut top_up.tests.responses] {
                *rows = rows.select(0..rows.len().min(1));
            }
            add_double(top_up)
        };
        let (tests, result) =
            generate_and_top_up(&case.circuit, &case.faults, options, &options.stop(), add)
                .unwrap();
        check(case, &tests, &result);
        [result.detected_by_added, result.undetectable]
    });
}

/// In circuits this small, random patterns find nearly every test before the solver is asked.
#[test]
fn the_formula_of_a_pair_gives_a_test_if_there_is_one() {
    for_each_case(40, |case, seed| {
        let (lowering, stop) =
            (&Lowering::of(&case.circuit, &case.faults).unwrap(), &Stop::default());
        let (pairs, mut counts) = (&Pairs::of(lowering, stop).unwrap(), [0, 0]);
        for pair in Rng::with_seed(seed).choose_multiple(pairs_of(case), 30) {
            let (mut formula, mut good) = (Formula::new(stop), Encoding::new(pairs.circuit));
            let detected = detection(pairs, &mut formula, &mut good, pair).unwrap();
            let has_test = formula.solve(&[detected], None).unwrap();
            if has_test {
                let test = good.solution(&formula).lowest();
                let test = lowering.widen(Patterns::from_rows(test.len(), [test]));
                assert!(case.detects_together(test.row(0), &pair));
            } else {
                assert_eq!(count_detected(case, &[pair], &case.patterns), 0);
            }
            counts[usize::from(has_test)] += 1;
        }
        counts
    });
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn a_pair_is_what_simulate_injects(seed: u64) {
        for model in Model::ALL {
            let case = &small_case(seed, model, 5);
            let circuit = &case.circuit;
            let good = simulate(circuit, &case.patterns, None).unwrap();
            let is_taken = !circuit.has_unknown_nets() || model == Model::Lines;
            for pair in pairs_of(case).into_iter().filter(|_| is_taken) {
                let both = case.faults.select(circuit, pair.into_iter());
                let faulty = simulate(circuit, &case.patterns, Some(&both)).unwrap();
                for (at, pattern) in case.patterns.rows().enumerate() {
                    let mut values = good.row(at).iter().zip(faulty.row(at));
                    let differs = values.any(|(&a, &b)| a != b && a.max(b) != Patterns::DONT_CARE);
                    prop_assert_eq!(differs, case.detects_together(pattern, &pair));
                }
            }
        }
    }

    #[test]
    fn a_run_that_is_cut_short_claims_no_more_than_is_true(seed: u64) {
        let case = &small_case(seed, Model::Lines, 14);
        let (pairs, options) = (&pairs_of(case), &Options::default());
        let run = |stop| generate_and_top_up(&case.circuit, &case.faults, options, stop, add_double);
        let (whole, before) = (Stop::after_looks(1 << 40, 0), Stop::after_looks(1 << 40, 0));
        let (_, complete) = run(&whole).unwrap();
        generate_and_top_up(&case.circuit, &case.faults, options, &before, |_| Ok(())).unwrap();
        let random = &mut Rng::with_seed(seed);
        let looks = |_| (random.u64(before.looks().min(whole.looks())..=whole.looks()), random.u64(..200));
        let stops: Vec<_> = (0..6).map(looks).chain([(0, 0), (0, 500)]).map(|(a, b)| Stop::after_looks(a, b)).collect();
        for stop in &stops {
            let (tests, result) = run(stop).unwrap();
            prop_assert_eq!(result.detected + result.undetectable + result.aborted, pairs.len());
            prop_assert!(result.detected <= count_detected(case, pairs, &tests.patterns));
            prop_assert!(result.undetectable <= complete.undetectable);
            prop_assert!(result.aborted == 0 || tests.is_cut_short);
        }
    }
}

#[test]
fn bridges_that_close_a_loop_are_no_pair() {
    let circuit = Circuit::parse("INPUT(a, b, c)\nOUTPUT(f)\nf = XOR(a, b, c)").unwrap();
    let names = ["a/dominated-by:b", "b/dominated-by:a", "c/dominated-by:a"];
    let faults = FaultList::named(&circuit, names).unwrap();
    let (_, result) = generate_double(&circuit, &faults, &Options::default()).unwrap();
    assert_eq!((result.pairs, result.with_feedback, result.aborted), (2, 1, 0));
}
