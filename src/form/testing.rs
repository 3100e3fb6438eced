//! Random functions, and plain checks of what is made from them.

use fastrand::Rng;

use super::{Form, SynthOptions, Synthesis, synthesize};
use crate::circuit::NetlistBuilder;
use crate::logic::{DONT_CARE, Gate, Radix, Vectors};
use crate::testing::{all_vectors, response};
use crate::{
    Circuit, FaultList, GradeOptions, Method, Options, Patterns, TestSet, generate, grade,
};

pub(super) const RADICES: [usize; 5] = [2, 3, 4, 5, 7];

/// One or two tables of at most `most_rows` rows: dense or sparse, with or without don't-cares.
pub(super) fn random_function(seed: u64, radix: usize, most_rows: usize) -> Circuit {
    let random = &mut Rng::with_seed(seed);
    let most_inputs = most_rows.ilog(radix);
    let inputs = most_inputs.min(random.u32(1..=2 * most_inputs));
    let (zeros, open) = ([0, 0, 70][random.usize(..3)], [0, 30][random.usize(..2)]);
    let outputs = random.usize(1..=2);
    let mut row = |_| match random.u8(..100) {
        die if die < open => DONT_CARE,
        die if die >= 100 - zeros => 0,
        _ => random.u8(..radix as u8),
    };
    let tables = (0..outputs).map(|_| (0..radix.pow(inputs)).map(&mut row).collect());
    function_of(radix, inputs, tables.collect())
}

/// Tables `f1`, `f2`, ... over the inputs `x1`, `x2`, ...
pub(super) fn function_of(radix: usize, inputs: u32, tables: Vec<Vec<u8>>) -> Circuit {
    let mut builder = NetlistBuilder::default();
    builder.default_radix(Radix::new(radix).unwrap()).unwrap();
    let names: Vec<_> = (1..=inputs).map(|input| format!("x{input}")).collect();
    names.iter().for_each(|name| builder.input(name).unwrap());
    for (output, rows) in (1..).zip(tables) {
        builder.gate(&format!("f{output}"), Gate::Table(rows.into()), &names).unwrap();
        builder.output(&format!("f{output}"));
    }
    builder.build().unwrap()
}

/// Synthesises, and compares the result with its source row by row.
pub(super) fn synthesized(source: &Circuit, form: Form, observe: bool) -> Synthesis {
    synthesized_with(source, form, &SynthOptions { observe, ..SynthOptions::default() })
}

pub(super) fn synthesized_with(source: &Circuit, form: Form, options: &SynthOptions) -> Synthesis {
    let made = synthesize(source, form, options).unwrap();
    let held: Vec<_> = made.circuit.test_inputs().iter().map(|input| input.normal_value).collect();
    assert!(made.circuit.input_names().skip(held.len()).eq(source.input_names()));
    assert!(made.circuit.output_names().take(source.output_count()).eq(source.output_names()));
    for vector in Vectors::over(source.input_radices()) {
        let found = response(&made.circuit, &[&held[..], &vector].concat(), &[]);
        for (wanted, found) in response(source, &vector, &[]).into_iter().zip(found) {
            assert!(wanted == found || wanted == DONT_CARE, "{vector:?}");
        }
    }
    made
}

pub(super) fn tests_by(method: Method, circuit: &Circuit, model: &str) -> (FaultList, TestSet) {
    let faults = FaultList::new(circuit, &model.parse().unwrap()).unwrap();
    let tests = generate(circuit, &faults, &Options { method, ..Options::default() }).unwrap();
    (faults, tests)
}

/// The methods that settled any fault.
pub(super) fn methods_of(tests: &TestSet) -> Vec<&'static str> {
    tests.by_method.iter().filter(|&&(_, faults)| faults > 0).map(|&(method, _)| method).collect()
}

/// Checks that the tests detect all that the whole truth table does, and that the rest is proved.
pub(super) fn assert_complete(circuit: &Circuit, faults: &FaultList, tests: &TestSet) {
    let graded =
        |patterns: &Patterns| grade(circuit, faults, patterns, &GradeOptions::default()).unwrap();
    let testable = graded(&all_vectors(circuit)).detected();
    assert_eq!(graded(&tests.patterns).detected(), testable);
    assert_eq!(tests.coverage.untestable(), faults.len() - testable);
}
