//! Reads and writes patterns, by calling the code for their format.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::columns::Columns;
use super::file::PatternFile;
use super::{Digits, atalanta, csv, json, mrcs, pat, stil};
use crate::format::source::{Source, extension};
use crate::format::{Deck, Dut, require_binary, spice, verilog, write_atomically};
use crate::notes::Notes;
use crate::{Circuit, Cycles, Error, Result};

/// A format of pattern files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum PatternFormat {
    /// This project's pattern file (.pat)
    #[default]
    Pat,
    /// For spreadsheets (.csv)
    Csv,
    /// One JSON object (.json)
    Json,
    /// Atalanta's pattern file, for binary circuits (.test)
    Atalanta,
    /// IEEE 1450, for scan chains or binary circuits (.stil)
    Stil,
    /// A self-checking Verilog testbench; written only (.v)
    #[cfg_attr(feature = "cli", value(alias = "verilog"))]
    Testbench,
    /// A self-checking SPICE deck; written only (.sp)
    Spice,
}

impl PatternFormat {
    /// The format that the extension of `path` stands for; `.pat` for any unknown one.
    pub fn of_path(path: impl AsRef<Path>) -> Self {
        match extension(path.as_ref()).as_str() {
            "csv" => Self::Csv,
            "json" => Self::Json,
            "test" => Self::Atalanta,
            "stil" => Self::Stil,
            "v" | "sv" => Self::Testbench,
            "sp" | "spi" | "spice" | "cir" | "ckt" => Self::Spice,
            _ => Self::Pat,
        }
    }

    fn of_content(text: &str, circuit: &Circuit) -> Self {
        let lines =
            text.lines().map(|line| pat::uncommented(line).trim()).filter(|line| !line.is_empty());
        let first = lines.clone().next().unwrap_or_default();
        match first {
            _ if first.starts_with('{') => Self::Json,
            _ if mrcs::is_format(text) => Self::Csv,
            _ if stil::is_format(text) || first.starts_with("STIL ") => Self::Stil,
            _ if first.starts_with("//") && text.contains("endmodule") => Self::Testbench,
            _ if first.starts_with('*') && text.contains("\n.tran ") => Self::Spice,
            _ if atalanta::is_format(text) => Self::Atalanta,
            _ if lines.clone().take(3).any(pat::is_header) => Self::Pat,
            _ if lines.clone().take(8).any(|line| csv::is_row(line, circuit)) => Self::Csv,
            _ => Self::Pat,
        }
    }
}

/// How to read patterns.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PatternOptions {
    /// The digits of ternary nets in a file that does not show which it has. By default they are
    /// plain, and a note says where they could be either.
    pub digits: Option<Digits>,
    /// Reads a file of two cycles for a circuit of [`Cycles::One`], and one that says that its
    /// inputs are held for [`Cycles::Two`], instead of refusing it.
    /// [`PatternReading::cycles`] then says what to give to [`Circuit::set_cycles`].
    pub detect_cycles: bool,
    /// For STIL, the log of a run on a tester: a line `CYCLE SIGNAL [SEEN]` for each compare that
    /// failed. The responses are then the observed ones.
    pub failures: Option<PathBuf>,
}

/// Patterns as they were read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PatternReading {
    /// The patterns.
    pub file: PatternFile,
    /// The cycles that they take: the circuit's, unless others were
    /// [detected](PatternOptions::detect_cycles).
    pub cycles: Cycles,
    /// What the reader left out or decided, in words for the user.
    pub notes: Vec<String>,
    /// The format that the file was found to have. A tester compares only the responses that
    /// [STIL](PatternFormat::Stil) gives, so those are what to
    /// [grade](crate::GradeOptions::compared) it by.
    pub format: PatternFormat,
}

impl PatternFile {
    /// Reads patterns for `circuit` in any supported format; `-` is standard input.
    ///
    /// An input that is [set](Circuit::set_input) gets its value where the file gives none.
    pub fn read(path: impl AsRef<Path>, circuit: &Circuit) -> Result<Self> {
        Ok(Self::read_with(path, circuit, &PatternOptions::default())?.file)
    }

    /// As [`Self::read`], with options, and with the reader's notes.
    pub fn read_with(
        path: impl AsRef<Path>,
        circuit: &Circuit,
        options: &PatternOptions,
    ) -> Result<PatternReading> {
        Self::of_source(&Source::read(path.as_ref())?, circuit, options)
    }

    pub(crate) fn of_source(
        source: &Source,
        circuit: &Circuit,
        options: &PatternOptions,
    ) -> Result<PatternReading> {
        let by_name = source.path().map(PatternFormat::of_path);
        source.parse(|text| {
            let read = |format| read(text, format, circuit, options);
            match PatternFormat::of_content(text, circuit) {
                // A sheet of one column has no delimiter to be known by.
                PatternFormat::Pat if by_name == Some(PatternFormat::Csv) => {
                    read(PatternFormat::Pat).or_else(|_| read(PatternFormat::Csv))
                }
                // Damage at the head hides STIL, and only its own reader can say what is wrong.
                format @ (PatternFormat::Pat | PatternFormat::Csv)
                    if by_name == Some(PatternFormat::Stil) =>
                {
                    read(format).or_else(|_| read(PatternFormat::Stil))
                }
                format => read(format),
            }
        })
    }

    /// Reads the text of a pattern file.
    pub fn parse(text: &str, circuit: &Circuit) -> Result<Self> {
        Ok(Self::parse_with(text, circuit, &PatternOptions::default())?.file)
    }

    /// As [`Self::parse`], with options, and with the reader's notes.
    pub fn parse_with(
        text: &str,
        circuit: &Circuit,
        options: &PatternOptions,
    ) -> Result<PatternReading> {
        Self::of_source(&Source::of_text(text)?, circuit, options)
    }

    /// Writes the patterns, atomically, in the format that the extension names and the
    /// [digits of the circuit](Circuit::digits).
    pub fn write(&self, path: impl AsRef<Path>, circuit: &Circuit) -> Result<()> {
        let text = match PatternFormat::of_path(&path) {
            PatternFormat::Spice => self.to_deck(circuit, Some(path.as_ref()))?.text,
            format => self.to_text(circuit, format, circuit.digits())?,
        };
        write_atomically(&path, text)
    }

    /// The patterns as a file of that format.
    pub fn to_text(
        &self,
        circuit: &Circuit,
        format: PatternFormat,
        digits: Digits,
    ) -> Result<String> {
        self.require_for(circuit)?;
        let binary =
            |name| require_binary(circuit, name, "write .pat, .csv, .json or a testbench (.v)");
        Ok(match format {
            PatternFormat::Pat => pat::write(self, circuit, digits),
            PatternFormat::Csv => csv::write(self, circuit, digits),
            PatternFormat::Json => json::write(self, circuit, digits),
            PatternFormat::Atalanta => {
                binary("Atalanta's format")?;
                atalanta::write(self, circuit)
            }
            PatternFormat::Stil => {
                if circuit.scan().is_none() {
                    binary("STIL")?;
                }
                stil::write(circuit, &self.patterns, &self.expected(circuit)?)?
            }
            PatternFormat::Testbench => {
                let mut circuit = Cow::Borrowed(circuit);
                if digits == Digits::Balanced && circuit.digits() != digits {
                    circuit.to_mut().show_digits(digits);
                }
                self.to_testbench(&circuit, Dut::default_for(&circuit))?
            }
            PatternFormat::Spice => self.to_deck(circuit, None)?.text,
        })
    }

    /// The patterns as a self-checking SPICE deck, to be saved at `path` or else in the working
    /// directory. It names the circuit's files by their paths from there.
    pub fn to_deck(&self, circuit: &Circuit, path: Option<&Path>) -> Result<Deck> {
        self.require_for(circuit)?;
        spice::write_deck(circuit, &self.patterns, &self.expected(circuit)?, path)
    }

    /// The patterns as a self-checking Verilog testbench for `dut`.
    pub fn to_testbench(&self, circuit: &Circuit, dut: Dut) -> Result<String> {
        self.require_for(circuit)?;
        verilog::write_testbench(circuit, dut, &self.patterns, &self.expected(circuit)?)
    }
}

fn read(
    text: &str,
    format: PatternFormat,
    circuit: &Circuit,
    options: &PatternOptions,
) -> Result<PatternReading> {
    let (mut notes, digits) = (Notes::default(), options.digits);
    let (describe, failures) = (|line: usize| line.to_string(), options.failures.as_deref());
    if failures.is_some() && format != PatternFormat::Stil {
        return Err(Error::new(
            "a failure log counts the cycles of STIL, and this is another format",
        )
        .with_help("give the STIL file that the tester ran"));
    }
    let mut columns = Columns::of(circuit);
    let outcome = match format {
        PatternFormat::Pat => pat::read(text, &mut columns, digits, &mut notes),
        PatternFormat::Csv if mrcs::is_format(text) => mrcs::read(text, &mut columns, &mut notes),
        PatternFormat::Csv => csv::read(text, &mut columns, digits, &mut notes),
        PatternFormat::Json => json::read(text, &mut columns, digits.unwrap_or_default()),
        PatternFormat::Atalanta => atalanta::read(text, &mut columns),
        PatternFormat::Stil => {
            let (file, cycles) =
                stil::read(text, circuit, options.detect_cycles, failures, &mut notes)?;
            return Ok(PatternReading { file, cycles, notes: notes.into_lines(describe), format });
        }
        PatternFormat::Testbench => Err(only_written("testbenches")),
        PatternFormat::Spice => Err(only_written("SPICE decks")),
    };
    let is_open = |&shown: &Cycles| !circuit.has_two_cycles() || shown == Cycles::TwoWithInputsHeld;
    if let Some(cycles) = columns.other_cycles.filter(|it| options.detect_cycles && is_open(it)) {
        let mut circuit = circuit.clone();
        circuit.set_cycles(cycles)?;
        let mut reading = read(text, format, &circuit, options)?;
        if cycles == Cycles::Two && !columns.is_named {
            let note = "the rows have no header, and are read as two cycles because of their width";
            reading.notes.push(note.to_owned());
        }
        return Ok(reading);
    }
    outcome?;
    let notes = notes.into_lines(describe);
    Ok(PatternReading { file: columns.finish(), cycles: circuit.cycles(), notes, format })
}

fn only_written(files: &str) -> Error {
    Error::unsupported(format!("{files} are written, but not read"))
        .with_help("give the patterns as .pat, CSV, JSON, STIL or in Atalanta's format")
}
