//! Set inputs and masked outputs, against truth tables.

use fastrand::Rng;
use proptest::prelude::*;

use super::{Effort, Method, Options, TestSet, compact, generate};
use crate::diagnose::generate_diagnostic;
use crate::fault::Fault;
use crate::form::{Form, SynthOptions, synthesize};
use crate::testing::{all_vectors, cases, detects, every_fault, random_circuit_over, response};
use crate::{Circuit, FaultList, FaultStatus, Patterns, UntestableReason, grade};

struct Case {
    circuit: Circuit,
    faults: FaultList,
    /// The vectors that obey.
    allowed: Patterns,
}

impl Case {
    fn random(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let radices: &[usize] = [&[2][..], &[3], &[2, 3, 4]][random.usize(..3)];
        let gates = random.usize(2..12);
        let circuit = random_circuit_over(random, radices, 64, gates);
        let faults = every_fault(&circuit, seed);
        Self::constrained(circuit, faults, random)
    }

    fn in_form(seed: u64, form: Form) -> Self {
        let random = &mut Rng::with_seed(seed);
        let mut table = || (0..9).map(|_| random.char('0'..='2')).collect::<String>();
        let (f, g) = (table(), table());
        let text = format!(
            "RADIX(3)\nINPUT(a, b)\nOUTPUT(f, g)\nf = TABLE[{f}](a, b)\ng = TABLE[{g}](a, b)"
        );
        let source = Circuit::parse(&text).unwrap();
        let circuit = synthesize(&source, form, &SynthOptions::default()).unwrap().circuit;
        let faults = FaultList::new(&circuit, &Default::default()).unwrap();
        Self::constrained(circuit, faults, random)
    }

    fn constrained(mut circuit: Circuit, faults: FaultList, random: &mut Rng) -> Self {
        for input in circuit.inputs() {
            let (name, value) =
                (circuit.name(input).to_owned(), random.u8(circuit.radix(input).values()));
            if random.u8(..3) == 0 {
                circuit.set_input(&name, &[value]).unwrap();
            }
        }
        for name in circuit.output_names().skip(1).map(str::to_owned).collect::<Vec<_>>() {
            if random.bool() {
                circuit.mask_output(&name).unwrap();
            }
        }
        let vectors = all_vectors(&circuit);
        let obeys = |row: &&[u8]| circuit.held().all(|(input, value)| row[input] == value);
        let allowed = Patterns::from_rows(vectors.width(), vectors.rows().filter(obeys));
        Self { circuit, faults, allowed }
    }

    fn seen(&self, vector: &[u8], faults: &[Fault]) -> Vec<u8> {
        let mut values = response(&self.circuit, vector, faults);
        self.circuit.masked().for_each(|output| values[output] = Patterns::DONT_CARE);
        values
    }

    fn shows(&self, vector: &[u8], fault: Fault) -> bool {
        self.seen(vector, &[]) != self.seen(vector, &[fault])
    }

    fn assert_exact(&self, tests: &TestSet) {
        for (pattern, response) in tests.patterns.rows().zip(tests.responses.rows()) {
            assert!(self.allowed.rows().any(|row| row == pattern));
            assert_eq!(response, self.seen(pattern, &[]));
        }
        let vectors = all_vectors(&self.circuit);
        for (id, &status) in self.faults.ids().zip(tests.coverage.statuses()) {
            let fault = self.faults.get(id);
            if let Some(first) = tests.patterns.rows().position(|row| self.shows(row, fault)) {
                assert_eq!(status, FaultStatus::Detected(first as u32));
                continue;
            }
            assert_eq!(status, FaultStatus::Untestable);
            assert!(!self.allowed.rows().any(|row| self.shows(row, fault)));
            let has_test = vectors.rows().any(|row| detects(&self.circuit, row, fault));
            assert_eq!(
                tests.coverage.reason(id.index()).unwrap() == UntestableReason::Blocked,
                has_test
            );
        }
        let chosen = |&fault: &usize| self.faults.get(self.faults.ids().nth(fault).unwrap());
        let witness: Vec<_> = tests.witness.iter().map(chosen).collect();
        let shown = |row| witness.iter().filter(|&&fault| self.shows(row, fault)).count();
        assert!(self.allowed.rows().all(|row| shown(row) <= 1));
        assert!(tests.lower_bound <= tests.patterns.len());
    }
}

fn searches() -> impl Strategy<Value = Method> {
    use Method::*;
    proptest::sample::select(vec![Auto, Podem, Sat, Genetic, Gd, Sensitivity, InputPairs])
}

fn efforts() -> impl Strategy<Value = Effort> {
    proptest::sample::select(vec![Effort::Fast, Effort::Normal, Effort::Max])
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn every_search_is_exact_at_every_effort(seed: u64, method in searches(), effort in efforts()) {
        let case = Case::random(seed);
        let options = Options { method, effort, seed, ..Options::default() };
        case.assert_exact(&generate(&case.circuit, &case.faults, &options).unwrap());
    }

    #[test]
    fn the_closed_forms_are_exact(seed: u64) {
        for (form, method) in [(Form::AllenGivone, Method::Difference), (Form::ReedMuller, Method::ReedMuller)] {
            let case = Case::in_form(seed, form);
            let tests = generate(&case.circuit, &case.faults, &Options { method, ..Options::default() }).unwrap();
            case.assert_exact(&tests);
            let is_own = |&(name, _): &(&str, _)| ["difference", "direct"].contains(&name);
            prop_assert!(method != Method::Difference || tests.by_method.iter().all(is_own));
        }
    }
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn grading_compaction_topping_up_and_diagnostic_sets_obey(seed: u64) {
        let case @ Case { circuit, faults, allowed } = &Case::random(seed);
        let options = Options { seed, ..Options::default() };
        let (tests, _) = generate_diagnostic(circuit, faults, &options).unwrap();
        case.assert_exact(&tests);
        let detected = |patterns| grade(circuit, faults, patterns, &Default::default()).unwrap().detected();
        prop_assert_eq!(detected(allowed), tests.coverage.detected());
        let compacted = compact(circuit, faults, allowed, &options).unwrap();
        prop_assert_eq!(detected(&compacted.patterns), tests.coverage.detected());
        let start_from = Some(allowed.select([0]));
        case.assert_exact(&generate(circuit, faults, &Options { start_from, ..options.clone() }).unwrap());
        let relaxed = generate(circuit, faults, &Options { keep_dont_cares: true, ..options }).unwrap();
        prop_assert_eq!(detected(&relaxed.patterns), tests.coverage.detected());
        let is_refused = grade(circuit, faults, &all_vectors(circuit), &Default::default()).is_err();
        prop_assert_eq!(is_refused, circuit.held().len() > 0);
    }
}
