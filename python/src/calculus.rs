//! Complete test sets, sensitivity, derivatives and cubes.

use std::sync::{Arc, Mutex, PoisonError};

use mvatpg::calculus::{
    self, Budget, Condition as BorrowingCondition, CubeOptions, DCube, GateCubes, InputCube,
};
use mvatpg::form::derive_tests_until;
use mvatpg::{ExplainOptions, Explanation, explain_multiple};
use pyo3::prelude::*;
use self_cell::self_cell;
use serde_json::json;

use crate::circuit::Circuit;
use crate::convert::Fallible;
use crate::faults::members;
use crate::flows::Problem;
use crate::job::Job;

self_cell!(
    struct Posed {
        owner: Arc<mvatpg::Circuit>,
        #[covariant]
        dependent: BorrowingCondition,
    }
);

#[pyclass(frozen, module = "mvatpg._core")]
pub(crate) struct Condition(Posed);

#[pymethods]
impl Condition {
    #[staticmethod]
    fn detects(circuit: &Circuit, faults: Vec<String>) -> Fallible<Self> {
        Self::of(circuit, |it| BorrowingCondition::detects_together(it, members(it, &faults)))
    }

    #[staticmethod]
    fn fully_sensitive(circuit: &Circuit, line: &str, value: Option<u8>) -> Fallible<Self> {
        Self::of(circuit, |it| BorrowingCondition::fully_sensitive(it, line, value))
    }

    #[staticmethod]
    fn derivative(
        circuit: &Circuit,
        changes: Vec<(String, [u8; 2])>,
        output: Option<&str>,
        response: [u8; 2],
    ) -> Fallible<Self> {
        let changes = Vec::from_iter(changes.iter().map(|(line, change)| (line.as_str(), *change)));
        Self::of(circuit, |it| BorrowingCondition::derivative(it, &changes, output, response))
    }

    fn all(&self, py: Python, job: &Job, nodes: Option<usize>) -> Fallible<VectorSet> {
        let set = job.run(py, || self.0.borrow_dependent().all_until(budget(nodes), &job.flag))?;
        Ok(VectorSet(Arc::new(set)))
    }

    fn one(&self, py: Python, job: &Job) -> Fallible<Option<Vec<u8>>> {
        job.run(py, || self.0.borrow_dependent().one_until(&job.flag))
    }

    fn value_vector(&self, py: Python, job: &Job, nodes: Option<usize>) -> Fallible<Vec<u8>> {
        job.run(py, || self.0.borrow_dependent().value_vector(budget(nodes)))
    }
}

impl Condition {
    fn of(
        circuit: &Circuit,
        pose: impl FnOnce(&Arc<mvatpg::Circuit>) -> mvatpg::Result<BorrowingCondition>,
    ) -> Fallible<Self> {
        Ok(Self(Posed::try_new(Arc::clone(&circuit.0), pose)?))
    }
}

fn budget(nodes: Option<usize>) -> Budget {
    nodes.map(Budget::of).unwrap_or_default()
}

#[pyclass(frozen, module = "mvatpg._core")]
pub(crate) struct VectorSet(Arc<calculus::VectorSet>);

#[pymethods]
impl VectorSet {
    /// In decimal, as it may be of any size.
    fn count(&self, py: Python) -> String {
        py.detach(|| self.0.count().to_string())
    }

    fn cube_count(&self, py: Python) -> String {
        py.detach(|| self.0.cube_count().to_string())
    }

    fn contains(&self, vector: &[u8]) -> bool {
        self.0.contains(vector)
    }

    /// Each item is one vector.
    fn vectors(&self) -> Walk {
        self.walk(|set| Box::new(set.vectors().map(|vector| vec![vector])))
    }

    /// Each item has the values of each input.
    fn cubes(&self) -> Walk {
        self.walk(|set| Box::new(set.cubes().map(|cube| cube.values().collect())))
    }

    /// The first cubes as the command prints them, or as products over `names`.
    fn show(&self, limit: usize, names: Option<Vec<String>>) -> Vec<String> {
        let show = |cube: InputCube| match &names {
            Some(names) => cube.product(names.iter().map(String::as_str)),
            None => cube.to_string(),
        };
        self.0.cubes().take(limit).map(show).collect()
    }
}

impl VectorSet {
    fn walk(&self, start: impl FnOnce(&Arc<calculus::VectorSet>) -> Items) -> Walk {
        Walk(Mutex::new(Walking::new(Arc::clone(&self.0), start)))
    }
}

type Items<'a> = Box<dyn Iterator<Item = Vec<Vec<u8>>> + Send + 'a>;

self_cell!(
    struct Walking {
        owner: Arc<calculus::VectorSet>,
        #[not_covariant]
        dependent: Items,
    }
);

/// Goes through a set, which may be far too large to list.
#[pyclass(frozen, module = "mvatpg._core")]
pub(crate) struct Walk(Mutex<Walking>);

#[pymethods]
impl Walk {
    fn take(&self, py: Python, count: usize) -> Vec<Vec<Vec<u8>>> {
        py.detach(|| {
            let mut walking = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            walking.with_dependent_mut(|_, items| items.take(count).collect())
        })
    }
}

/// The tests by the Boolean difference theorems, and as JSON how they were derived.
#[pyfunction]
pub(crate) fn derive(
    py: Python,
    job: &Job,
    circuit: &Circuit,
    fault: &str,
    nodes: Option<usize>,
) -> Fallible<(VectorSet, String)> {
    let it = job.run(py, || derive_tests_until(&circuit.0, fault, budget(nodes), &job.flag))?;
    let steps = json!([it.line_type, it.equations, it.is_direct, it.steps]).to_string();
    Ok((VectorSet(Arc::new(it.tests)), steps))
}

#[pyfunction]
pub(crate) fn fs_detectable(py: Python, job: &Job, problem: Problem) -> Fallible<Vec<bool>> {
    let (circuit, faults) = problem.parts();
    job.run(py, || calculus::fs_detectable_until(circuit, faults, &job.flag))
}

/// As JSON.
#[pyfunction]
pub(crate) fn steps(py: Python, job: &Job, circuit: &Circuit, line: &str) -> Fallible<String> {
    let it = job.run(py, || calculus::sensitivity_steps(&circuit.0, line))?;
    let functions = it.functions.iter().map(|it| json!([it.response, it.products, it.struck]));
    let functions = Vec::from_iter(functions);
    Ok(json!([it.variables, it.line, it.outputs, functions, it.product, it.to_string()])
        .to_string())
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct CubeArguments {
    pins: Vec<usize>,
    mirrors: bool,
    limit: usize,
    node_budget: Option<usize>,
}

/// As JSON.
#[pyfunction]
pub(crate) fn cubes(
    py: Python,
    job: &Job,
    circuit: &Circuit,
    net: &str,
    given: CubeArguments,
) -> Fallible<String> {
    let mut options = CubeOptions::default();
    (options.pins, options.mirrors, options.most_cubes) = (given.pins, given.mirrors, given.limit);
    (options.budget, options.interrupt) = (budget(given.node_budget), job.interrupt_flag());
    let it = job.run(py, || GateCubes::of(&circuit.0, net, &options))?;
    let symbols = |cube: &DCube| Vec::from_iter(cube.coordinates().map(|(_, symbol)| symbol));
    let [singular, directed] =
        [&it.singular, &it.directed].map(|cubes| Vec::from_iter(cubes.iter().map(symbols)));
    Ok(json!([it.gate, it.pins, singular, directed, it.is_complete]).to_string())
}

/// As JSON.
#[pyfunction]
pub(crate) fn explain(
    py: Python,
    job: &Job,
    circuit: &Circuit,
    faults: Vec<String>,
    within: Option<&str>,
    backtracks: Option<u64>,
) -> Fallible<String> {
    let (circuit, mut options) = (&circuit.0, ExplainOptions::default());
    options.within =
        within.map(|text| DCube::parse(circuit, text)).transpose()?.unwrap_or_default();
    options.backtracks = backtracks.unwrap_or(options.backtracks);
    options.interrupt = job.interrupt_flag();
    let found = job.run(py, || explain_multiple(circuit, members(circuit, &faults), &options))?;
    let object = match found {
        Explanation::Test { steps, sequence, test, .. } => {
            let steps = Vec::from_iter(steps.iter().map(|(name, cube)| (name, cube.to_string())));
            json!({
                "status": "detected",
                "steps": steps,
                "sequence": sequence.to_string(),
                "test": test.to_string(),
            })
        }
        Explanation::Untestable(reasons) => json!({ "status": "untestable", "reasons": reasons }),
        _ => json!({ "status": "aborted" }),
    };
    Ok(object.to_string())
}
