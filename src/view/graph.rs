//! The items of a circuit, each of which leads to its neighbours.

use super::handle::{Handle, shown_by_name};
use crate::Gate;
use crate::circuit::{self, CellInstance, InstancePin};

/// A net, and the gate that drives it, if any does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Net<'a>(pub(super) Handle<'a, circuit::Net>);

/// A place where a fault can lie: the stem of a net, or one branch of a net that fans out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Line<'a>(pub(super) Handle<'a, circuit::Line>);

/// A column of the responses: a primary output, or the data input of a flip-flop.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Output<'a>(pub(super) Handle<'a, usize>);

/// An instance of a library cell, or a black box.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Instance<'a>(pub(super) Handle<'a, usize>);

/// A signal pin of an [`Instance`] that is connected.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pin<'a>(Handle<'a, (usize, usize)>);

shown_by_name!(Net, Line, Output, Instance, Pin);

/// One load of a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fanout<'a> {
    /// An input of a gate.
    Gate {
        /// The net that the gate drives.
        gate: Net<'a>,
        /// The index among its [fanins](Net::fanins). The name of a branch counts from 1 instead.
        input: usize,
    },
    /// A primary output or a flip-flop.
    Output(Output<'a>),
}

impl<'a> Fanout<'a> {
    fn of<Id>(near: Handle<'a, Id>, fanout: circuit::Fanout) -> Self {
        match fanout {
            circuit::Fanout::Pin { gate, pin } => {
                Self::Gate { gate: Net(near.with(gate)), input: pin as usize }
            }
            circuit::Fanout::Output(output) => Self::Output(Output(near.with(output as usize))),
        }
    }
}

impl<'a> Net<'a> {
    /// Its index among the [nets](super::CircuitView::nets). That of an input is its column.
    pub fn index(self) -> usize {
        self.0.id.index()
    }

    /// No other net has this name.
    pub fn name(self) -> &'a str {
        self.0.circuit.name(self.0.id)
    }

    /// The number of its values.
    pub fn radix(self) -> usize {
        self.0.circuit.radix(self.0.id).count()
    }

    /// Whether patterns give its value: it is a primary input, or a flip-flop.
    pub fn is_input(self) -> bool {
        self.0.circuit.is_input(self.0.id)
    }

    /// For a flip-flop, the output that is its next state.
    pub fn next_state(self) -> Option<Output<'a>> {
        let circuit = self.0.circuit;
        let flip_flop = self.index().checked_sub(circuit.primary_inputs().len())?;
        self.is_input().then(|| Output(self.0.with(circuit.next_state_output(flip_flop))))
    }

    /// Whether it lies inside a library cell or a black box, and so has no lines. Some cells need
    /// such nets, as for the state behind both `Q` and `QN`.
    pub fn is_internal(self) -> bool {
        self.0.circuit.origin.cells.is_internal(self.0.id)
    }

    /// What drives it. None for an input.
    pub fn gate(self) -> Option<Gate> {
        (!self.is_input()).then(|| self.0.circuit.function(self.0.id).plain_gate())
    }

    /// The value that its gate gives for these values of the fanins. None for an input, an unknown
    /// net or a don't-care, and for values that the fanins cannot have.
    pub fn evaluate(self, inputs: &[u8]) -> Option<u8> {
        let function = self.0.circuit.function(self.0.id);
        let fit = inputs.len() == function.inputs().len()
            && inputs.iter().zip(function.inputs()).all(|(&value, radix)| value <= radix.top());
        let value = (fit && *function.gate() != Gate::Unknown).then(|| function.eval(inputs));
        value.filter(|&value| value <= function.output().top())
    }

    /// The nets that its gate reads, in the order of the gate's inputs.
    pub fn fanins(self) -> impl ExactSizeIterator<Item = Net<'a>> {
        self.0.circuit.fanins(self.0.id).iter().map(move |&net| Net(self.0.with(net)))
    }

    /// Its loads: gates in topological order, and then outputs.
    pub fn fanouts(self) -> impl ExactSizeIterator<Item = Fanout<'a>> {
        self.0.circuit.fanouts(self.0.id).iter().map(move |&fanout| Fanout::of(self.0, fanout))
    }

    /// The nets whose gates read it, once for each such input.
    pub fn fanout_gates(self) -> impl Iterator<Item = Net<'a>> {
        self.0.circuit.fanout_gates(self.0.id).map(move |net| Net(self.0.with(net)))
    }

    /// The line that all its loads see. None for an internal net.
    pub fn stem(self) -> Option<Line<'a>> {
        Line::unless_internal(self.0.with(circuit::Line::stem(self.0.id)))
    }

    /// A line for each load, if it has several.
    pub fn branches(self) -> impl Iterator<Item = Line<'a>> {
        let branches = self.0.circuit.branches(self.0.id);
        branches.filter_map(move |line| Line::unless_internal(self.0.with(line)))
    }
}

impl<'a> Line<'a> {
    pub(super) fn unless_internal(handle: Handle<'a, circuit::Line>) -> Option<Self> {
        handle.circuit.is_fault_site(handle.id).then_some(Self(handle))
    }

    /// No other line has this index. That of a stem is its net's, and the branches follow.
    pub fn index(self) -> usize {
        self.0.id.index()
    }

    /// `NET`, `NET@GATE.PIN`, `NET@INSTANCE.PIN` or `NET@out`.
    pub fn name(self) -> String {
        self.0.circuit.line_name(self.0.id)
    }

    /// The net whose value it carries.
    pub fn net(self) -> Net<'a> {
        Net(self.0.with(self.0.circuit.line_net(self.0.id)))
    }

    /// Whether it is a branch, and no stem.
    pub fn is_branch(self) -> bool {
        self.0.circuit.is_branch(self.0.id)
    }

    /// The loads that see a fault on it.
    pub fn fanouts(self) -> impl ExactSizeIterator<Item = Fanout<'a>> {
        self.0.circuit.line_fanouts(self.0.id).iter().map(move |&it| Fanout::of(self.0, it))
    }

    /// The pins that it is, of black boxes and of cells from Liberty or Verilog: the output that
    /// drives it, and then the input that alone reads it.
    pub fn pins(self) -> impl Iterator<Item = Pin<'a>> {
        let pins = self.0.circuit.origin.cells.pins_at(self.0.id).into_iter().flatten();
        pins.map(move |(instance, pin)| Pin(self.0.with((instance as usize, pin as usize))))
    }
}

impl<'a> Output<'a> {
    /// Its column in the responses.
    pub fn index(self) -> usize {
        self.0.id
    }

    /// That of a flip-flop `q` is `q.next`.
    pub fn name(self) -> &'a str {
        &self.data().name
    }

    /// The net that it reads.
    pub fn net(self) -> Net<'a> {
        Net(self.0.with(self.data().net))
    }

    /// The flip-flop whose next state it is. None for a primary output.
    pub fn flip_flop(self) -> Option<Net<'a>> {
        self.data().flip_flop.map(|net| Net(self.0.with(net)))
    }

    fn data(self) -> &'a circuit::Output {
        &self.0.circuit.outputs()[self.0.id]
    }
}

impl<'a> Instance<'a> {
    /// Its index among the [instances](super::CircuitView::instances).
    pub fn index(self) -> usize {
        self.0.id
    }

    /// With a `.` between the levels of a hierarchy.
    pub fn name(self) -> &'a str {
        &self.data().name
    }

    /// The name of its cell.
    pub fn cell(self) -> &'a str {
        &self.data().cell
    }

    /// Whether its function is left out.
    pub fn is_black_box(self) -> bool {
        self.0.circuit.origin.cells.is_black_box(self.0.id)
    }

    /// Whether it holds a flip-flop or a latch.
    pub fn has_state(self) -> bool {
        self.data().has_state
    }

    /// Its signal pins that are connected.
    pub fn pins(self) -> impl ExactSizeIterator<Item = Pin<'a>> {
        (0..self.data().pins.len()).map(move |pin| Pin(self.0.with((self.0.id, pin))))
    }

    fn data(self) -> &'a CellInstance {
        self.0.circuit.origin.cells.instance_at(self.0.id)
    }
}

impl<'a> Pin<'a> {
    /// The instance that it belongs to.
    pub fn instance(self) -> Instance<'a> {
        Instance(self.0.with(self.0.id.0))
    }

    /// As the cell calls it.
    pub fn name(self) -> &'a str {
        &self.data().name
    }

    /// Whether the cell drives it.
    pub fn is_output(self) -> bool {
        self.data().is_output
    }

    /// The line that has its faults. None for a pin that is left out, such as a clock. A cell from
    /// a cell file is built of plain gates, so there it is the stem of the pin's net.
    pub fn line(self) -> Option<Line<'a>> {
        self.data().line.and_then(|line| Line::unless_internal(self.0.with(line)))
    }

    fn data(self) -> &'a InstancePin {
        &self.instance().data().pins[self.0.id.1]
    }
}
