//! Generation, compaction and diagnosis.

use std::sync::Arc;
use std::time::Duration;

use mvatpg::Options;
use mvatpg::diagnose::{DiagnoseOptions, generate_diagnostic};
use mvatpg::double::{generate_double, generate_double_diagnostic};
use mvatpg::format::PatternFile;
use pyo3::prelude::*;

use crate::circuit::Circuit;
use crate::convert::{Fallible, Rows, choice, optional_patterns};
use crate::faults::Faults;
use crate::job::Job;
use crate::outcome::{Outcome, Subject};

/// A circuit with the faults to work on.
#[derive(FromPyObject)]
pub(crate) struct Problem(Py<Circuit>, Py<Faults>);

impl Problem {
    pub(crate) fn parts(&self) -> (&mvatpg::Circuit, &mvatpg::FaultList) {
        (&self.0.get().0, &self.1.get().list)
    }

    pub(crate) fn outcome(&self, subject: Subject) -> Outcome {
        Outcome {
            circuit: Arc::clone(&self.0.get().0),
            faults: Arc::clone(&self.1.get().list),
            subject,
        }
    }
}

/// Patterns, and any responses that came with them.
#[derive(FromPyObject)]
pub(crate) struct Given(Rows, Option<Rows>);

impl Given {
    pub(crate) fn file(&self) -> mvatpg::Result<PatternFile> {
        Ok(PatternFile::new(self.0.patterns()?, optional_patterns(&self.1)?))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Search {
    effort: String,
    seed: u64,
    time_limit: Option<f64>,
    keep_x: bool,
    detect: usize,
}

impl Search {
    fn options(&self, job: &Job) -> mvatpg::Result<Options> {
        let mut options = Options::default();
        (options.effort, options.seed) = (choice("effort", &self.effort)?, self.seed);
        (options.keep_dont_cares, options.detections) = (self.keep_x, self.detect);
        (options.interrupt, options.observer) = (job.interrupt_flag(), job.observer());
        options.time_limit = duration(self.time_limit);
        Ok(options)
    }
}

/// Python has refused a negative time. One that is too long to hold is as good as the longest.
pub(crate) fn duration(seconds: Option<f64>) -> Option<Duration> {
    seconds.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Generation {
    method: String,
    start_from: Option<Given>,
    backtracks: Option<u64>,
    random_first: bool,
    diagnostic: bool,
    double_faults: bool,
}

#[pyfunction]
pub(crate) fn generate(
    py: Python,
    job: &Job,
    problem: Problem,
    search: Search,
    asked: Generation,
) -> Fallible<Outcome> {
    let given = asked.start_from.as_ref().map(Given::file).transpose()?;
    let mut options = search.options(job)?;
    (options.method, options.random_first) = (choice("method", &asked.method)?, asked.random_first);
    options.backtracks = asked.backtracks.unwrap_or(options.backtracks);
    options.start_from = given.as_ref().map(|file| file.patterns.clone());
    let ((circuit, faults), options) = (problem.parts(), &options);
    let (tests, pairs, resolution) =
        job.run(py, || match (asked.double_faults, asked.diagnostic) {
            (false, false) => mvatpg::generate(circuit, faults, options).map(|it| (it, None, None)),
            (false, true) => {
                generate_diagnostic(circuit, faults, options).map(|it| (it.0, None, Some(it.1)))
            }
            (true, false) => {
                generate_double(circuit, faults, options).map(|it| (it.0, Some(it.1), None))
            }
            (true, true) => generate_double_diagnostic(circuit, faults, options)
                .map(|it| (it.0, Some(it.1), Some(it.2))),
        })?;
    Ok(problem.outcome(Subject::Generation { tests, given, pairs, resolution }))
}

#[pyfunction]
pub(crate) fn compact(
    py: Python,
    job: &Job,
    problem: Problem,
    search: Search,
    given: Given,
) -> Fallible<Outcome> {
    let ((circuit, faults), given, options) =
        (problem.parts(), given.file()?, search.options(job)?);
    let tests = job.run(py, || mvatpg::compact(circuit, faults, &given.patterns, &options))?;
    Ok(problem.outcome(Subject::Compaction(tests, given)))
}

#[pyfunction]
pub(crate) fn diagnose(
    py: Python,
    job: &Job,
    problem: Problem,
    seen: (Rows, Rows),
    candidates: usize,
    pair_tries: Option<usize>,
) -> Fallible<Outcome> {
    let mut options = DiagnoseOptions::default();
    (options.candidates, options.pair_tries) = (candidates, pair_tries);
    (options.interrupt, options.observer) = (job.interrupt_flag(), job.observer());
    let ((circuit, faults), patterns, observed) =
        (problem.parts(), seen.0.patterns()?, seen.1.patterns()?);
    let diagnosis = job
        .run(py, || mvatpg::diagnose::diagnose(circuit, faults, &patterns, &observed, &options))?;
    Ok(problem.outcome(Subject::Diagnosis(diagnosis)))
}
