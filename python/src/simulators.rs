//! The two simulators, each with the circuit that it borrows.

use std::sync::Arc;

use mvatpg::{
    FaultSimulator as BorrowingFaultSimulator, GradeOptions, Simulator as BorrowingSimulator,
};
use pyo3::prelude::*;
use self_cell::self_cell;

use crate::circuit::Circuit;
use crate::convert::{Fallible, Rows, RowsOut, rows_out};
use crate::faults::Faults;
use crate::flows::{Given, Problem};
use crate::job::Job;
use crate::outcome::{Outcome, Subject};

self_cell!(
    struct Responding {
        owner: Arc<mvatpg::Circuit>,
        #[covariant]
        dependent: BorrowingSimulator,
    }
);

#[pyclass(frozen, module = "mvatpg._core")]
pub(crate) struct Simulator(Responding);

#[pymethods]
impl Simulator {
    #[new]
    fn new(py: Python, job: &Job, circuit: &Circuit, injected: &Faults) -> Fallible<Self> {
        job.run(py, || {
            Responding::try_new(Arc::clone(&circuit.0), |circuit| {
                BorrowingSimulator::with_faults(circuit, &injected.list)
            })
        })
        .map(Self)
    }

    fn responses(&self, py: Python, job: &Job, patterns: Rows) -> Fallible<RowsOut> {
        job.run(py, || {
            let simulator = self.0.borrow_dependent();
            Ok(rows_out(&simulator.responses_until(&patterns.patterns()?, &job.flag)?))
        })
    }
}

self_cell!(
    struct Grading {
        owner: Problem,
        #[not_covariant]
        dependent: BorrowingFaultSimulator,
    }
);

#[pyclass(frozen, module = "mvatpg._core")]
pub(crate) struct FaultSimulator(Grading);

#[pymethods]
impl FaultSimulator {
    #[new]
    fn new(py: Python, job: &Job, problem: Problem) -> Fallible<Self> {
        job.run(py, || {
            Grading::try_new(problem, |it| BorrowingFaultSimulator::new(it.parts().0, it.parts().1))
        })
        .map(Self)
    }

    /// If it `is_strobed`, only the values that the given responses have are compared.
    fn grade(&self, py: Python, job: &Job, given: Given, is_strobed: bool) -> Fallible<Outcome> {
        let file = given.file()?;
        let options = options(job, &file, is_strobed);
        let coverage =
            job.run(py, || self.0.with_dependent(|_, it| it.grade_with(&file.patterns, &options)))?;
        Ok(self.0.borrow_owner().outcome(Subject::Grading(coverage, file)))
    }

    /// A row for each fault, with the bit of pattern `p` in byte `p / 8`.
    fn detections(
        &self,
        py: Python,
        job: &Job,
        given: Given,
        is_strobed: bool,
    ) -> Fallible<RowsOut> {
        let file = given.file()?;
        let options = options(job, &file, is_strobed);
        job.run(py, || {
            let matrix =
                self.0.with_dependent(|_, it| it.detections_with(&file.patterns, &options))?;
            let words = (0..matrix.fault_count()).flat_map(|fault| matrix.row(fault));
            let bytes = words.flat_map(|word| word.to_le_bytes()).collect();
            Ok((bytes, matrix.fault_count(), 8 * matrix.pattern_count().div_ceil(64)))
        })
    }
}

fn options(job: &Job, file: &mvatpg::format::PatternFile, is_strobed: bool) -> GradeOptions {
    let mut options = GradeOptions::default();
    (options.interrupt, options.observer) = (job.interrupt_flag(), job.observer());
    options.compared = file.responses.as_ref().filter(|_| is_strobed).cloned();
    options
}
