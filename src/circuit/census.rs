//! What a circuit is made of, in figures.

use std::collections::BTreeMap;

use super::{Circuit, LeftOut, Net};
use crate::logic::{Gate, Radix};

impl Circuit {
    /// The number of flip-flops. Each counts as an input and as an output.
    pub fn flip_flop_count(&self) -> usize {
        // They follow the primary outputs.
        self.outputs.len() - self.outputs.partition_point(|output| output.flip_flop.is_none())
    }

    /// The most gates on any path.
    pub fn depth(&self) -> usize {
        let mut levels = self.levels();
        let buffers = self.origin.black_boxes.iter().flat_map(|black_box| &black_box.inputs);
        buffers.for_each(|buffer| levels[buffer.index()] = 0);
        levels.into_iter().max().unwrap_or(0) as usize
    }

    /// How many nets have each radix.
    pub fn nets_by_radix(&self) -> BTreeMap<usize, usize> {
        tally(self.nets().filter(|&net| self.is_counted(net)).map(|net| self.radix(net).count()))
    }

    /// The radix of each input, in the order of a pattern's values.
    pub fn radices_of_inputs(&self) -> Vec<usize> {
        self.input_radices.iter().map(|radix| radix.count()).collect()
    }

    /// The radix of each output, in the order of a response's values.
    pub fn radices_of_outputs(&self) -> Vec<usize> {
        self.output_radices().iter().map(|radix| radix.count()).collect()
    }

    /// How many gates have each keyword.
    pub fn gates_by_kind(&self) -> BTreeMap<&'static str, usize> {
        self.gates_by(Gate::keyword)
    }

    /// As [`Self::gates_by_kind`], but a binary circuit has AND, OR, NAND and NOR for MIN, MAX,
    /// NMIN and NMAX.
    pub fn gates_by_type(&self) -> BTreeMap<&'static str, usize> {
        let is_binary = self.is_binary();
        self.gates_by(|gate| gate.display_name(is_binary))
    }

    fn gates_by(&self, name: impl Fn(&Gate) -> &'static str) -> BTreeMap<&'static str, usize> {
        let keywords: Vec<_> = self.functions.iter().map(|f| name(f.gate())).collect();
        tally(self.counted_gates().map(|net| keywords[self.function_id(net)]))
    }

    /// The gates, but for those inside cells and the unknown nets.
    pub(crate) fn counted_gates(&self) -> impl DoubleEndedIterator<Item = Net> {
        self.gates().filter(|&net| self.is_counted(net) && *self.gate(net) != Gate::Unknown)
    }

    /// How many instances each cell of a Liberty or Verilog library has, those without logic aside.
    pub fn cells_by_type(&self) -> BTreeMap<&str, usize> {
        tally(self.origin.cells.instances().iter().map(|instance| &*instance.cell))
    }

    /// The instances that were read as black boxes, each with the name of its cell.
    pub fn black_boxes(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.origin.black_boxes.iter().map(|it| (it.instance.as_str(), it.cell.as_str()))
    }

    /// The size of the clock and reset networks, which have no faults.
    pub fn left_out(&self) -> LeftOut {
        self.origin.left_out
    }

    /// Whether every net has radix 2.
    pub(crate) fn is_binary(&self) -> bool {
        self.functions.iter().all(|function| function.output() == Radix::BINARY)
    }

    fn is_counted(&self, net: Net) -> bool {
        self.is_input(net) || !self.origin.cells.is_internal(net)
    }

    /// The index of the output that is the next state of a flip-flop.
    pub(crate) fn next_state_output(&self, flip_flop: usize) -> usize {
        self.output_count() - self.flip_flop_count() + flip_flop
    }

    /// The inputs that are not flip-flops.
    pub(crate) fn primary_inputs(&self) -> impl ExactSizeIterator<Item = Net> + use<> {
        self.inputs().take(self.input_count() - self.flip_flop_count())
    }
}

fn tally<K: Ord>(keys: impl Iterator<Item = K>) -> BTreeMap<K, usize> {
    let mut counts = BTreeMap::new();
    keys.for_each(|key| *counts.entry(key).or_default() += 1);
    counts
}
