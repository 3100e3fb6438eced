//! The faults to work on.

use std::path::{Path, PathBuf};

use mvatpg::technology::Technology;
use mvatpg::{Circuit, FaultList, FaultModel, Result};

use crate::verbose;

#[derive(clap::Args)]
pub(crate) struct FaultArgs {
    /// The faults on every line: a list of stuck, shift, window, change, all (the first three), or
    /// single kinds such as sa0 and map0022 [default: stuck]
    #[arg(long, value_name = "KINDS", help_heading = "Faults")]
    faults: Option<FaultModel>,
    /// Only the faults that this file names, one on each line
    #[arg(long, value_name = "FILE", conflicts_with = "faults", help_heading = "Faults")]
    fault_list: Option<PathBuf>,
    /// Each kind of gate has its own faults: ternary-mos, current-mode, or a TOML file
    #[arg(long, value_name = "NAME|FILE", conflicts_with_all = ["faults", "fault_list"], help_heading = "Faults")]
    technology: Option<PathBuf>,
}

impl FaultArgs {
    /// The file that the faults come from.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.fault_list.as_deref().or(self.technology.as_deref().filter(|path| path.is_file()))
    }

    pub(crate) fn list(&self, circuit: &Circuit) -> Result<FaultList> {
        let faults = match (&self.fault_list, &self.technology) {
            (Some(path), _) => FaultList::read(path, circuit),
            (None, Some(technology)) => Technology::load(technology)?.faults(circuit),
            (None, None) => FaultList::new(circuit, &self.faults.clone().unwrap_or_default()),
        }?;
        verbose::end_phase("fault list", &[("faults", &faults.len())]);
        Ok(faults)
    }
}
