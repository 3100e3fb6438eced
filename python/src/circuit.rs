//! Reading, deriving, writing and listing a circuit.

use std::path::PathBuf;
use std::sync::Arc;

use mvatpg::Cycles;
use mvatpg::format::{ReadOptions, Reading};
use mvatpg::scan::ScanOptions;
use mvatpg::view::{Fanout, Instance, Line, Net, Pin};
use pyo3::prelude::*;
use serde_json::json;

use crate::convert::{Fallible, choice, optional_choice};
use crate::job::Job;

#[pyclass(frozen, module = "mvatpg._core")]
pub(crate) struct Circuit(pub(crate) Arc<mvatpg::Circuit>);

/// A file, or else its text.
#[derive(FromPyObject)]
pub(crate) enum Source {
    Text {
        #[pyo3(item)]
        text: String,
    },
    File {
        #[pyo3(item)]
        path: PathBuf,
    },
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct ReadArguments {
    radix: Option<usize>,
    basis: String,
    format: Option<String>,
    top: Option<String>,
    cells: Vec<PathBuf>,
    cell_texts: Vec<String>,
    black_boxes: Vec<String>,
    tie_undriven: Option<u8>,
    vdd: Option<f64>,
    supplies: Vec<(String, f64)>,
    inputs: Vec<String>,
    outputs: Vec<String>,
    devices: Option<PathBuf>,
}

type WithNotes = (Circuit, Vec<String>);

/// Name, radix, gate, fanins, level, and whether it is internal.
type NetRow<'a> = (&'a str, usize, Option<String>, Vec<usize>, usize, bool);

/// Index, name, net, and for a branch its load: a gate and its input, or else an output.
type LineRow = (usize, String, usize, Option<(Option<usize>, usize)>);

/// Name, cell, whether it is a black box, whether it has state, and each pin.
type InstanceRow<'a> = (&'a str, &'a str, bool, bool, Vec<(&'a str, bool, Option<usize>)>);

#[pymethods]
impl Circuit {
    #[staticmethod]
    fn read(py: Python, job: &Job, source: Source, given: ReadArguments) -> Fallible<WithNotes> {
        let mut options = ReadOptions::default();
        (options.format, options.top) = (optional_choice("format", &given.format)?, given.top);
        (options.libraries, options.library_texts) = (given.cells, given.cell_texts);
        (options.black_boxes, options.tie_undriven) = (given.black_boxes, given.tie_undriven);
        let spice = &mut options.spice;
        (spice.radix, spice.vdd, spice.supplies) = (given.radix, given.vdd, given.supplies);
        (spice.inputs, spice.outputs, spice.devices) = (given.inputs, given.outputs, given.devices);
        let basis = choice("basis", &given.basis)?;
        job.run(py, || {
            let Reading { mut circuit, notes, .. } = match source {
                Source::Text { text } => mvatpg::Circuit::parse_with(&text, &options),
                Source::File { path } => mvatpg::Circuit::read_with(path, &options),
            }?;
            if let Some(radix) = given.radix {
                circuit = circuit.lift(radix, basis)?;
            }
            Ok((circuit.into(), notes))
        })
    }

    fn lift(&self, py: Python, job: &Job, radix: usize, basis: &str) -> Fallible<Self> {
        job.run(py, || Ok(self.copy().lift(radix, choice("basis", basis)?)?.into()))
    }

    /// `cycles` is their number, and whether the inputs are held.
    fn constrain(
        &self,
        set: Vec<(String, Vec<u8>)>,
        mask: Vec<String>,
        cycles: (u8, bool),
    ) -> Fallible<Self> {
        let mut circuit = self.copy();
        set.iter().try_for_each(|(port, values)| circuit.set_input(port, values))?;
        mask.iter().try_for_each(|port| circuit.mask_output(port))?;
        circuit.set_cycles(match cycles {
            (_, true) => Cycles::TwoWithInputsHeld,
            (2, false) => Cycles::Two,
            (_, false) => Cycles::One,
        })?;
        Ok(circuit.into())
    }

    fn with_digits(&self, digits: &str) -> Fallible<Self> {
        let mut circuit = self.copy();
        circuit.show_digits(choice("digits", digits)?);
        Ok(circuit.into())
    }

    fn parse_setting(&self, port: &str, text: &str) -> Fallible<Vec<u8>> {
        Ok(self.0.parse_setting(port, text)?)
    }

    fn with_defects(&self, py: Python, job: &Job, source: Source) -> Fallible<WithNotes> {
        self.changed(py, job, |circuit| match source {
            Source::Text { text } => circuit.parse_defects(&text),
            Source::File { path } => circuit.read_defects(path),
        })
    }

    fn with_scan(
        &self,
        py: Python,
        job: &Job,
        levels: [Vec<(String, u8)>; 2],
        ends: [Vec<String>; 2],
    ) -> Fallible<WithNotes> {
        let mut options = ScanOptions::default();
        [options.enables, options.clocks] = levels;
        [options.inputs, options.outputs] = ends;
        self.changed(py, job, |circuit| circuit.find_scan(&options))
    }

    fn write(&self, py: Python, job: &Job, path: PathBuf) -> Fallible<()> {
        job.run(py, || self.0.write(path))
    }

    fn to_text(&self, py: Python, job: &Job, format: &str) -> Fallible<String> {
        job.run(py, || self.0.to_text(choice("format", format)?))
    }

    fn cycles(&self) -> (u8, bool) {
        cycles_out(self.0.cycles())
    }

    /// As JSON.
    fn census(&self) -> String {
        let circuit = &self.0;
        let chains = circuit.scan().into_iter().flat_map(|scan| scan.chains());
        let chains =
            chains.map(|it| (it.scan_in(), it.scan_out(), Vec::from_iter(it.flip_flops())));
        json!({
            "name": circuit.view().name(),
            "columns": Vec::from_iter(circuit.column_names()),
            "input_radices": circuit.radices_of_inputs(),
            "output_names": Vec::from_iter(circuit.output_names()),
            "output_radices": circuit.radices_of_outputs(),
            "is_balanced": circuit.is_balanced(),
            "gates": circuit.gate_count(),
            "lines": circuit.line_count(),
            "chains": Vec::from_iter(chains),
        })
        .to_string()
    }

    fn nets(&self) -> Vec<NetRow<'_>> {
        fn row((net, level): (Net<'_>, usize)) -> NetRow<'_> {
            let (gate, fanins) =
                (net.gate().map(|it| it.to_string()), net.fanins().map(Net::index));
            (net.name(), net.radix(), gate, fanins.collect(), level, net.is_internal())
        }
        self.0.view().nets().zip(self.0.view().levels()).map(row).collect()
    }

    fn outputs(&self) -> Vec<(&str, usize, Option<usize>)> {
        let outputs = self.0.view().outputs();
        outputs.map(|it| (it.name(), it.net().index(), it.flip_flop().map(Net::index))).collect()
    }

    fn lines(&self) -> Vec<LineRow> {
        let row = |line: Line| {
            let load = line.fanouts().next().filter(|_| line.is_branch());
            let load = load.and_then(|load| match load {
                Fanout::Gate { gate, input } => Some((Some(gate.index()), input)),
                Fanout::Output(output) => Some((None, output.index())),
                _ => None,
            });
            (line.index(), line.name(), line.net().index(), load)
        };
        self.0.view().lines().map(row).collect()
    }

    fn instances(&self) -> Vec<InstanceRow<'_>> {
        fn row<'a>(it: Instance<'a>) -> InstanceRow<'a> {
            let pin = |pin: Pin<'a>| (pin.name(), pin.is_output(), pin.line().map(Line::index));
            (it.name(), it.cell(), it.is_black_box(), it.has_state(), it.pins().map(pin).collect())
        }
        self.0.view().instances().map(row).collect()
    }

    fn find_net(&self, name: &str) -> Fallible<usize> {
        Ok(self.0.view().net(name)?.index())
    }

    fn find_line(&self, name: &str) -> Fallible<usize> {
        Ok(self.0.view().line(name)?.index())
    }

    fn find_instance(&self, name: &str) -> Fallible<usize> {
        Ok(self.0.view().instance(name)?.index())
    }
}

impl Circuit {
    fn copy(&self) -> mvatpg::Circuit {
        mvatpg::Circuit::clone(&self.0)
    }

    fn changed(
        &self,
        py: Python,
        job: &Job,
        change: impl FnOnce(&mut mvatpg::Circuit) -> mvatpg::Result<Vec<String>> + Send,
    ) -> Fallible<WithNotes> {
        job.run(py, || {
            let mut circuit = self.copy();
            change(&mut circuit).map(|notes| (circuit.into(), notes))
        })
    }
}

impl From<mvatpg::Circuit> for Circuit {
    fn from(circuit: mvatpg::Circuit) -> Self {
        Self(Arc::new(circuit))
    }
}

pub(crate) fn cycles_out(cycles: Cycles) -> (u8, bool) {
    (if cycles == Cycles::One { 1 } else { 2 }, cycles == Cycles::TwoWithInputsHeld)
}
