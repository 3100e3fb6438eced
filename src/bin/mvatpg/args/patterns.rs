//! Pattern files to read and write.

use std::path::{Path, PathBuf};

use mvatpg::format::{
    Digits, Dut, PatternFile, PatternFormat, PatternOptions, PatternReading, StagedFiles,
};
use mvatpg::{Circuit, Patterns, Result};

use super::outputs::{self, file_to_write};
use crate::{Global, output};

// How a pattern file is read.
#[derive(clap::Args)]
pub(crate) struct PatternReader {
    /// The digits of ternary nets in patterns that do not show which they have [default: plain]
    #[arg(long, value_enum)]
    digits: Option<Digits>,
}

impl PatternReader {
    pub(crate) fn read(&self, path: &Path, circuit: &Circuit) -> Result<PatternFile> {
        self.read_observed(path, None, circuit)
    }

    /// As [`Self::read`], with the responses changed by a tester's log of `failures`.
    pub(crate) fn read_observed(
        &self,
        path: &Path,
        failures: Option<&Path>,
        circuit: &Circuit,
    ) -> Result<PatternFile> {
        let mut options = self.options();
        options.failures = failures.map(Path::to_owned);
        let reading = PatternFile::read_with(path, circuit, &options)?;
        output::notes(reading.notes);
        Ok(reading.file)
    }

    fn options(&self) -> PatternOptions {
        let mut options = PatternOptions::default();
        options.digits = self.digits;
        options
    }
}

// The pattern file to read.
#[derive(clap::Args)]
pub(crate) struct PatternInput {
    /// The patterns, in any supported format; - is standard input
    #[arg(value_name = "PATTERNS")]
    patterns: PathBuf,
    #[command(flatten)]
    reader: PatternReader,
}

impl PatternInput {
    pub(crate) fn path(&self) -> &Path {
        &self.patterns
    }

    pub(crate) fn read(&self, circuit: &Circuit) -> Result<PatternFile> {
        self.reader.read(&self.patterns, circuit)
    }

    /// As [`Self::read`], but the circuit takes two cycles, or holds its inputs, if the file does.
    pub(crate) fn read_any_cycles(&self, circuit: &mut Circuit) -> Result<PatternReading> {
        let mut options = self.reader.options();
        options.detect_cycles = true;
        let reading = PatternFile::read_with(&self.patterns, circuit, &options)?;
        output::notes(&reading.notes);
        circuit.set_cycles(reading.cycles)?;
        Ok(reading)
    }
}

// Where patterns go, and in what form.
#[derive(clap::Args)]
pub(crate) struct PatternOutput {
    /// The pattern file to write, in the format that its extension names [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format of the patterns, whatever the extension
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Option<PatternFormat>,
    /// The Verilog that a testbench fits [default: source with a Liberty or Verilog library or --scan, else converted]
    #[arg(long, value_enum)]
    dut: Option<Dut>,
}

impl PatternOutput {
    /// The file that patterns go to; none for standard output.
    pub(crate) fn path(&self) -> Option<&Path> {
        file_to_write(self.output.as_deref())
    }

    /// Refuses, before a long run, what could not be written after it. The patterns may replace
    /// the set that they are `updating`, if they can be read back.
    pub(crate) fn check<'a>(
        &self,
        circuit: &Circuit,
        mut inputs: Vec<&'a Path>,
        updating: Option<&'a Path>,
    ) -> Result<()> {
        let is_final = matches!(self.format(), PatternFormat::Testbench | PatternFormat::Spice);
        inputs.extend(updating.filter(|_| is_final));
        outputs::check(self.path(), &inputs)?;
        if let (Some(path), None, PatternFormat::Pat) = (self.path(), self.to, self.format()) {
            outputs::note_extension(path, "a .pat file; see --to", &[]);
        }
        self.text(circuit, &PatternFile::new(Patterns::new(circuit.column_count()), None)).map(drop)
    }

    /// Stages the file, or else standard output unless `--json` has claimed that.
    pub(crate) fn stage(
        &self,
        circuit: &Circuit,
        file: &PatternFile,
        global: &Global,
        staged: &mut StagedFiles,
    ) -> Result<()> {
        output::notes(self.caveat(circuit));
        match self.path() {
            None if global.json => Ok(()),
            path => {
                let (text, notes) = self.text(circuit, file)?;
                output::notes(notes);
                staged.add(path.unwrap_or(Path::new("-")), text)
            }
        }
    }

    fn format(&self) -> PatternFormat {
        self.to.or(self.path().map(PatternFormat::of_path)).unwrap_or_default()
    }

    /// The content of the file, and what the user must know of it.
    fn text(&self, circuit: &Circuit, file: &PatternFile) -> Result<(String, Vec<String>)> {
        let text = match (self.format(), self.dut) {
            (PatternFormat::Spice, _) => {
                return file.to_deck(circuit, self.path()).map(|deck| (deck.text, deck.notes));
            }
            (PatternFormat::Testbench, Some(dut)) => file.to_testbench(circuit, dut),
            (format, _) => file.to_text(circuit, format, circuit.digits()),
        };
        Ok((text?, Vec::new()))
    }

    fn caveat(&self, circuit: &Circuit) -> Option<String> {
        match self.format() {
            PatternFormat::Testbench => Dut::caveat(self.dut, circuit),
            _ => self.dut.map(|_| "--dut is not used: no testbench is written".to_owned()),
        }
    }
}
