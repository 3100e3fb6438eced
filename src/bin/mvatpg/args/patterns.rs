//! Pattern files to read and write.

use std::path::{Path, PathBuf};

use mvatpg::format::{Digits, Dut, PatternFile, PatternFormat, write_atomically};
use mvatpg::{Circuit, Error, Patterns, Result};

use crate::{Global, output};

/// The pattern file to read.
#[derive(clap::Args)]
pub(crate) struct PatternInput {
    /// The patterns, in any supported format; - is standard input
    #[arg(value_name = "PATTERNS")]
    patterns: PathBuf,
}

impl PatternInput {
    pub(crate) fn path(&self) -> &Path {
        &self.patterns
    }

    pub(crate) fn read(&self, circuit: &Circuit) -> Result<PatternFile> {
        PatternFile::read(&self.patterns, circuit)
    }
}

/// Where patterns go, and in what form.
#[derive(clap::Args)]
pub(crate) struct PatternOutput {
    /// The pattern file to write, in the format that its extension names [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format of the patterns, whatever the extension
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Option<PatternFormat>,
    /// Show the values of ternary nets as - 0 +
    #[arg(long)]
    balanced: bool,
    /// The Verilog that a testbench fits [default: source with a Liberty or Verilog library, else converted]
    #[arg(long, value_enum)]
    dut: Option<Dut>,
}

impl PatternOutput {
    /// The file that patterns go to; none for standard output.
    pub(crate) fn path(&self) -> Option<&Path> {
        file_to_write(self.output.as_deref())
    }

    /// Refuses, before a long run, what `write` would refuse after it.
    pub(crate) fn check(&self, circuit: &Circuit) -> Result<()> {
        let folder = self.path().and_then(Path::parent);
        if let Some(folder) = folder.filter(|f| !f.as_os_str().is_empty() && !f.is_dir()) {
            return Err(Error::new(format!(
                "there is no folder `{}` to write to",
                folder.display()
            ))
            .with_help("make it first"));
        }
        self.text(circuit, &PatternFile::new(Patterns::new(circuit.input_count()), None)).map(drop)
    }

    /// Writes to the file, or else to standard output unless `--json` has claimed that.
    pub(crate) fn write(
        &self,
        circuit: &Circuit,
        file: &PatternFile,
        global: &Global,
    ) -> Result<()> {
        self.caveat(circuit).inspect(|caveat| output::remark(format_args!("note: {caveat}")));
        match self.path() {
            Some(path) => write_atomically(path, self.text(circuit, file)?),
            None if global.json => Ok(()),
            None => output::print(self.text(circuit, file)?),
        }
    }

    fn format(&self) -> PatternFormat {
        self.to.or(self.path().map(PatternFormat::of_path)).unwrap_or_default()
    }

    fn text(&self, circuit: &Circuit, file: &PatternFile) -> Result<String> {
        let digits = if self.balanced { Digits::Balanced } else { Digits::Plain };
        match (self.format(), self.dut) {
            (PatternFormat::Testbench, Some(dut)) => file.to_testbench(circuit, dut),
            (format, _) => file.to_text(circuit, format, digits),
        }
    }

    fn caveat(&self, circuit: &Circuit) -> Option<&'static str> {
        if self.format() != PatternFormat::Testbench {
            return self.dut.map(|_| "--dut is not used: no testbench is written");
        }
        let misfits = |dut: Dut| dut.fits_source(circuit) == Some(false);
        (self.dut.is_none() && misfits(Dut::default_for(circuit))).then(|| {
            match misfits(Dut::Source) {
                true => "the testbench fits the Verilog that `convert` writes, not the source",
                false => {
                    "the testbench fits the Verilog that `convert` writes, not the source; \
                 --dut source writes one that does"
                }
            }
        })
    }
}

/// The value of `-o`, unless it stands for standard output.
pub(crate) fn file_to_write(output: Option<&Path>) -> Option<&Path> {
    output.filter(|path| !matches!(path.to_str(), Some("-" | "/dev/stdout")))
}
