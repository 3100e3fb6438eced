//! Making and listing faults.

use std::path::PathBuf;
use std::sync::Arc;

use mvatpg::FaultList;
use mvatpg::technology::Technology;
use mvatpg::view::Fault;
use pyo3::prelude::*;

use crate::circuit::{Circuit, Source};
use crate::convert::Fallible;
use crate::job::Job;

/// A list, and the circuit that it was made for.
#[pyclass(frozen, module = "mvatpg._core")]
pub(crate) struct Faults {
    circuit: Arc<mvatpg::Circuit>,
    pub(crate) list: Arc<FaultList>,
}

/// Name, line, kind, family, value map, class and pins.
type FaultRow = (String, usize, String, &'static str, Option<Vec<u8>>, usize, Option<String>);

#[pymethods]
impl Faults {
    #[staticmethod]
    fn of_model(py: Python, job: &Job, circuit: &Circuit, model: &str) -> Fallible<Self> {
        Self::made(py, job, &circuit.0, |it| FaultList::new(it, &model.parse()?))
    }

    #[staticmethod]
    fn of_technology(py: Python, job: &Job, circuit: &Circuit, path: PathBuf) -> Fallible<Self> {
        Self::made(py, job, &circuit.0, |it| Technology::load(path)?.faults(it))
    }

    /// A name may be that of several at once, as a diagnosis gives it.
    #[staticmethod]
    fn named(py: Python, job: &Job, circuit: &Circuit, names: Vec<String>) -> Fallible<Self> {
        Self::made(py, job, &circuit.0, |it| FaultList::named(it, members(it, &names)))
    }

    #[staticmethod]
    fn read(py: Python, job: &Job, circuit: &Circuit, source: Source) -> Fallible<Self> {
        Self::made(py, job, &circuit.0, |it| match source {
            Source::Text { text } => FaultList::parse(&text, it),
            Source::File { path } => FaultList::read(path, it),
        })
    }

    #[staticmethod]
    fn read_bridges(py: Python, job: &Job, circuit: &Circuit, source: Source) -> Fallible<Self> {
        Self::made(py, job, &circuit.0, |it| match source {
            Source::Text { text } => FaultList::parse_bridges(&text, it),
            Source::File { path } => FaultList::read_bridges(path, it),
        })
    }

    fn select(&self, py: Python, job: &Job, indices: Vec<usize>) -> Fallible<Self> {
        Self::made(py, job, &self.circuit, |it| self.list.view(it)?.select(indices))
    }

    fn union(&self, py: Python, job: &Job, other: &Self) -> Fallible<Self> {
        Self::made(py, job, &self.circuit, |it| self.list.union(it, &other.list))
    }

    fn __len__(&self) -> usize {
        self.list.len()
    }

    fn notes(&self) -> &[String] {
        self.list.notes()
    }

    fn need_two_cycles(&self) -> Fallible<bool> {
        Ok(self.list.need_two_cycles()?)
    }

    fn require_for(&self, circuit: &Circuit) -> Fallible<()> {
        Ok(self.list.view(&circuit.0).map(drop)?)
    }

    fn rows(&self, py: Python, job: &Job) -> Fallible<Vec<FaultRow>> {
        job.run(py, || {
            let view = self.list.view(&self.circuit)?;
            let classes = view.classes();
            let row = |(it, pins): (Fault, _)| {
                let (map, class) =
                    (it.value_map().map(<[u8]>::to_vec), classes.class_of(it.index()));
                (it.name(), it.line().index(), it.kind_name(), it.family(), map, class, pins)
            };
            Ok(view.iter().zip(self.list.pins(&self.circuit)).map(row).collect())
        })
    }

    fn find(&self, name: &str) -> Fallible<usize> {
        Ok(self.list.view(&self.circuit)?.find(name)?.index())
    }
}

impl Faults {
    fn made(
        py: Python,
        job: &Job,
        circuit: &Arc<mvatpg::Circuit>,
        make: impl FnOnce(&mvatpg::Circuit) -> mvatpg::Result<FaultList> + Send,
    ) -> Fallible<Self> {
        let list = job.run(py, || make(circuit))?;
        Ok(Self { circuit: Arc::clone(circuit), list: Arc::new(list) })
    }
}

pub(crate) fn members<'a>(circuit: &mvatpg::Circuit, names: &'a [String]) -> Vec<&'a str> {
    names.iter().flat_map(|name| mvatpg::diagnose::members(circuit, name)).collect()
}
