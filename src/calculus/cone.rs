//! The part of a circuit that answers when some lines are cut and fed as pseudo-inputs.

use rustc_hash::FxHashMap;

use crate::circuit::{Circuit, Fanout, Line, Net};
use crate::logic::planes::Algebra;
use crate::sat::{Encoding, Formula};

/// The planes of one value.
pub(super) type Planes<A> = Vec<<A as Algebra>::Bit>;

pub(super) struct Cone<'a> {
    pub(super) circuit: &'a Circuit,
    cuts: Vec<Line>,
    /// The lines whose values make up a response.
    pub(super) watched: Vec<Line>,
    /// The gates between the cuts and the watched lines, in topological order.
    reached: Vec<Net>,
    /// The other nets that matter, in topological order.
    pub(super) unreached: Vec<Net>,
}

impl<'a> Cone<'a> {
    /// Watches the outputs that `line` reaches, and includes what drives the line.
    pub(super) fn of_line(circuit: &'a Circuit, line: Line) -> Self {
        Self::of_lines(circuit, &[line], &[line])
    }

    /// Watches the outputs that `cuts` reach, and includes what drives the lines that are `read`.
    /// No cut may reach those.
    pub(super) fn of_lines(circuit: &'a Circuit, cuts: &[Line], read: &[Line]) -> Self {
        let (mut cone, is_reached) = Self::cut(circuit, cuts.to_vec());
        let outputs = (0..circuit.output_count() as u32).map(Fanout::Output);
        let sees_cut = |&output: &Line| {
            cone.cut_seen_by(output).is_some() || is_reached[circuit.line_net(output).index()]
        };
        cone.watched = outputs.map(|output| circuit.line_into(output)).filter(sees_cut).collect();
        cone.collect_nets(&is_reached, read)
    }

    pub(super) fn between(circuit: &'a Circuit, cuts: Vec<Line>, watched: Line) -> Self {
        let (cone, is_reached) = Self::cut(circuit, cuts);
        Self { watched: vec![watched], ..cone }.collect_nets(&is_reached, &[])
    }

    /// Cuts nothing, and watches every output.
    pub(super) fn whole(circuit: &'a Circuit) -> Self {
        Self::of_outputs(circuit, &Vec::from_iter(0..circuit.output_count()), &[])
    }

    /// Cuts nothing, watches these outputs, and includes what drives the lines that are `read`.
    pub(super) fn of_outputs(circuit: &'a Circuit, outputs: &[usize], read: &[Line]) -> Self {
        let (cone, is_reached) = Self::cut(circuit, Vec::new());
        let line = |&output: &usize| circuit.line_into(Fanout::Output(output as u32));
        Self { watched: outputs.iter().map(line).collect(), ..cone }.collect_nets(&is_reached, read)
    }

    /// A cone of no nets yet, and which gates the cuts reach.
    fn cut(circuit: &'a Circuit, cuts: Vec<Line>) -> (Self, Vec<bool>) {
        let fanouts = cuts.iter().flat_map(|&cut| circuit.line_fanouts(cut));
        let mut pending: Vec<_> = fanouts.filter_map(|fanout| fanout.gate()).collect();
        let mut is_reached = vec![false; circuit.net_count()];
        while let Some(gate) = pending.pop() {
            if !std::mem::replace(&mut is_reached[gate.index()], true) {
                pending.extend(circuit.fanout_gates(gate));
            }
        }
        let (watched, reached, unreached) = Default::default();
        (Self { circuit, cuts, watched, reached, unreached }, is_reached)
    }

    fn collect_nets(mut self, is_reached: &[bool], read: &[Line]) -> Self {
        let circuit = self.circuit;
        let also = read.iter().map(|&line| circuit.line_net(line));
        let uncut = |&line: &Line| self.cut_seen_by(line).is_none().then(|| circuit.line_net(line));
        let mut pending: Vec<_> = self.watched.iter().filter_map(uncut).chain(also).collect();
        let mut is_needed = vec![false; circuit.net_count()];
        while let Some(net) = pending.pop() {
            if !std::mem::replace(&mut is_needed[net.index()], true) {
                pending.extend(circuit.pin_lines(net).iter().filter_map(uncut));
            }
        }
        let needed = circuit.nets().filter(|net| is_needed[net.index()]);
        (self.reached, self.unreached) = needed.partition(|net| is_reached[net.index()]);
        self
    }

    /// The index of the cut that feeds `line`: the line itself, or else its stem.
    fn cut_seen_by(&self, line: Line) -> Option<usize> {
        let index = |line| self.cuts.iter().position(|&cut| cut == line);
        index(line).or_else(|| index(Line::stem(self.circuit.line_net(line))))
    }

    /// The inputs that matter, in the order declared.
    pub(super) fn inputs(&self) -> impl Iterator<Item = Net> {
        self.unreached.iter().copied().take_while(|&net| self.circuit.is_input(net))
    }

    /// Computes the nets that no cut reaches, given the planes of each of [`Self::inputs`].
    pub(super) fn expand<A: Algebra>(
        &self,
        algebra: &mut A,
        inputs: Vec<Planes<A>>,
    ) -> Expansion<'_, A> {
        let mut expansion = Expansion { cone: self, planes: self.inputs().zip(inputs).collect() };
        expansion.compute(algebra, &self.unreached[expansion.planes.len()..], &[]);
        expansion
    }

    /// Expands it in a formula, with its inputs known to `encoding`.
    pub(super) fn encode(
        &self,
        formula: &mut Formula,
        encoding: &mut Encoding,
    ) -> Expansion<'_, Formula> {
        let inputs = self.inputs().map(|net| encoding.net(formula, net)).collect();
        self.expand(formula, inputs)
    }
}

/// The nets of a [`Cone`] as functions of the inputs.
pub(super) struct Expansion<'a, A: Algebra> {
    pub(super) cone: &'a Cone<'a>,
    planes: FxHashMap<Net, Planes<A>>,
}

impl<A: Algebra> Expansion<'_, A> {
    /// What the circuit drives onto a line that the cone [reads](Cone::of_lines).
    pub(super) fn driven(&self, line: Line) -> Planes<A> {
        self.planes[&self.cone.circuit.line_net(line)].clone()
    }

    /// The value of each watched line when the cuts carry `fed`.
    pub(super) fn response(&mut self, algebra: &mut A, fed: &[Planes<A>]) -> Vec<Planes<A>> {
        self.compute(algebra, &self.cone.reached, fed);
        self.cone.watched.iter().map(|&line| self.read(line, fed).to_vec()).collect()
    }

    fn compute(&mut self, algebra: &mut A, gates: &[Net], fed: &[Planes<A>]) {
        let circuit = self.cone.circuit;
        for &gate in gates {
            let pins = circuit.pin_lines(gate).iter().map(|&line| self.read(line, fed));
            let planes = algebra.gate(circuit.function(gate), &pins.collect::<Vec<_>>());
            self.planes.insert(gate, planes);
        }
    }

    fn read<'p>(&'p self, line: Line, fed: &'p [Planes<A>]) -> &'p [A::Bit] {
        match self.cone.cut_seen_by(line) {
            Some(cut) => &fed[cut],
            None => &self.planes[&self.cone.circuit.line_net(line)],
        }
    }
}

/// Whether two responses differ anywhere.
pub(super) fn differ<A: Algebra>(algebra: &mut A, a: &[Planes<A>], b: &[Planes<A>]) -> A::Bit {
    let mut differ = algebra.constant(false);
    for (a, b) in a.iter().flatten().zip(b.iter().flatten()).filter(|(a, b)| a != b) {
        let (not_a, not_b) = (algebra.not(a), algebra.not(b));
        let (only_a, only_b) = (algebra.and(a, &not_b), algebra.and(&not_a, b));
        let either = algebra.or(&only_a, &only_b);
        differ = algebra.or(&differ, &either);
    }
    differ
}
