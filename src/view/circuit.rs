//! The way into a circuit's nets, lines, outputs and instances.

use super::graph::{Instance, Line, Net, Output};
use super::handle::Handle;
use crate::{Circuit, Error, Result};

/// What [`Circuit::view`] returns.
#[derive(Clone, Copy, Debug)]
pub struct CircuitView<'a>(&'a Circuit);

impl Circuit {
    /// Its nets, gates, lines and cell instances, to walk.
    pub fn view(&self) -> CircuitView<'_> {
        CircuitView(self)
    }
}

impl<'a> CircuitView<'a> {
    /// The name of the module, model or cell that it was read from, or that a builder gave it.
    pub fn name(self) -> Option<&'a str> {
        self.0.title()
    }

    /// Every net. The inputs come first, and any other net follows its fanins.
    pub fn nets(self) -> impl DoubleEndedIterator<Item = Net<'a>> + ExactSizeIterator {
        self.0.nets().map(move |net| Net(self.handle(net)))
    }

    /// The primary inputs, and then the flip-flops.
    pub fn inputs(self) -> impl ExactSizeIterator<Item = Net<'a>> {
        self.nets().take(self.0.input_count())
    }

    /// The nets of the gates that [`Circuit::gate_count`] counts, in topological order.
    pub fn gates(self) -> impl DoubleEndedIterator<Item = Net<'a>> {
        self.0.counted_gates().map(move |net| Net(self.handle(net)))
    }

    /// The primary outputs, and then the next states of the flip-flops.
    pub fn outputs(self) -> impl ExactSizeIterator<Item = Output<'a>> {
        (0..self.0.output_count()).map(move |output| Output(self.handle(output)))
    }

    /// Every line, each stem followed by its branches, in topological order.
    pub fn lines(self) -> impl DoubleEndedIterator<Item = Line<'a>> {
        self.0.lines().filter_map(move |line| Line::unless_internal(self.handle(line)))
    }

    /// The instances of library cells and the black boxes. Cells without logic, such as fillers,
    /// are left out.
    pub fn instances(self) -> impl ExactSizeIterator<Item = Instance<'a>> {
        (0..self.0.origin.cells.instance_count()).map(move |index| Instance(self.handle(index)))
    }

    /// By the index of a net, the most gates on a path from an input to it.
    pub fn levels(self) -> Vec<usize> {
        self.0.levels().into_iter().map(|level| level as usize).collect()
    }

    /// The net with this name.
    pub fn net(self, name: &str) -> Result<Net<'a>> {
        self.0.net_named(name).map(|net| Net(self.handle(net)))
    }

    /// The line with this name. That of a cell's pin also answers to `INSTANCE/PIN`.
    pub fn line(self, name: &str) -> Result<Line<'a>> {
        self.0.line_named(name).map(|line| Line(self.handle(line)))
    }

    /// The instance with this name.
    pub fn instance(self, name: &str) -> Result<Instance<'a>> {
        let index = self.0.origin.cells.find_instance(name).ok_or_else(|| {
            Error::unknown_name(format!("the circuit has no cell instance `{name}`")).suggesting(
                name,
                self.instances().map(Instance::name),
                "check the spelling; names are case-sensitive",
            )
        })?;
        Ok(Instance(self.handle(index)))
    }

    fn handle<Id>(self, id: Id) -> Handle<'a, Id> {
        Handle { circuit: self.0, id }
    }
}
