//! Wide gates as balanced trees of two-input gates.
//!
//! Fault simulation and the searches look at every pin of a gate for each of its pins, which is
//! quadratic in its width. In a tree, a change on one pin passes only a logarithmic number of
//! gates. The operators of all wide gates are associative, so the tree computes the same.

use rustc_hash::FxHashMap;

use super::lines::Lines;
use super::{Circuit, Fanout, Line, Net, Output};
use crate::logic::{Function, Gate, Radix};
use crate::tuning::TUNING;

impl Circuit {
    /// The circuit with a tree for each wide gate, and by line what each has become. None if no
    /// gate is wide. Inputs and outputs keep their order, but the nets have no names.
    pub(crate) fn decomposed(&self) -> Option<(Self, Vec<Line>)> {
        if !self.functions.iter().any(|function| inner_gate(function).is_some()) {
            return None;
        }
        let mut trees = Trees::new(self);
        let mut nets: Vec<Net> = Vec::with_capacity(self.net_count());
        for net in self.nets() {
            let fanins: Vec<_> = self.fanins(net).iter().map(|fanin| nets[fanin.index()]).collect();
            nets.push(trees.add(self.function_id(net), self.function(net), &fanins));
        }
        let Trees { mut circuit, pins, .. } = trees;
        let moved = |output: &Output| Output {
            name: String::new(),
            net: nets[output.net.index()],
            flip_flop: output.flip_flop,
        };
        circuit.outputs = self.outputs.iter().map(moved).collect();
        circuit.lines = Lines::of(&circuit);

        let mut lines: Vec<_> = nets.into_iter().map(Line::stem).collect();
        lines.resize(self.all_line_count(), Line(0));
        let old_pins = self.gates().flat_map(|gate| self.pin_lines(gate));
        for (old, &pin) in old_pins.zip(&pins) {
            lines[old.index()] = circuit.line_into(pin);
        }
        for output in (0..self.output_count() as u32).map(Fanout::Output) {
            lines[self.line_into(output).index()] = circuit.line_into(output);
        }
        Some((circuit, lines))
    }
}

/// The gate below the root of a wide gate's tree: its operator, without what follows the fold.
fn inner_gate(function: &Function) -> Option<Gate> {
    (function.inputs().len() > TUNING.simulation.gate_inputs)
        .then(|| function.gate().operator_alone())?
}

/// The new circuit, as it grows net by net.
struct Trees {
    circuit: Circuit,
    /// What has become of each pin of the old circuit, in order.
    pins: Vec<Fanout>,
    /// The new id of each old function that is kept, and of each two-input one.
    kept: Vec<Option<u32>>,
    pairs: FxHashMap<(Gate, Radix), u32>,
}

impl Trees {
    fn new(old: &Circuit) -> Self {
        let circuit = Circuit {
            names: Default::default(),
            title: None,
            comments: Vec::new(),
            functions: Vec::new(),
            function_ids: Vec::new(),
            fanin_starts: vec![0],
            fanins: Vec::new(),
            input_radices: old.input_radices.clone(),
            outputs: Vec::new(),
            test_inputs: old.test_inputs.clone(),
            lines: Lines::default(),
            origin: Default::default(),
            held: old.held.clone(),
            masked: old.masked.clone(),
            cycles: old.cycles,
        };
        let kept = vec![None; old.functions.len()];
        Self { circuit, pins: Vec::new(), kept, pairs: FxHashMap::default() }
    }

    fn add(&mut self, old_id: usize, function: &Function, fanins: &[Net]) -> Net {
        if let Some(inner) = inner_gate(function) {
            let [root, inner] =
                [function.gate().clone(), inner].map(|gate| self.pair(gate, function.output()));
            let first = self.pins.len();
            self.pins.resize(first + fanins.len(), Fanout::Output(0));
            return self.tree(root, inner, fanins, first);
        }
        let functions = &mut self.circuit.functions;
        let id = *self.kept[old_id].get_or_insert_with(|| {
            functions.push(function.clone());
            functions.len() as u32 - 1
        });
        let gate = self.push(id, fanins);
        self.pins.extend((0..fanins.len() as u32).map(|pin| Fanout::Pin { gate, pin }));
        gate
    }

    fn pair(&mut self, gate: Gate, radix: Radix) -> u32 {
        let functions = &mut self.circuit.functions;
        *self.pairs.entry((gate, radix)).or_insert_with_key(|(gate, _)| {
            let function = Function::new(gate.clone(), vec![radix; 2], radix);
            functions.push(function.expect("a gate that takes many inputs takes two"));
            functions.len() as u32 - 1
        })
    }

    /// A tree over two or more `leaves`, which stand for the old pins from `first` on.
    fn tree(&mut self, root: u32, inner: u32, leaves: &[Net], first: usize) -> Net {
        let (left, right) = leaves.split_at(leaves.len().div_ceil(2));
        let halves = [(left, first), (right, first + left.len())];
        let fanins = halves.map(|(half, first)| match *half {
            [leaf] => leaf,
            _ => self.tree(inner, inner, half, first),
        });
        let gate = self.push(root, &fanins);
        for (pin, (_, first)) in (0..).zip(halves).filter(|(_, (half, _))| half.len() == 1) {
            self.pins[first] = Fanout::Pin { gate, pin };
        }
        gate
    }

    fn push(&mut self, function: u32, fanins: &[Net]) -> Net {
        let circuit = &mut self.circuit;
        circuit.function_ids.push(function);
        circuit.fanins.extend(fanins);
        circuit.fanin_starts.push(circuit.fanins.len() as u32);
        Net(circuit.net_count() as u32 - 1)
    }
}
