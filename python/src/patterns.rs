//! Pattern files.

use std::path::PathBuf;

use mvatpg::format::{Dut, PatternFile, PatternFormat, PatternOptions, write_atomically};
use pyo3::prelude::*;

use crate::circuit::{Circuit, Source, cycles_out};
use crate::convert::{Fallible, Rows, RowsOut, optional_choice, optional_patterns, rows_out};
use crate::job::Job;

/// Patterns, responses, cycles, whether only the given responses are compared, and notes.
type Read = (RowsOut, Option<RowsOut>, (u8, bool), bool, Vec<String>);

#[pyfunction]
pub(crate) fn read_patterns(
    py: Python,
    job: &Job,
    circuit: &Circuit,
    source: Source,
    digits: Option<String>,
    failures: Option<PathBuf>,
) -> Fallible<Read> {
    let mut options = PatternOptions::default();
    (options.digits, options.failures) = (optional_choice("digits", &digits)?, failures);
    options.detect_cycles = true;
    let it = job.run(py, || match source {
        Source::Text { text } => PatternFile::parse_with(&text, &circuit.0, &options),
        Source::File { path } => PatternFile::read_with(path, &circuit.0, &options),
    })?;
    let (patterns, responses) =
        (rows_out(&it.file.patterns), it.file.responses.as_ref().map(rows_out));
    Ok((patterns, responses, cycles_out(it.cycles), it.format == PatternFormat::Stil, it.notes))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct WriteArguments {
    patterns: Rows,
    responses: Option<Rows>,
    path: Option<PathBuf>,
    format: Option<String>,
    dut: Option<String>,
}

/// The text, which is also written if there is a path, and notes.
#[pyfunction]
pub(crate) fn write_patterns(
    py: Python,
    job: &Job,
    circuit: &Circuit,
    given: WriteArguments,
) -> Fallible<(String, Vec<String>)> {
    let (circuit, path) = (&circuit.0, given.path.as_deref());
    let file = PatternFile::new(given.patterns.patterns()?, optional_patterns(&given.responses)?);
    let format = optional_choice("format", &given.format)?.or(path.map(PatternFormat::of_path));
    let (format, dut) = (format.unwrap_or_default(), optional_choice("dut", &given.dut)?);
    job.run(py, || {
        let (text, mut notes) = match format {
            PatternFormat::Spice => file.to_deck(circuit, path).map(|it| (it.text, it.notes))?,
            PatternFormat::Testbench => {
                let text = file.to_testbench(circuit, dut.unwrap_or(Dut::default_for(circuit)))?;
                (text, Vec::from_iter(Dut::caveat(dut, circuit)))
            }
            _ => (file.to_text(circuit, format, circuit.digits())?, Vec::new()),
        };
        if dut.is_some() && format != PatternFormat::Testbench {
            notes.push("`dut=` is not used: no testbench is written".to_owned());
        }
        path.iter().try_for_each(|path| write_atomically(path, &text))?;
        Ok((text, notes))
    })
}

#[pyfunction]
pub(crate) fn write_text(py: Python, path: PathBuf, text: &str) -> Fallible<()> {
    Ok(py.detach(|| write_atomically(path, text))?)
}
