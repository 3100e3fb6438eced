//! Deriving one circuit from another, net by net in topological order.
//!
//! No user sees such a circuit, so it has no names, and nothing in it needs checking or sorting.

use rustc_hash::FxHashMap;

use super::lines::Lines;
use super::{Circuit, Cycles, Fanout, Fingerprint, Line, Net, Output};
use crate::logic::{Function, Gate, Radix};

/// The new circuit as it grows. Its inputs come first.
pub(crate) struct Assembly<'a> {
    old: &'a Circuit,
    new: Circuit,
    /// The new id of each old function that is in use, and of each other function.
    copied: Vec<Option<u32>>,
    added: FxHashMap<(Gate, Vec<Radix>, Radix), u32>,
}

/// What one copy of the old circuit has become in the new one.
#[derive(Default)]
pub(crate) struct Image {
    /// By old net: the net that its fanouts read.
    pub(crate) nets: Vec<Net>,
    /// For each old gate pin in order, and then for each old output, the fanout that stands for it.
    pub(crate) fanouts: Vec<Fanout>,
}

impl<'a> Assembly<'a> {
    pub(crate) fn new(old: &'a Circuit) -> Self {
        let new = Circuit {
            names: Default::default(),
            title: None,
            comments: Vec::new(),
            functions: Vec::new(),
            function_ids: Vec::new(),
            fanin_starts: vec![0],
            fanins: Vec::new(),
            input_radices: Vec::new(),
            outputs: Vec::new(),
            test_inputs: Vec::new(),
            lines: Lines::default(),
            fingerprint: Fingerprint::default().into(),
            origin: Default::default(),
            held: Default::default(),
            masked: Default::default(),
            unknown_states: Default::default(),
            unknown_captures: Default::default(),
            cycles: Cycles::One,
            digits: Default::default(),
            defects: Default::default(),
            switch_level: Default::default(),
            scan: None,
        };
        Self { old, new, copied: vec![None; old.functions.len()], added: FxHashMap::default() }
    }

    pub(crate) fn radix(&self, net: Net) -> Radix {
        self.new.radix(net)
    }

    pub(crate) fn input(&mut self, radix: Radix) -> Net {
        debug_assert_eq!(self.new.net_count(), self.new.input_count(), "inputs come first");
        self.new.input_radices.push(radix);
        self.gate(Gate::Input, &[], radix)
    }

    /// The gate must fit its nets.
    pub(crate) fn gate(&mut self, gate: Gate, fanins: &[Net], radix: Radix) -> Net {
        let function =
            self.function(gate, fanins.iter().map(|&it| self.radix(it)).collect(), radix);
        self.push(function, fanins)
    }

    pub(crate) fn buffer(&mut self, net: Net) -> Net {
        self.gate(Gate::Buf, &[net], self.radix(net))
    }

    /// The id of a function, for [`Self::push`].
    pub(crate) fn function(&mut self, gate: Gate, inputs: Vec<Radix>, output: Radix) -> u32 {
        let functions = &mut self.new.functions;
        *self.added.entry((gate, inputs, output)).or_insert_with_key(|(gate, inputs, _)| {
            let function = Function::new(gate.clone(), inputs.clone(), output);
            functions.push(function.expect("a derived gate fits its nets"));
            functions.len() as u32 - 1
        })
    }

    pub(crate) fn push(&mut self, function: u32, fanins: &[Net]) -> Net {
        self.new.function_ids.push(function);
        self.new.fanins.extend(fanins);
        self.new.fanin_starts.push(self.new.fanins.len() as u32);
        Net(self.new.net_count() as u32 - 1)
    }

    /// Adds an old gate as it is, and notes its pins in `image`, whose nets it reads.
    pub(crate) fn copy(&mut self, gate: Net, image: &mut Image) -> Net {
        let Self { old, new, copied, .. } = self;
        let function = *copied[old.function_id(gate)].get_or_insert_with(|| {
            new.functions.push(old.function(gate).clone());
            new.functions.len() as u32 - 1
        });
        new.fanins.extend(old.fanins(gate).iter().map(|fanin| image.nets[fanin.index()]));
        let copy = self.push(function, &[]);
        image.read_by(copy, self.old.fanins(gate).len());
        copy
    }

    pub(crate) fn output(&mut self, net: Net, may_be_unknown: bool) -> Fanout {
        self.new.outputs.push(Output { name: String::new(), net, flip_flop: None, may_be_unknown });
        Fanout::Output(self.new.outputs.len() as u32 - 1)
    }

    /// Starts a copy whose inputs are those of the old circuit.
    pub(crate) fn copy_inputs(&mut self) -> Image {
        let nets = self.old.input_radices().iter().map(|&radix| self.input(radix)).collect();
        Image { nets, fanouts: Vec::new() }
    }

    /// Ends a copy with the outputs of the old circuit.
    pub(crate) fn copy_outputs(&mut self, image: &mut Image) {
        for output in self.old.outputs() {
            image.fanouts.push(self.output(image.nets[output.net.index()], output.may_be_unknown));
        }
    }

    /// Ends a copy with a buffer for each output of the old circuit, so that its branch stays a line.
    pub(crate) fn bury_outputs(&mut self, image: &mut Image) -> Vec<Net> {
        let old = self.old;
        let bury = |output: &Output| {
            let end = self.buffer(image.nets[output.net.index()]);
            image.read_by(end, 1);
            end
        };
        old.outputs().iter().map(bury).collect()
    }

    /// Adds every old gate as it is.
    pub(crate) fn copy_gates(&mut self, image: &mut Image) {
        for gate in self.old.gates() {
            let net = self.copy(gate, image);
            image.nets.push(net);
        }
    }

    pub(crate) fn finish(mut self) -> Circuit {
        self.new.lines = Lines::of(&self.new);
        self.new
    }
}

impl Image {
    /// The next old fanouts are the first `pins` of this gate.
    pub(crate) fn read_by(&mut self, gate: Net, pins: usize) {
        self.fanouts.extend((0..pins as u32).map(|pin| Fanout::Pin { gate, pin }));
    }

    /// By old line, the new one on which a fault does the same.
    pub(crate) fn lines(&self, old: &Circuit, new: &Circuit) -> Vec<Line> {
        let mut lines: Vec<_> = self.nets.iter().copied().map(Line::stem).collect();
        lines.resize(old.all_line_count(), Line(0));
        for (&line, &fanout) in old.lines.lines_into.iter().zip(&self.fanouts) {
            if old.is_branch(line) {
                lines[line.index()] = new.line_into(fanout);
            }
        }
        lines
    }
}
