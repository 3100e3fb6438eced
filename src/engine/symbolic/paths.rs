//! The paths along which the effect of a fault can still reach an output.

use super::Network;
use crate::calculus::Symbol;
use crate::circuit::{Fanout, Line, Net};
use crate::queue::EventQueue;

/// How far the effect has come.
pub(crate) enum Front {
    /// It is on this line, which an output reads.
    Observed(Line),
    /// The D-frontier, as far as open paths lead on from it.
    Gates(Vec<Net>),
}

/// A path is open if each line on it may differ: Goel's X-path.
pub(super) struct OpenPaths {
    /// The gates on them, in topological order.
    gates: Vec<Net>,
    is_on_path: Vec<bool>,
    queue: EventQueue,
}

/// Stands for the outputs among the ends of edges.
const OUTPUTS: u32 = u32::MAX;

impl OpenPaths {
    pub(super) fn new(nets: usize) -> Self {
        Self { gates: Vec::new(), is_on_path: vec![false; nets], queue: EventQueue::new(nets) }
    }

    /// Finds those from `site`, and says whether there is one.
    pub(super) fn trace(&mut self, network: &Network, site: Line) -> bool {
        self.gates.drain(..).for_each(|gate| self.is_on_path[gate.index()] = false);
        let mut line = Some(site);
        while let Some(from) = line {
            let gates = open_fanouts(network, from).filter_map(Fanout::gate);
            gates.for_each(|gate| self.queue.push(gate.0));
            line = self.queue.pop().map(Net).inspect(|&gate| self.gates.push(gate)).map(Line::stem);
        }
        for &gate in self.gates.iter().rev() {
            self.is_on_path[gate.index()] = self.furthest(network, Line::stem(gate)).is_some();
        }
        self.gates.retain(|gate| self.is_on_path[gate.index()]);
        self.furthest(network, site).is_some()
    }

    /// The last gate, or [`OUTPUTS`], to which a path goes on from `line`.
    fn furthest(&self, network: &Network, line: Line) -> Option<u32> {
        let end = |fanout: Fanout| match fanout.gate() {
            Some(gate) => self.is_on_path[gate.index()].then_some(gate.0),
            None => Some(OUTPUTS),
        };
        open_fanouts(network, line).filter_map(end).max()
    }

    /// The gates that every path passes: those over which no edge leaps.
    pub(super) fn dominators(&self, network: &Network, site: Line) -> Vec<Net> {
        let (mut dominators, mut furthest) = (Vec::new(), self.furthest(network, site));
        for &gate in &self.gates {
            match furthest {
                Some(OUTPUTS) => break,
                Some(end) if end == gate.0 => dominators.push(gate),
                _ => {}
            }
            furthest = furthest.max(self.furthest(network, Line::stem(gate)));
        }
        dominators
    }

    /// Follows the effect from `site` over the lines whose symbol `carries` it.
    pub(super) fn front(
        &mut self,
        network: &Network,
        site: Line,
        carries: fn(Symbol) -> bool,
    ) -> Front {
        let (circuit, mut frontier) = (network.circuit, Vec::new());
        let mut line = Some(site);
        while let Some(from) = line.take() {
            for fanout in open_fanouts(network, from) {
                match fanout.gate() {
                    Some(gate) if self.is_on_path[gate.index()] => self.queue.push(gate.0),
                    Some(_) => {}
                    None => {
                        self.queue.clear();
                        return Front::Observed(circuit.line_into(fanout));
                    }
                }
            }
            while let Some(gate) = self.queue.pop().map(Net) {
                if carries(network.symbol(gate)) {
                    line = Some(Line::stem(gate));
                    break;
                }
                frontier.push(gate);
            }
        }
        Front::Gates(frontier)
    }
}

/// The fanouts of `line` that may see a difference, and pass it on.
fn open_fanouts<'a>(network: &'a Network, line: Line) -> impl Iterator<Item = Fanout> + use<'a> {
    let circuit = network.circuit;
    circuit.line_fanouts(line).iter().copied().filter(move |&fanout| {
        let sees = || network.read(circuit.line_into(fanout)).may_differ();
        match fanout.gate() {
            Some(gate) => {
                network.symbol(gate).may_differ() && (!network.reads_fault(gate) || sees())
            }
            None => sees(),
        }
    })
}
