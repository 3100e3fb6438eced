//! How the lines of a circuit connect: fanouts, branches and fanout-free regions.

use super::lines::{Fanout, Lines};
use super::{Circuit, Line, Net};
use crate::logic::Radix;

impl Lines {
    /// Groups all gate pins and outputs by the net that feeds them, with a counting sort.
    pub(super) fn of(circuit: &Circuit) -> Self {
        let pins = circuit.gates().flat_map(|gate| {
            (0..).zip(circuit.fanins(gate)).map(move |(pin, &net)| (net, Fanout::Pin { gate, pin }))
        });
        let outputs =
            (0..).zip(circuit.outputs()).map(|(i, output)| (output.net, Fanout::Output(i)));
        let loads: Vec<_> = pins.chain(outputs).collect();

        let mut fanout_starts = vec![0; circuit.net_count() + 1];
        loads.iter().for_each(|(net, _)| fanout_starts[net.index() + 1] += 1);
        (1..fanout_starts.len()).for_each(|n| fanout_starts[n] += fanout_starts[n - 1]);
        let mut next_free = fanout_starts.clone();
        let mut by_net = vec![0_u32; loads.len()];
        for (load, (net, _)) in (0..).zip(&loads) {
            by_net[next_free[net.index()] as usize] = load;
            next_free[net.index()] += 1;
        }

        let mut lines = Self {
            fanouts: by_net.iter().map(|&load| loads[load as usize].1).collect(),
            lines_into: loads.iter().map(|&(net, _)| Line::stem(net)).collect(),
            branches: Vec::new(),
            region_stems: circuit.nets().collect(),
            fanout_starts,
        };
        for &load in &by_net {
            let (net, fanout) = loads[load as usize];
            if lines.fanouts_of(net).len() > 1 {
                let branch = circuit.net_count() + lines.branches.len();
                lines.lines_into[load as usize] = Line(branch as u32);
                lines.branches.push((net, fanout));
            }
        }
        for net in circuit.nets().rev() {
            if let &[Fanout::Pin { gate, .. }] = lines.fanouts_of(net) {
                lines.region_stems[net.index()] = lines.region_stems[gate.index()];
            }
        }
        lines
    }
}

impl Circuit {
    /// The number of lines: one for each net, and one for each branch of a net that fans out.
    /// A library cell has none inside.
    pub fn line_count(&self) -> usize {
        let internal = self.origin.cells.internal().map(|net| 1 + self.branches(net).count());
        self.all_line_count() - internal.sum::<usize>()
    }

    /// The number of lines with those inside cells: one more than the greatest index.
    pub(crate) fn all_line_count(&self) -> usize {
        self.net_count() + self.lines.branches.len()
    }

    /// Whether a line can have faults, which one inside a cell cannot.
    pub(crate) fn is_fault_site(&self, line: Line) -> bool {
        !self.origin.cells.is_internal(self.line_net(line))
    }

    /// For each line, whether it has a path to an output that `is_wanted` accepts.
    pub(crate) fn lines_reaching(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<bool> {
        self.spread_back(vec![false; self.all_line_count()], is_wanted, |_, _| true)
    }

    /// For each line, whether it has a path to an output or a black box, through pins that `passes`
    /// accepts.
    pub(crate) fn lines_in_use(&self, passes: impl FnMut(Net, usize) -> bool) -> Vec<bool> {
        let mut is_end = vec![false; self.all_line_count()];
        let pins = self.origin.black_boxes.iter().flat_map(|black_box| &black_box.inputs);
        pins.for_each(|pin| is_end[pin.index()] = true);
        self.spread_back(is_end, |_| true, passes)
    }

    /// For each line, whether it is one of `sources` or has a path from one.
    pub(crate) fn lines_reached_from(&self, sources: &[Line]) -> Vec<bool> {
        let (mut is_reached, mut pending) = (vec![false; self.all_line_count()], sources.to_vec());
        while let Some(line) = pending.pop() {
            if !std::mem::replace(&mut is_reached[line.index()], true) {
                for &fanout in self.line_fanouts(line) {
                    is_reached[self.line_into(fanout).index()] = true;
                    pending.extend(fanout.gate().map(Line::stem));
                }
            }
        }
        is_reached
    }

    /// The outputs whose lines are marked, ascending.
    pub(crate) fn outputs_among(&self, is_marked: &[bool]) -> Vec<usize> {
        let line = |output: usize| self.line_into(Fanout::Output(output as u32));
        (0..self.output_count()).filter(|&output| is_marked[line(output).index()]).collect()
    }

    fn spread_back(
        &self,
        mut reaches: Vec<bool>,
        is_wanted: impl Fn(usize) -> bool,
        mut passes: impl FnMut(Net, usize) -> bool,
    ) -> Vec<bool> {
        for line in self.lines().rev() {
            reaches[line.index()] |= self.line_fanouts(line).iter().any(|&fanout| match fanout {
                Fanout::Pin { gate, pin } => reaches[gate.index()] && passes(gate, pin as usize),
                Fanout::Output(output) => is_wanted(output as usize),
            });
        }
        reaches
    }

    /// Every line, each stem followed by its branches, in topological order.
    pub(crate) fn lines(&self) -> impl DoubleEndedIterator<Item = Line> {
        self.nets().flat_map(|net| std::iter::once(Line::stem(net)).chain(self.branches(net)))
    }

    /// Gate pins in topological order, then outputs.
    pub(crate) fn fanouts(&self, net: Net) -> &[Fanout] {
        self.lines.fanouts_of(net)
    }

    /// The gates that read a net, once for each pin.
    pub(crate) fn fanout_gates(&self, net: Net) -> impl Iterator<Item = Net> {
        self.fanouts(net).iter().filter_map(|fanout| fanout.gate())
    }

    pub(crate) fn feeds(&self, net: Net, gate: Net) -> bool {
        let index = |fanout: &Fanout| fanout.gate().unwrap_or(Net(u32::MAX));
        self.fanouts(net).binary_search_by_key(&gate, index).is_ok()
    }

    /// The branch lines of a net; none unless it has two or more fanouts.
    pub(crate) fn branches(&self, net: Net) -> impl DoubleEndedIterator<Item = Line> {
        let fanouts = self.fanouts(net);
        let branching = if fanouts.len() > 1 { fanouts } else { &[] };
        branching.iter().map(|&fanout| self.line_into(fanout))
    }

    /// The line that a fanout sees: its branch, or the stem if it is the only fanout.
    pub(crate) fn line_into(&self, fanout: Fanout) -> Line {
        self.lines.lines_into[match fanout {
            Fanout::Pin { gate, pin } => self.pin_range(gate).start + pin as usize,
            Fanout::Output(output) => self.fanins.len() + output as usize,
        }]
    }

    /// The lines that a gate reads, pin by pin.
    pub(crate) fn pin_lines(&self, gate: Net) -> &[Line] {
        &self.lines.lines_into[self.pin_range(gate)]
    }

    /// The fanouts that see a fault on `line`.
    pub(crate) fn line_fanouts(&self, line: Line) -> &[Fanout] {
        match self.branch(line) {
            Some((_, fanout)) => std::slice::from_ref(fanout),
            None => self.fanouts(Net(line.0)),
        }
    }

    pub(crate) fn is_branch(&self, line: Line) -> bool {
        line.index() >= self.net_count()
    }

    pub(super) fn branch(&self, line: Line) -> Option<&(Net, Fanout)> {
        line.index().checked_sub(self.net_count()).map(|branch| &self.lines.branches[branch])
    }

    /// The net whose value the line carries.
    pub(crate) fn line_net(&self, line: Line) -> Net {
        self.branch(line).map_or(Net(line.0), |&(net, _)| net)
    }

    pub(crate) fn line_radix(&self, line: Line) -> Radix {
        self.radix(self.line_net(line))
    }

    /// The last line of the fanout-free region that holds `line`: every effect passes through it.
    pub(crate) fn region_end(&self, line: Line) -> Line {
        match *self.line_fanouts(line) {
            [Fanout::Pin { gate, .. }] => Line::stem(self.lines.region_stems[gate.index()]),
            _ => line,
        }
    }
}
