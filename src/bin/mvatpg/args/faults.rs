//! The faults to work on.

use std::path::{Path, PathBuf};

use mvatpg::diagnose::{PAIR_SEPARATOR, members};
use mvatpg::technology::Technology;
use mvatpg::{Circuit, Cycles, FaultList, FaultModel, Result};
use serde_json::{Value, json};

use crate::{output, verbose};

// A struct with a flattened field gets no group unless its members are named.
#[derive(clap::Args)]
#[group(args = ["faults", "fault_list", "technology", "bridges", "defects"])]
pub(crate) struct FaultArgs {
    /// A list of stuck, shift, window, change, all (the first three), transition, row, static-defect,
    /// dynamic-defect, short, open, or single kinds such as sa0 and map0022 [default: stuck, unless a file gives faults]
    #[arg(long, value_name = "KINDS", help_heading = "Faults")]
    faults: Option<FaultModel>,
    /// Only the faults that this file names, one on each line
    #[arg(long, value_name = "FILE", conflicts_with = "faults", help_heading = "Faults")]
    fault_list: Option<PathBuf>,
    /// Each kind of gate has its own faults: ternary-mos, current-mode, or a TOML file
    #[arg(long, value_name = "NAME|FILE", conflicts_with_all = ["faults", "fault_list"], help_heading = "Faults")]
    technology: Option<PathBuf>,
    /// Add bridges between the pairs of nets in this file
    #[arg(long, value_name = "FILE", conflicts_with = "fault_list", help_heading = "Faults")]
    bridges: Option<PathBuf>,
    #[command(flatten)]
    defects: DefectArgs,
}

#[derive(clap::Args)]
pub(crate) struct DefectArgs {
    /// The wrong rows of each defect of cells or gates, for every instance; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Faults")]
    defects: Vec<PathBuf>,
}

impl DefectArgs {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.defects.iter().map(PathBuf::as_path)
    }

    pub(crate) fn apply(&self, circuit: &mut Circuit) -> Result<()> {
        self.paths().try_for_each(|path| circuit.read_defects(path).map(output::notes))
    }
}

impl FaultArgs {
    /// The files that the faults come from.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        let technology = self.technology.as_deref().filter(|path| path.is_file());
        let files = [self.fault_list.as_deref(), technology, self.bridges.as_deref()];
        files.into_iter().flatten().chain(self.defects.paths())
    }

    /// Gives the circuit the defects, and as many cycles as the faults take.
    pub(crate) fn list(&self, circuit: &mut Circuit) -> Result<FaultList> {
        self.defects.apply(circuit)?;
        let faults = match &self.fault_list {
            Some(path) => FaultList::read(path, circuit)?,
            None => self.union(circuit)?,
        };
        fit_cycles(circuit, &faults)?;
        verbose::end_phase("fault list", &[("faults", &faults.len())]);
        Ok(faults)
    }

    fn union(&self, circuit: &Circuit) -> Result<FaultList> {
        let adds_defects = !self.defects.defects.is_empty()
            && !self.faults.as_ref().is_some_and(FaultModel::has_defects);
        let lists = [
            self.faults.as_ref().map(|model| FaultList::new(circuit, model)),
            self.technology.as_ref().map(|path| Technology::load(path)?.faults(circuit)),
            self.bridges.as_ref().map(|path| FaultList::read_bridges(path, circuit)),
            adds_defects.then(|| FaultList::new(circuit, &"defect".parse()?)),
        ];
        let union = lists.into_iter().flatten().reduce(|all, next| all?.union(circuit, &next?));
        union.unwrap_or_else(|| FaultList::new(circuit, &FaultModel::default()))
    }
}

/// Makes patterns take two cycles if these faults do.
pub(crate) fn fit_cycles(circuit: &mut Circuit, faults: &FaultList) -> Result<()> {
    if faults.need_two_cycles()? && circuit.cycles() == Cycles::One {
        circuit.set_cycles(Cycles::Two)?;
    }
    Ok(())
}

/// Faults that are present at once, as `tests` and `explain` are given them.
pub(crate) struct MultipleFault<'a> {
    pub(crate) members: Vec<&'a str>,
}

impl<'a> MultipleFault<'a> {
    pub(crate) fn of(circuit: &Circuit, names: &'a [String]) -> Self {
        Self { members: names.iter().flat_map(|name| members(circuit, name)).collect() }
    }

    pub(crate) fn name(&self) -> String {
        self.members.join(PAIR_SEPARATOR)
    }

    /// The fields that name it in the JSON.
    pub(crate) fn fields(&self) -> Value {
        match self.members.len() {
            1 => json!({ "fault": self.name() }),
            _ => json!({ "fault": self.name(), "faults": self.members }),
        }
    }
}
