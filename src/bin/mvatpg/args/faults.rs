//! The faults to work on.

use std::path::{Path, PathBuf};

use mvatpg::{Circuit, FaultList, FaultModel, Result};

#[derive(clap::Args)]
pub(crate) struct FaultArgs {
    /// The faults on every line: a list of stuck, shift, window, change, all (the first three), or
    /// single kinds such as sa0 and map0022 [default: stuck]
    #[arg(long, value_name = "KINDS", help_heading = "Faults")]
    faults: Option<FaultModel>,
    /// Only the faults that this file names, one on each line
    #[arg(long, value_name = "FILE", conflicts_with = "faults", help_heading = "Faults")]
    fault_list: Option<PathBuf>,
}

impl FaultArgs {
    pub(crate) fn path(&self) -> Option<&Path> {
        self.fault_list.as_deref()
    }

    pub(crate) fn list(&self, circuit: &Circuit) -> Result<FaultList> {
        match &self.fault_list {
            Some(path) => FaultList::read(path, circuit),
            None => FaultList::new(circuit, &self.faults.clone().unwrap_or_default()),
        }
    }
}
