//! Synthesis and equivalence.

use mvatpg::form::{self, EquivOptions, SynthOptions, Verdict};
use pyo3::prelude::*;
use serde_json::json;

use crate::circuit::Circuit;
use crate::convert::{Fallible, choice};
use crate::flows::duration;
use crate::job::Job;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct SynthArguments {
    form: String,
    observe: bool,
    minimise: String,
    time_limit: Option<f64>,
}

/// The new circuit, and the rest as JSON.
#[pyfunction]
pub(crate) fn synthesize(
    py: Python,
    job: &Job,
    circuit: &Circuit,
    given: SynthArguments,
) -> Fallible<(Circuit, String)> {
    let mut options = SynthOptions::default();
    (options.observe, options.minimise) = (given.observe, choice("minimise", &given.minimise)?);
    (options.time_limit, options.interrupt) = (duration(given.time_limit), job.interrupt_flag());
    let made =
        job.run(py, || form::synthesize(&circuit.0, choice("form", &given.form)?, &options))?;
    let expressions = Vec::from_iter(made.expressions.iter().map(|it| (&it.output, &it.products)));
    let rest = json!([expressions, made.literals, made.is_minimum, made.to_string()]);
    Ok((made.circuit.into(), rest.to_string()))
}

/// As JSON.
#[pyfunction]
pub(crate) fn equivalence(
    py: Python,
    job: &Job,
    circuits: [Py<Circuit>; 2],
    by_position: bool,
    seed: u64,
    time_limit: Option<f64>,
) -> Fallible<String> {
    let mut options = EquivOptions::default();
    (options.by_position, options.seed) = (by_position, seed);
    (options.time_limit, options.interrupt) = (duration(time_limit), job.interrupt_flag());
    let [first, second] = circuits.each_ref().map(|circuit| &circuit.get().0);
    let result = job.run(py, || form::equivalence(first, second, &options))?;
    let (verdict, inputs, outputs) = match &result.verdict {
        Verdict::Equivalent => ("equivalent", &[][..], &[][..]),
        Verdict::Different(it) => ("different", &it.inputs[..], &it.outputs[..]),
        _ => ("undecided", &[][..], &[][..]),
    };
    Ok(json!([verdict, inputs, outputs, result.to_string()]).to_string())
}
