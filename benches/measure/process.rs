//! Running a test generator as a whole process, and reading what it reports.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde_json::Value;
use wait4::Wait4;

use crate::{Result, median};

pub struct Contender {
    label: String,
    command: Command,
    read_counts: fn(&str) -> Option<Counts>,
}

#[derive(Clone, Copy)]
pub struct Counts {
    pub patterns: u64,
    pub lower_bound: Option<u64>,
    pub aborted: u64,
}

pub struct Measurement {
    pub label: String,
    pub seconds: f64,
    pub peak_bytes: u64,
    pub counts: Counts,
}

impl Contender {
    pub fn ours(label: &str, circuit: &Path, flags: &str) -> Self {
        Self::build_at(Path::new(env!("CARGO_BIN_EXE_mvatpg")), label, circuit, flags)
    }

    pub fn build_at(program: &Path, label: &str, circuit: &Path, flags: &str) -> Self {
        let mut command = Command::new(program);
        command.arg("generate").arg(circuit).args(["-o", "out.pat", "--json"]);
        command.args(flags.split_whitespace());
        let read_counts = |output: &str| {
            let object: Value = serde_json::from_str(output).ok()?;
            Some(Counts {
                patterns: object["patterns"].as_u64()?,
                lower_bound: object["lower_bound"].as_u64(),
                aborted: object["aborted"].as_u64()?,
            })
        };
        Self { label: format!("mvatpg {label}"), command, read_counts }
    }

    /// Seeded, and with free inputs filled at random.
    pub fn atalanta(program: &Path, circuit: &str) -> Self {
        let mut command = Command::new(program);
        command.args(["-s", "1", "-R", circuit]);
        let read_counts = |output: &str| {
            let after = |label| {
                let line = output.lines().find(|line| line.contains(label))?;
                line.rsplit(':').next()?.trim().parse().ok()
            };
            Some(Counts {
                patterns: after("patterns after compaction")?,
                lower_bound: None,
                aborted: after("aborted faults")?,
            })
        };
        Self { label: "Atalanta".to_owned(), command, read_counts }
    }

    fn run(&mut self, folder: &Path) -> Result<Measurement> {
        let (label, log) = (self.label.clone(), folder.join("stdout"));
        self.command
            .current_dir(folder)
            .stdout(File::create(&log)?)
            .stderr(File::create(folder.join("stderr"))?);
        let start = Instant::now();
        let usage = self.command.spawn().map_err(|error| format!("{label}: {error}"))?.wait4()?;
        let seconds = start.elapsed().as_secs_f64();
        let counts = (self.read_counts)(&fs::read_to_string(log)?).ok_or_else(|| {
            let said = fs::read_to_string(folder.join("stderr")).unwrap_or_default();
            format!("{label} gave no result ({}): {said}", usage.status)
        })?;
        Ok(Measurement { label, seconds, peak_bytes: usage.rusage.maxrss, counts })
    }
}

/// For each contender, its last run with the median time of all.
pub fn take_turns(
    contenders: &mut [Contender],
    folder: &Path,
    runs: u16,
) -> Result<Vec<Measurement>> {
    let mut times = vec![Vec::new(); contenders.len()];
    let mut last = Vec::new();
    for _ in 0..runs {
        last =
            contenders.iter_mut().map(|contender| contender.run(folder)).collect::<Result<_>>()?;
        times
            .iter_mut()
            .zip(&last)
            .for_each(|(times, run): (_, &Measurement)| times.push(run.seconds));
    }
    Ok(last
        .into_iter()
        .zip(times)
        .map(|(run, times)| Measurement { seconds: median(times), ..run })
        .collect())
}
