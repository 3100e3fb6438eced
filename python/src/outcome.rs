//! The result of a run, and the reports on it.

use std::sync::Arc;

use mvatpg::diagnose::{Diagnosis, Resolution};
use mvatpg::double::DoubleFaults;
use mvatpg::format::{PatternFile, fault_statuses};
use mvatpg::report::Report;
use mvatpg::{Circuit, Coverage, FaultList, FaultStatus, TestSet, UntestableReason};
use pyo3::prelude::*;

use crate::convert::{Fallible, RowsOut, rows_out};
use crate::job::Job;

#[pyclass(frozen, module = "mvatpg._core")]
pub(crate) struct Outcome {
    pub(crate) circuit: Arc<Circuit>,
    pub(crate) faults: Arc<FaultList>,
    pub(crate) subject: Subject,
}

pub(crate) enum Subject {
    Generation {
        tests: TestSet,
        given: Option<PatternFile>,
        pairs: Option<DoubleFaults>,
        resolution: Option<Resolution>,
    },
    Compaction(TestSet, PatternFile),
    Grading(Coverage, PatternFile),
    Diagnosis(Diagnosis),
}

/// Status, first detecting pattern, and the reason why it is untestable.
type StatusRow = (&'static str, Option<u32>, Option<&'static str>);

#[pymethods]
impl Outcome {
    /// The object that `--json` prints, and the summary.
    fn summary(&self, py: Python, job: &Job) -> Fallible<(String, String)> {
        job.run(py, || self.report().map(|it| (serde_json::json!(it).to_string(), it.to_string())))
    }

    /// As JSON.
    fn by_instance(&self, py: Python, job: &Job) -> Fallible<String> {
        job.run(py, || {
            Ok(serde_json::json!(Vec::from_iter(self.report()?.by_instance())).to_string())
        })
    }

    fn html(&self, py: Python, job: &Job, title: &str) -> Fallible<String> {
        job.run(py, || Ok(self.report()?.to_html(title)))
    }

    fn status_file(&self, py: Python, job: &Job, reasons: bool) -> Fallible<String> {
        job.run(py, || fault_statuses(&self.circuit, &self.faults, self.coverage(), reasons))
    }

    fn statuses(&self) -> Vec<StatusRow> {
        let row = |(fault, &status): (usize, &FaultStatus)| {
            let first = if let FaultStatus::Detected(first) = status { Some(first) } else { None };
            (status.name(), first, self.coverage().reason(fault).map(UntestableReason::name))
        };
        self.coverage().statuses().iter().enumerate().map(row).collect()
    }

    fn curve(&self, patterns: usize) -> Vec<usize> {
        self.coverage().curve(patterns)
    }

    /// Of a set that was made: its patterns, responses and witness, and whether it was cut short.
    fn test_set(&self) -> Option<(RowsOut, RowsOut, &[usize], bool)> {
        let (Subject::Generation { tests, .. } | Subject::Compaction(tests, _)) = &self.subject
        else {
            return None;
        };
        let [patterns, responses] = [&tests.patterns, &tests.responses].map(rows_out);
        Some((patterns, responses, &tests.witness, tests.is_cut_short))
    }
}

impl Outcome {
    fn coverage(&self) -> &Coverage {
        match &self.subject {
            Subject::Generation { tests, .. } | Subject::Compaction(tests, _) => &tests.coverage,
            Subject::Grading(coverage, _) => coverage,
            Subject::Diagnosis(diagnosis) => &diagnosis.coverage,
        }
    }

    fn report(&self) -> mvatpg::Result<Report<'_>> {
        let (circuit, faults) = (&*self.circuit, &*self.faults);
        match &self.subject {
            Subject::Generation { tests, given, pairs, resolution } => {
                let mut report = Report::of_tests(circuit, faults, tests)?;
                pairs.iter().for_each(|pairs| report.set_double_faults(pairs.clone()));
                resolution.iter().for_each(|found| report.set_resolution(found.clone()));
                given.iter().try_for_each(|given| report.set_given(given)).map(|()| report)
            }
            Subject::Compaction(tests, given) => {
                Report::of_compaction(circuit, faults, given, tests)
            }
            Subject::Grading(coverage, PatternFile { patterns, responses, .. }) => {
                Report::of_grading(circuit, faults, patterns, responses.as_ref(), coverage)
            }
            Subject::Diagnosis(diagnosis) => Report::of_diagnosis(circuit, faults, diagnosis),
        }
    }
}
