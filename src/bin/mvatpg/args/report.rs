//! What is reported of a run, and where.

use std::path::{Path, PathBuf};
use std::time::Instant;

use mvatpg::format::{
    PatternFile, write_annotated_statuses, write_atomically, write_fault_statuses,
};
use mvatpg::report::Report;
use mvatpg::{Circuit, Coverage, Error, FaultList, Result, TestSet};

use super::circuit::CircuitArgs;
use super::faults::FaultArgs;
use super::patterns::{PatternOutput, file_to_write};
use crate::{Global, Outcome, output};

#[derive(clap::Args)]
pub(crate) struct PageOutput {
    /// Write a report as one web page that works offline
    #[arg(long, value_name = "FILE", value_parser = side_file, help_heading = "Reports")]
    html: Option<PathBuf>,
}

impl PageOutput {
    pub(crate) fn path(&self) -> Option<&Path> {
        self.html.as_deref()
    }

    pub(crate) fn write(&self, source: &CircuitArgs, report: &Report) -> Result<()> {
        let name = source.path().file_name().filter(|&name| name != "-");
        let title = name.map_or("standard input".into(), |name| name.to_string_lossy());
        self.html.iter().try_for_each(|path| write_atomically(path, report.to_html(&title)))
    }
}

#[derive(clap::Args)]
pub(crate) struct ReportArgs {
    #[command(flatten)]
    pub(crate) page: PageOutput,
    /// Write each fault with its status and its first detecting pattern
    #[arg(long, value_name = "FILE", value_parser = side_file, help_heading = "Reports")]
    status: Option<PathBuf>,
    /// Say in that file why each fault is untestable [default: with a library, --set or --mask]
    #[arg(long, requires = "status", help_heading = "Reports")]
    reasons: bool,
}

/// Refuses, before a long run, a name that could not be written after it.
fn side_file(name: &str) -> Result<PathBuf, String> {
    let path = file_to_write(Some(Path::new(name)))
        .ok_or("give a file; standard output is taken by the result")?;
    match path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        Some(folder) => Err(format!("there is no folder `{}` to write to", folder.display())),
        None if path.is_dir() => Err("that is a folder; give a file".to_owned()),
        None => Ok(path.to_owned()),
    }
}

/// Refuses to write two files to one place, or one over a file that is read.
pub(crate) fn require_distinct(paths: &[Option<&Path>]) -> Result<()> {
    let is_file = |path: &Path| path != "-" && (path.is_file() || !path.exists());
    let mut places = Vec::new();
    for path in paths.iter().flatten().filter(|path| is_file(path)) {
        let place = path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        if place.is_some() && places.contains(&place) {
            return Err(Error::new(format!("`{}` is named for two purposes", path.display()))
                .with_help("give each file to be written a name of its own"));
        }
        places.push(place);
    }
    Ok(())
}

impl ReportArgs {
    /// The statuses may replace the list of the faults, as which they read back.
    pub(crate) fn check(
        &self,
        source: &CircuitArgs,
        faults: &FaultArgs,
        others: &[Option<&Path>],
    ) -> Result<()> {
        require_distinct(&[self.status.as_deref(), faults.technology_file()])?;
        [self.status.as_deref(), faults.path()].into_iter().try_for_each(|list| {
            require_distinct(&[&[Some(source.path()), list, self.page.path()], others].concat())
        })
    }

    pub(crate) fn write_statuses(
        &self,
        circuit: &Circuit,
        faults: &FaultList,
        coverage: &Coverage,
    ) -> Result<()> {
        let write = if self.reasons { write_annotated_statuses } else { write_fault_statuses };
        self.status.iter().try_for_each(|path| write(path, circuit, faults, coverage))
    }
}

/// Prints the summary. The time goes to standard error, so that standard output never varies.
pub(crate) fn print(report: &Report, started: Instant, global: &Global) -> Result<()> {
    if global.json {
        return output::print_json(&serde_json::json!(report));
    }
    output::print(report)?;
    output::remark(time_since(started));
    Ok(())
}

fn time_since(started: Instant) -> String {
    format!("Time: {:.3} s", started.elapsed().as_secs_f64())
}

/// Where a test set goes, with the reports on it.
#[derive(clap::Args)]
pub(crate) struct TestSetOutput {
    #[command(flatten)]
    patterns: PatternOutput,
    #[command(flatten)]
    reports: ReportArgs,
    /// Write the faults behind the lower bound, of which no two share a test, as a fault list
    #[arg(long, value_name = "FILE", value_parser = side_file, help_heading = "Reports")]
    witness: Option<PathBuf>,
}

/// A search that has come to its end.
pub(crate) struct Finished<'a> {
    pub(crate) source: &'a CircuitArgs,
    pub(crate) circuit: &'a Circuit,
    pub(crate) faults: &'a FaultList,
    pub(crate) tests: &'a TestSet,
    pub(crate) report: Report<'a>,
    pub(crate) started: Instant,
}

impl TestSetOutput {
    /// The new set may replace the patterns that it is made from; a report may not.
    pub(crate) fn check(
        &self,
        source: &CircuitArgs,
        faults: &FaultArgs,
        circuit: &Circuit,
        earlier: Option<&Path>,
    ) -> Result<()> {
        for patterns in [self.patterns.path(), earlier] {
            self.reports.check(source, faults, &[patterns, self.witness.as_deref()])?;
        }
        self.patterns.check(circuit)
    }

    /// Writes the patterns first, so that no failure of a report loses them.
    pub(crate) fn deliver(&self, run: &Finished, global: &Global) -> Result<Outcome> {
        let Finished { source, circuit, faults, tests, ref report, started } = *run;
        let file = PatternFile::new(tests.patterns.clone(), Some(tests.responses.clone()));
        self.patterns.write(circuit, &file, global)?;
        self.reports.write_statuses(circuit, faults, &tests.coverage)?;
        self.witness.iter().try_for_each(|path| tests.write_witness(path, circuit, faults))?;
        self.reports.page.write(source, report)?;
        if self.patterns.path().is_some() || global.json {
            print(report, started, global)?;
        } else {
            output::remark(format_args!("{report}{}", time_since(started)));
        }
        let is_whole = tests.coverage.aborted() == 0 && report.wrong_responses() == 0;
        Ok(if is_whole { Outcome::Done } else { Outcome::Shortfall })
    }
}
