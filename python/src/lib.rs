//! `mvatpg._core`: the library behind the Python package.
//!
//! It takes and gives plain data. The classes that users see, their defaults and their docstrings
//! are in `python/mvatpg`, and `_core.pyi` there has the types of all that is here.

mod builder;
mod calculus;
mod circuit;
mod convert;
mod faults;
mod flows;
mod forms;
mod job;
mod keywords;
mod outcome;
mod patterns;
mod simulators;

/// The native part of mvatpg. It is not supported API.
#[pyo3::pymodule]
mod _core {
    use std::ffi::OsString;

    use mvatpg::ApiName;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::builder::Builder;
    #[pymodule_export]
    use crate::calculus::{
        Condition, VectorSet, Walk, cubes, derive, explain, fs_detectable, steps,
    };
    #[pymodule_export]
    use crate::circuit::Circuit;
    #[pymodule_export]
    use crate::faults::Faults;
    #[pymodule_export]
    use crate::flows::{compact, diagnose, generate};
    #[pymodule_export]
    use crate::forms::{equivalence, synthesize};
    #[pymodule_export]
    use crate::job::Job;
    #[pymodule_export]
    use crate::outcome::Outcome;
    #[pymodule_export]
    use crate::patterns::{read_patterns, write_patterns, write_text};
    #[pymodule_export]
    use crate::simulators::{FaultSimulator, Simulator};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command(arguments: Vec<OsString>) -> u8 {
        mvatpg_command::exit_status(arguments)
    }

    #[pymodule_init]
    fn init(_module: &Bound<PyModule>) -> PyResult<()> {
        ApiName::spell_with(crate::keywords::spell);
        Ok(())
    }
}
