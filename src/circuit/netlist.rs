//! The circuit itself: its nets, their gates and fanins, and its ports.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::defects::Defects;
use super::ids::Net;
use super::lines::Lines;
use super::names::Names;
use super::origin::Origin;
use super::scan::Scan;
use super::switch_level::SwitchLevel;
use crate::logic::{Digits, Function, Gate, Radix};
use crate::{ApiName, Error, Result};

/// A primary output, or the data input of a flip-flop.
#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub(crate) name: String,
    pub(crate) net: Net,
    /// The flip-flop's own net `q`, if this is the scan output `q.next`.
    pub(crate) flip_flop: Option<Net>,
    /// Only in a lowered circuit: the greatest value of the net stands for an unknown one, and
    /// detects nothing. The net then has no other fanout.
    pub(crate) may_be_unknown: bool,
}

/// An input that exists only for testing, and its value in normal use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TestInput {
    pub(crate) net: Net,
    pub(crate) normal_value: u8,
}

/// Two hashes of a circuit. One that is derived for the engines has the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fingerprint {
    /// Of the names and connections, which lifting keeps.
    pub(crate) lines: u64,
    /// Of the gates and radices.
    pub(crate) logic: u64,
}

/// How many clock cycles a pattern takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cycles {
    /// A pattern gives the inputs and the flip-flops.
    #[default]
    One,
    /// Launch on capture. A pattern gives the inputs and flip-flops of the first cycle, and then
    /// `NAME.launch` for each primary input in the second. There the flip-flops hold the first
    /// cycle's next state. The response is that of the second cycle.
    Two,
    /// The same, but the primary inputs keep their values, and have no `.launch` columns.
    TwoWithInputsHeld,
}

/// A combinational circuit over nets of radix 2 to 32. Flip-flops are cut, as by full scan.
///
/// Its inputs are the primary inputs and then the flip-flops, each in the order declared; its
/// outputs likewise.
#[derive(Clone, Debug)]
pub struct Circuit {
    pub(super) names: Names,
    pub(super) title: Option<String>,
    pub(super) comments: Vec<String>,
    /// Each distinct function once, so that what is derived from one is derived once.
    pub(super) functions: Vec<Function>,
    pub(super) function_ids: Vec<u32>,
    /// Net `n` reads `fanins[fanin_starts[n]..fanin_starts[n + 1]]`.
    pub(super) fanin_starts: Vec<u32>,
    pub(super) fanins: Vec<Net>,
    pub(super) input_radices: Vec<Radix>,
    pub(super) outputs: Vec<Output>,
    pub(super) test_inputs: Vec<TestInput>,
    pub(super) lines: Lines,
    pub(super) fingerprint: OnceLock<Fingerprint>,
    pub(crate) origin: Origin,
    /// The inputs that patterns hold at one value, and the outputs that are not observed.
    pub(super) held: BTreeMap<usize, u8>,
    pub(super) masked: BTreeSet<usize>,
    /// The flip-flops, as inputs, that a tester cannot load, and those that may not capture right.
    pub(super) unknown_states: BTreeSet<usize>,
    pub(super) unknown_captures: BTreeSet<usize>,
    pub(super) cycles: Cycles,
    pub(super) digits: Digits,
    pub(crate) defects: Defects,
    pub(crate) switch_level: Arc<SwitchLevel>,
    pub(crate) scan: Option<Arc<Scan>>,
}

impl Circuit {
    /// The number of inputs, flip-flops included.
    pub fn input_count(&self) -> usize {
        self.input_radices.len()
    }

    /// The number of outputs, flip-flops included.
    pub fn output_count(&self) -> usize {
        self.outputs.len()
    }

    /// The number of gates, flip-flops and unknown nets not included.
    pub fn gate_count(&self) -> usize {
        let internal = self.origin.cells.internal().filter(|&net| !self.is_input(net));
        self.net_count() - self.input_count() - internal.count() - self.unknown_net_count()
    }

    /// The number of nets whose value is unknown, such as the outputs of black boxes.
    pub fn unknown_net_count(&self) -> usize {
        self.gates().filter(|&net| *self.gate(net) == Gate::Unknown).count()
    }

    /// The names of the inputs, in the order of a pattern's values.
    pub fn input_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.inputs().map(|net| self.name(net))
    }

    /// The names of the outputs, in the order of a response's values.
    pub fn output_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.outputs.iter().map(|output| output.name.as_str())
    }

    /// The scan chains, once [`Self::find_scan`] has traced them.
    pub fn scan(&self) -> Option<&Scan> {
        self.scan.as_deref()
    }

    pub(crate) fn net_count(&self) -> usize {
        self.function_ids.len()
    }

    pub(crate) fn nets(&self) -> impl DoubleEndedIterator<Item = Net> + ExactSizeIterator + use<> {
        (0..self.net_count() as u32).map(Net)
    }

    /// Input `i` is `Net(i)`.
    pub(crate) fn inputs(
        &self,
    ) -> impl DoubleEndedIterator<Item = Net> + ExactSizeIterator + use<> {
        (0..self.input_count() as u32).map(Net)
    }

    /// The nets that gates drive, in topological order.
    pub(crate) fn gates(&self) -> impl DoubleEndedIterator<Item = Net> + ExactSizeIterator + use<> {
        (self.input_count() as u32..self.net_count() as u32).map(Net)
    }

    pub(crate) fn is_input(&self, net: Net) -> bool {
        net.index() < self.input_count()
    }

    pub(crate) fn outputs(&self) -> &[Output] {
        &self.outputs
    }

    /// In a lowered circuit, makes an unknown value at an output count as any other does.
    pub(crate) fn compare_unknown_values(&mut self) {
        self.outputs.iter_mut().for_each(|output| output.may_be_unknown = false);
    }

    /// What patterns call a flip-flop.
    pub(crate) fn flip_flop_name(&self, flip_flop: usize) -> &str {
        self.name(Net((self.primary_inputs().len() + flip_flop) as u32))
    }

    /// The net that has a primary output's name, or else the one that the output reads. For a
    /// format in which an output is named by its net.
    pub(crate) fn output_net(&self, output: &Output) -> Net {
        let is_primary = output.flip_flop.is_none();
        if is_primary { self.origin.cells.name_holder(output.net) } else { output.net }
    }

    pub(crate) fn input_radices(&self) -> &[Radix] {
        &self.input_radices
    }

    pub(crate) fn output_radices(&self) -> Vec<Radix> {
        self.outputs.iter().map(|output| self.radix(output.net)).collect()
    }

    pub(crate) fn test_inputs(&self) -> &[TestInput] {
        &self.test_inputs
    }

    /// Takes an input for one that exists only for testing, if the circuit has it.
    pub(crate) fn mark_test_input(&mut self, name: &str, normal_value: u8) {
        let input = self.find_net(name).filter(|net| net.index() < self.primary_inputs().len());
        let input = input.filter(|&net| normal_value <= self.radix(net).top());
        self.test_inputs.extend(input.map(|net| TestInput { net, normal_value }));
    }

    /// The name of the module, model or cell that the circuit was read from.
    pub(crate) fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// Remarks to be written at the head of a file.
    pub(crate) fn comments(&self) -> &[String] {
        &self.comments
    }

    pub(crate) fn add_comment(&mut self, remark: String) {
        self.comments.push(remark);
    }

    pub(crate) fn name(&self, net: Net) -> &str {
        self.names.get(net.0)
    }

    pub(crate) fn find_net(&self, name: &str) -> Option<Net> {
        self.names.find(name).map(Net)
    }

    /// The net called `name`, or an error that suggests one.
    pub(crate) fn net_named(&self, name: &str) -> Result<Net> {
        self.find_net(&self.own_name(name)).ok_or_else(|| {
            if let Some((_, members)) = self.origin.buses.iter().find(|(bus, _)| bus == name) {
                return Error::unknown_name(format!("the circuit has no net `{name}`"))
                    .with_help(format!("that is a bus; name a member, such as `{}`", members[0]));
            }
            Error::unknown_name(format!("the circuit has no net `{name}`")).suggesting(
                name,
                self.nets().map(|net| self.name(net)),
                "check the spelling; names are case-sensitive",
            )
        })
    }

    /// The distinct functions, indexed by [`Self::function_id`].
    pub(crate) fn functions(&self) -> &[Function] {
        &self.functions
    }

    pub(crate) fn function_id(&self, net: Net) -> usize {
        self.function_ids[net.index()] as usize
    }

    pub(crate) fn function(&self, net: Net) -> &Function {
        &self.functions[self.function_id(net)]
    }

    pub(crate) fn gate(&self, net: Net) -> &Gate {
        self.function(net).gate()
    }

    pub(crate) fn radix(&self, net: Net) -> Radix {
        self.function(net).output()
    }

    pub(crate) fn fanins(&self, net: Net) -> &[Net] {
        &self.fanins[self.pin_range(net)]
    }

    pub(super) fn pin_range(&self, net: Net) -> Range<usize> {
        self.fanin_starts[net.index()] as usize..self.fanin_starts[net.index() + 1] as usize
    }

    /// For each net, the most gates on a path from an input to it.
    pub(crate) fn levels(&self) -> Vec<u32> {
        let mut levels = vec![0; self.net_count()];
        for net in self.gates() {
            let deepest = self.fanins(net).iter().map(|fanin| levels[fanin.index()]).max();
            levels[net.index()] = deepest.map_or(0, |level| level + 1);
        }
        levels
    }

    /// The number of transistors that `short` and `open` faults are put on. Only a circuit from
    /// SPICE has any, or one whose library has its SPICE.
    pub fn transistor_count(&self) -> usize {
        self.switch_level.sites.values().map(|site| site.names.len()).sum()
    }

    /// Whether the table of some stage of transistors has a row with no sure level.
    pub(crate) fn has_unsure_rows(&self) -> bool {
        !self.switch_level.unsure.is_empty()
    }

    /// The same circuit with a don't-care in each such row.
    pub(crate) fn with_unsure_rows(&self) -> Cow<'_, Self> {
        let mut circuit = Cow::Borrowed(self);
        if self.has_unsure_rows() {
            let Self { functions, function_ids, .. } = circuit.to_mut();
            self.switch_level.put_unsure_rows(functions, function_ids);
        }
        circuit
    }

    /// Refuses a circuit with unsure rows, which `user` knows nothing of.
    pub(crate) fn require_sure(&self, user: &str) -> Result<()> {
        let Some(&net) = self.switch_level.unsure.keys().next() else { return Ok(()) };
        Err(Error::unsupported(format!(
            "the stage of `{}` is unsure in some rows, and {user} knows no unsure levels",
            self.name(net)
        ))
        .with_help("convert the circuit to .mvl, which has a value in each row, and use that"))
    }

    /// A flip-flop that is not scanned counts as one.
    pub(crate) fn has_unknown_nets(&self) -> bool {
        let last =
            if self.has_two_cycles() { &self.unknown_captures } else { &self.unknown_states };
        !last.is_empty() || self.has_unknown_gates()
    }

    fn has_unknown_gates(&self) -> bool {
        self.functions.iter().any(|function| *function.gate() == Gate::Unknown)
    }

    /// An unknown net counts as the output of one.
    pub(crate) fn has_black_boxes(&self) -> bool {
        self.has_unknown_gates() || !self.origin.black_boxes.is_empty()
    }

    /// The same as [`Self::require_specified`], for what evaluates the circuit with a fault.
    pub(crate) fn require_fit_for_calculus(&self) -> Result<()> {
        self.require_specified()?;
        self.require_sure("the calculus")
    }

    /// Refuses a circuit whose outputs are no function of its inputs.
    pub(crate) fn require_specified(&self) -> Result<()> {
        self.require_known()?;
        self.require_no_dont_cares()
    }

    /// Refuses a circuit with an unknown net.
    pub(crate) fn require_known(&self) -> Result<()> {
        let is_unknown = |&net: &Net| *self.gate(net) == Gate::Unknown;
        let unknown = self.has_unknown_gates().then(|| self.gates().find(is_unknown)).flatten();
        let Some(name) = unknown.map(|net| self.name(net)) else { return Ok(()) };
        Err(Error::unsupported(format!("`{name}` is unknown, and this needs the whole logic")).with_help(
            "unknown nets, such as a black box's outputs, serve to generate, grade, simulate and \
             diagnose tests",
        ))
    }

    /// Refuses a circuit with a don't-care in a table, which has no one behaviour to test.
    pub(crate) fn require_no_dont_cares(&self) -> Result<()> {
        if !self.functions.iter().any(Function::has_dont_cares) {
            return Ok(());
        }
        let open = self.gates().find(|&net| self.function(net).has_dont_cares());
        let name = open.map_or("", |net| self.name(net));
        Err(Error::unsupported(format!(
            "the table of `{name}` has don't-cares, which only {} accepts",
            ApiName::Synthesize
        ))
        .with_help(format!(
            "give those rows a value, or make a circuit first with {}. For `-` to be a digit, \
             declare DIGITS(balanced)",
            ApiName::Synthesize
        )))
    }
}
