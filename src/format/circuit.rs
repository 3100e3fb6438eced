//! Reads and writes a circuit, by calling the code for its format.

use std::path::{Path, PathBuf};

use typed_arena::Arena;

use super::circuit_formats::{CircuitFormat, SourceFormat};
use super::files::{Files, Text};
use super::library::Libraries;
use super::source::{Source, extension};
use super::spice::{self, SpiceOptions};
use super::{
    aiger, blif, detect, dot, edif, folder, library, mistaken, mvl, pla, table, verilog,
    write_atomically,
};
use crate::design::{Design, no_hierarchy};
use crate::notes::Notes;
use crate::{ApiName, Circuit, Error, Result};

/// How to read a circuit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format. By default it is told from the content, and then from the extension.
    pub format: Option<SourceFormat>,
    /// The module, model, subcircuit or cell to read, of a file with several.
    pub top: Option<String>,
    /// A file that defines the library cells of a netlist in BLIF, EDIF or Verilog: Liberty,
    /// Verilog models or a cell file, told by its content. SPICE beside those gives the cells'
    /// transistors. For a netlist in SPICE, it gives subcircuits and device models.
    pub cells: Option<PathBuf>,
    /// Any number of further such files.
    pub libraries: Vec<PathBuf>,
    /// Any number of such files as text.
    pub library_texts: Vec<String>,
    /// The cells and modules whose outputs are unknown and whose inputs are unobserved, such as a
    /// RAM. Each must have an instance, but needs no definition.
    pub black_boxes: Vec<String>,
    /// The value for each net that is read but that nothing drives. By default those are refused.
    pub tie_undriven: Option<u8>,
    /// Reads the Verilog models of unused cells too, which takes longer, so that
    /// [`scan::insert`](crate::scan::insert) can choose among them.
    pub all_models: bool,
    /// How to read transistors, of the circuit or of its library cells.
    pub spice: SpiceOptions,
}

impl ReadOptions {
    fn cell_files(&self) -> Vec<&Path> {
        self.cells.iter().chain(&self.libraries).map(PathBuf::as_path).collect()
    }

    fn library_count(&self) -> usize {
        self.cell_files().len() + self.library_texts.len()
    }

    /// Each is read in its turn, as a Liberty file can be large.
    fn library_sources(&self) -> impl Iterator<Item = Result<Source>> {
        let texts = (1..).zip(&self.library_texts).map(|(number, text)| {
            Source::of_text(text).map(|source| source.named(format!("library text {number}")))
        });
        self.cell_files().into_iter().map(Source::read).chain(texts)
    }
}

/// A circuit as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The circuit.
    pub circuit: Circuit,
    /// What the reader left out or decided, in words for the user.
    pub notes: Vec<String>,
    /// Every file that was read for it: those of a folder, included ones and libraries too.
    pub files: Vec<PathBuf>,
}

impl Circuit {
    /// Reads a circuit in any supported format. `-` is standard input, and a folder is the one
    /// design that its files make up.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::read_with(path, &ReadOptions::default())?.circuit)
    }

    /// As [`Self::read`], with options, and with the reader's notes.
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Reading> {
        let (path, arena, mut notes) = (path.as_ref(), Arena::new(), Notes::default());
        let (mut files, libraries) = (Files::new(&arena), options.cell_files());
        let reading = match path.is_dir() {
            true => folder::read(path, options.format, &libraries, &mut files, &mut notes),
            false => Ok((extension(path), vec![files.add(Source::read(path)?)])),
        };
        let reading = reading
            .and_then(|(extension, texts)| read(&texts, &extension, &mut files, options, notes));
        reading.map_err(|error| match files.sources().next().filter(|_| !path.is_dir()) {
            Some(source) => source.locate(error),
            None => error.in_file(&path.display().to_string(), ""),
        })
    }

    /// Reads the text of a circuit in any supported format.
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self::parse_with(text, &ReadOptions::default())?.circuit)
    }

    /// As [`Self::parse`], with options, and with the reader's notes.
    pub fn parse_with(text: &str, options: &ReadOptions) -> Result<Reading> {
        let arena = Arena::new();
        let mut files = Files::new(&arena);
        let texts = [files.add(Source::of_text(text)?)];
        read(&texts, "", &mut files, options, Notes::default()).map_err(Error::in_data)
    }

    /// Writes the circuit, atomically, in the format that the extension names.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        write_atomically(&path, self.to_text(CircuitFormat::for_writing(&path)?)?)
    }

    /// The circuit as a file of that format.
    pub fn to_text(&self, format: CircuitFormat) -> Result<String> {
        match format {
            CircuitFormat::Mvl => Ok(mvl::write_mvl(self)),
            CircuitFormat::Bench => mvl::write_bench(self),
            CircuitFormat::BlifMv => blif::write(self),
            CircuitFormat::Verilog => verilog::write_circuit(self),
            CircuitFormat::ClockedVerilog => {
                self.require_no_dont_cares()?;
                verilog::write_clocked(&self.schematic(), &[])
            }
            CircuitFormat::Dot => Ok(dot::write(self)),
        }
    }
}

/// `texts` are those of `files` that make up the design.
fn read<'a>(
    texts: &[Text<'a>],
    extension: &str,
    files: &mut Files<'a>,
    options: &ReadOptions,
    mut notes: Notes,
) -> Result<Reading> {
    let (first, _) = texts[0];
    let format = options.format.unwrap_or_else(|| match detect::by_extension(extension) {
        Some(format) if texts.len() > 1 => format,
        _ => detect::format_of(first, extension),
    });
    match parse(texts, format, files, options, &mut notes) {
        Ok((circuit, included)) => {
            let libraries = options.cell_files().into_iter().map(Path::to_owned);
            let others = libraries.chain(included).chain(options.spice.devices.clone());
            let mut paths: Vec<_> = files.paths().into_iter().chain(others).collect();
            paths.sort();
            paths.dedup();
            Ok(Reading {
                circuit,
                notes: notes.into_lines(|line| files.describe(line)),
                files: paths,
            })
        }
        Err(error) if error.file().is_some() => Err(error),
        Err(error) => Err(mistaken::identify(first).unwrap_or_else(|| {
            let texts = files.sources().map(|source| source.text.as_str());
            files.locate(match format.is_verilog() {
                true => verilog::explain_system_verilog(error, texts),
                false => error,
            })
        })),
    }
}

/// The circuit, and the files that its libraries include.
fn parse<'a>(
    texts: &[Text<'a>],
    format: SourceFormat,
    files: &mut Files<'a>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Circuit, Vec<PathBuf>)> {
    use SourceFormat::*;
    let (text, top) = (texts[0].0, options.top.as_deref());
    let is_flat = matches!(format, Pla | Csv | TernaryTable | Aiger);
    if let Some(name) = options.black_boxes.first().filter(|_| is_flat) {
        return Err(no_hierarchy(name));
    }
    if is_flat && (top.is_some() || options.library_count() > 0) {
        notes.say(&format!(
            "{} and {} are not used: this format has no hierarchy",
            ApiName::Top,
            ApiName::Libraries
        ));
    }
    if format == Mvl && options.library_count() > 0 {
        notes.say(&format!(
            "{} is not used: .mvl has modules, which it can INCLUDE",
            ApiName::Libraries
        ));
    }
    let tokens =
        if format.is_verilog() { verilog::tokens(texts, files, notes)? } else { Vec::new() };
    let netlist = (!options.all_models).then(|| files.sources().map(|it| it.text.as_str()));
    let Libraries { library, mut included, spice: transistors } =
        library::read(options.library_sources(), &options.black_boxes, netlist)?;
    let mut design = Design::new(&library, notes);
    design.tie = options.tie_undriven;
    let mut circuit = match format {
        Mvl => mvl::read(text, files, design, top),
        Blif | BlifMv => {
            let joined = (texts.len() > 1).then(|| files.joined());
            let input = blif::Input {
                text: joined.as_deref().unwrap_or(text),
                is_one_file: joined.is_none(),
                is_presumed_multi_valued: format == BlifMv,
            };
            blif::read(input, design, top)
        }
        Pla => pla::read(text, design),
        Edif => edif::read(text, design, top),
        Verilog | Mrcs => {
            verilog::read(&tokens, design, top, options.format.map(|given| given == Mrcs))
        }
        Aiger => aiger::read(text, design),
        Csv => table::read_csv(text, notes),
        TernaryTable => table::read_ternary(text, notes),
        Spice => return Ok((read_spice(texts[0], transistors, files, options, notes)?, included)),
    }?;
    if transistors.is_empty() {
        let unused =
            |option| notes.say(&format!("{option} is not used: this circuit has no SPICE"));
        options.spice.given().for_each(unused);
    } else if !is_flat && format != Mvl {
        included.extend(spice::attach(&mut circuit, transistors, &options.spice, notes)?);
    }
    if format.is_verilog() {
        mark_test_inputs(text, &mut circuit);
    }
    Ok((circuit, included))
}

/// `libraries` are those of the options that are SPICE too.
fn read_spice<'a>(
    text: Text<'a>,
    libraries: Vec<Source>,
    files: &mut Files<'a>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Circuit> {
    if let Some(name) = options.black_boxes.first() {
        return Err(Error::new(format!("`{name}` cannot be a black box in SPICE")).with_help(
            format!("leave out {}, and test one block with {}", ApiName::BlackBox, ApiName::Top),
        ));
    }
    if options.tie_undriven.is_some() {
        let (tie, supply) = (ApiName::TieUndriven, ApiName::Supply);
        notes.say(&format!("{tie} is not used: in SPICE, hold a node with {supply}"));
    }
    if libraries.len() < options.library_count() {
        notes.say(&format!("of {}, only SPICE files are used for SPICE", ApiName::Libraries));
    }
    spice::read(text, libraries, files, options.top.as_deref(), &options.spice, notes)
}

/// Scan insertion names them in comments before the first module, as `.mvl` does.
fn mark_test_inputs(verilog: &str, circuit: &mut Circuit) {
    let head = verilog.lines().map(str::trim_start).take_while(|line| !line.starts_with("module"));
    for comment in head.filter_map(|line| line.strip_prefix("//")) {
        if let Some((name, value)) = mvl::test_input(comment) {
            circuit.mark_test_input(&name, value);
        }
    }
}
