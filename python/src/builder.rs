//! Building a circuit.

use mvatpg::{CircuitBuilder, Gate};
use pyo3::prelude::*;

use crate::circuit::Circuit;
use crate::convert::Fallible;

#[pyclass(module = "mvatpg._core")]
pub(crate) struct Builder(CircuitBuilder);

#[pymethods]
impl Builder {
    #[new]
    fn new(radix: usize, name: &str) -> Fallible<Self> {
        let mut builder = CircuitBuilder::new(radix)?;
        builder.set_name(name);
        Ok(Self(builder))
    }

    fn set_radix(&mut self, net: &str, radix: usize) -> Fallible<()> {
        Ok(self.0.set_radix(net, radix).map(drop)?)
    }

    fn input(&mut self, net: &str) -> Fallible<()> {
        Ok(self.0.input(net).map(drop)?)
    }

    fn output(&mut self, net: &str) {
        self.0.output(net);
    }

    fn gate(&mut self, net: &str, gate: &str, fanins: Vec<String>) -> Fallible<()> {
        Ok(self.0.gate(net, gate.parse()?, fanins).map(drop)?)
    }

    fn table(&mut self, net: &str, rows: &[u8], fanins: Vec<String>) -> Fallible<()> {
        Ok(self.0.gate(net, Gate::Table(rows.into()), fanins).map(drop)?)
    }

    fn flip_flop(&mut self, net: &str, data: &str) -> Fallible<()> {
        Ok(self.0.flip_flop(net, data).map(drop)?)
    }

    fn build(&self, py: Python) -> Fallible<Circuit> {
        let builder = self.0.clone();
        Ok(py.detach(|| builder.build())?.into())
    }
}
