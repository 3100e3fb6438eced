//! What is reported of a run, and where.

use std::path::{Path, PathBuf};
use std::time::Instant;

use mvatpg::format::{PatternFile, StagedFiles, fault_statuses};
use mvatpg::report::Report;
use mvatpg::shard::Shard;
use mvatpg::{Circuit, Coverage, FaultList, Result, TestSet};

use super::circuit::CircuitArgs;
use super::faults::FaultArgs;
use super::outputs::{self, file_to_write};
use super::patterns::PatternOutput;
use crate::{Global, Outcome, output};

#[derive(clap::Args)]
pub(crate) struct PageOutput {
    /// Write a report as one web page that works offline
    #[arg(long, value_name = "FILE", value_parser = side_file, help_heading = "Reports")]
    html: Option<PathBuf>,
}

impl PageOutput {
    pub(crate) fn check<'a>(&'a self, inputs: &[&Path], others: &[&'a Path]) -> Result<()> {
        self.html.iter().for_each(|it| outputs::note_extension(it, "a web page", &["html", "htm"]));
        outputs::check(others.iter().copied().chain(self.html.as_deref()), inputs)
    }

    pub(crate) fn stage(
        &self,
        source: &CircuitArgs,
        report: &Report,
        staged: &mut StagedFiles,
    ) -> Result<()> {
        let name = source.path().file_name().filter(|&name| name != "-");
        let title = name.map_or("standard input".into(), |name| name.to_string_lossy());
        self.html.iter().try_for_each(|path| staged.add(path, report.to_html(&title)))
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
    /// Give the coverage of each single kind, such as sa0 and shift+2, and not of each family
    #[arg(long, help_heading = "Reports")]
    by_kind: bool,
    /// Also give the coverage of each instance of a module
    #[arg(long, help_heading = "Reports")]
    by_instance: bool,
}

fn side_file(name: &str) -> Result<PathBuf, &'static str> {
    let path = file_to_write(Some(Path::new(name)));
    match path.ok_or("give a file; standard output is taken by the result")? {
        path if path.is_dir() => Err("that is a folder; give a file"),
        path => Ok(path.to_owned()),
    }
}

/// The files of the circuit, of the faults and of the patterns.
pub(crate) fn inputs<'a>(
    source: &'a CircuitArgs,
    faults: &'a FaultArgs,
    patterns: Option<&'a Path>,
) -> Vec<&'a Path> {
    source.files().into_iter().chain(faults.paths()).chain(patterns).collect()
}

impl ReportArgs {
    /// `list` is one more fault list that is written.
    pub(crate) fn check(&self, inputs: &[&Path], list: Option<&Path>) -> Result<()> {
        let lists: Vec<_> = self.status.as_deref().into_iter().chain(list).collect();
        lists.iter().for_each(|path| outputs::note_extension(path, "a fault list in text", &[]));
        self.page.check(inputs, &lists)
    }

    pub(crate) fn choose_rows(&self, report: &mut Report) {
        if self.by_kind {
            report.show_single_kinds();
        }
        if self.by_instance {
            report.show_instances();
        }
    }

    pub(crate) fn stage_statuses(
        &self,
        circuit: &Circuit,
        faults: &FaultList,
        coverage: &Coverage,
        staged: &mut StagedFiles,
    ) -> Result<()> {
        let Some(path) = &self.status else { return Ok(()) };
        staged.add(path, fault_statuses(circuit, faults, coverage, self.reasons)?)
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

/// Times differ from run to run, so they are in the JSON only if asked for.
fn with_times(report: &Report, tests: &TestSet) -> serde_json::Value {
    let mut object = serde_json::json!(report);
    for (index, phase) in tests.phases.iter().enumerate() {
        object["phases"][index]["seconds"] = phase.time.as_secs_f64().into();
    }
    object
}

fn time_since(started: Instant) -> String {
    format!("Time: {:.3} s", started.elapsed().as_secs_f64())
}

// Where a test set goes, with the reports on it.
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
    /// If `faults` are those of a shard: which, and of what list.
    pub(crate) shard: Option<(Shard, &'a FaultList)>,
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
        self.check_beside(inputs(source, faults, None), circuit, earlier)
    }

    /// The same, where nothing may replace `inputs`.
    pub(crate) fn check_beside(
        &self,
        inputs: Vec<&Path>,
        circuit: &Circuit,
        earlier: Option<&Path>,
    ) -> Result<()> {
        self.patterns.check(circuit, inputs.clone(), earlier)?;
        let mut taken: Vec<_> = inputs.into_iter().chain(earlier).collect();
        taken.extend(self.patterns.path());
        self.reports.check(&taken, self.witness.as_deref())
    }

    pub(crate) fn deliver(&self, mut run: Finished, global: &Global) -> Result<Outcome> {
        self.reports.choose_rows(&mut run.report);
        let Finished { source, circuit, faults, tests, ref report, started, shard } = run;
        let file = PatternFile::new(tests.patterns.clone(), Some(tests.responses.clone()));
        let mut staged = StagedFiles::default();
        self.patterns.stage(circuit, &file, global, &mut staged)?;
        match shard.zip(self.reports.status.as_ref()) {
            Some(((shard, all), path)) => {
                staged.add(path, shard.statuses(circuit, all, &tests.coverage)?)?
            }
            None => self.reports.stage_statuses(circuit, faults, &tests.coverage, &mut staged)?,
        }
        if let Some(path) = &self.witness {
            staged.add(path, tests.witness_text(circuit, faults)?)?;
        }
        self.reports.page.stage(source, report, &mut staged)?;
        staged.commit_after(|| {
            if global.json && global.verbose {
                return output::print_json(&with_times(report, tests));
            }
            if self.patterns.path().is_some() || global.json {
                return print(report, started, global);
            }
            output::remark(format_args!("{report}{}", time_since(started)));
            Ok(())
        })?;
        let is_whole = tests.coverage.aborted() == 0 && report.wrong_responses() == 0;
        Ok(if is_whole { Outcome::Done } else { Outcome::Shortfall })
    }
}
